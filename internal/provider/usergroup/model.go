package usergroup

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type model struct {
	ID         types.String `tfsdk:"id"`
	Name       types.String `tfsdk:"name"`
	RoleID     types.String `tfsdk:"role_id"`
	RoleName   types.String `tfsdk:"role_name"`
	Properties types.Map    `tfsdk:"properties"`
}

func (m model) role() base.Reference {
	return base.Reference{ID: m.RoleID, Name: m.RoleName}
}

// attributes points a problem at the attribute that it is about.
func (m model) attributes() base.Locator {
	return base.RoleReference.Locate(m.role(), base.AtFields(access.FieldName, access.FieldProperties))
}

// expand converts the model to a group. It leaves out what is null or unknown.
func (m model) expand(diags *diag.Diagnostics) access.Group {
	id, err := base.ParseID(access.GroupKind, m.ID)
	base.AddError(diags, "Invalid state", err)
	return access.Group{
		ID:         id,
		Name:       m.Name.ValueString(),
		RoleID:     base.IDOrZero(m.RoleID),
		RoleName:   m.RoleName.ValueString(),
		Properties: expandProperties(m.Properties),
	}
}

// expandProperties returns nil for a map that is null or unknown, and "" for a value that is unknown.
func expandProperties(value types.Map) access.Properties {
	if value.IsNull() || value.IsUnknown() {
		return nil
	}
	properties := access.Properties{}
	for name, element := range value.Elements() {
		text, _ := element.(types.String)
		properties[name] = text.ValueString()
	}
	return properties
}

// flatten converts a group to a model. It refers to the role in the same form as previousRole does.
func flatten(group access.Group, previousRole base.Reference) model {
	role := previousRole.To(access.Ref{ID: group.RoleID, Name: group.RoleName})
	return model{
		ID:         base.IDValue(group.ID),
		Name:       types.StringValue(group.Name),
		RoleID:     role.ID,
		RoleName:   role.Name,
		Properties: flattenProperties(group.Properties),
	}
}

func flattenProperties(properties access.Properties) types.Map {
	if properties == nil {
		return types.MapNull(types.StringType)
	}
	values := map[string]attr.Value{}
	for name, value := range properties {
		values[name] = types.StringValue(value)
	}
	return types.MapValueMust(types.StringType, values)
}
