package base

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// ParseID reads an ID attribute. It returns zero if the value is null or unknown.
func ParseID(kind access.Kind, value types.String) (access.ID, error) {
	if value.IsNull() || value.IsUnknown() {
		return 0, nil
	}
	return kind.ParseID(value.ValueString())
}

// IDOrZero is like ParseID, for a value that a plan has already checked. It returns zero instead of an error.
func IDOrZero(value types.String) access.ID {
	id, _ := ParseID(access.RoleKind, value) // The kind only affects the wording of the error.
	return id
}

// ParseIDArgument is like ParseID, but reports a bad value at its attribute.
//
// This cannot be a schema validator, because mock_provider fills computed IDs with random text
// and still calls the real validation.
func ParseIDArgument(diags *diag.Diagnostics, kind access.Kind, attribute access.Field, value types.String) access.ID {
	id, err := ParseID(kind, value)
	At(path.Root(string(attribute))).AddError(diags, "Invalid "+kind.Noun+" ID", err)
	return id
}

// IDValue returns the attribute value for an ID.
func IDValue(id access.ID) types.String {
	return types.StringValue(id.String())
}
