package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-unifiedassurance/internal/access"
)

// Rule checks a string once it is known.
type Rule struct {
	// Demand completes "The value must ...".
	Demand  string
	Summary string
	Check   func(string) error
}

// ValidKey is the rule for a permission's key.
var ValidKey = Rule{Demand: "be of the form package/Name", Check: func(text string) error { return access.Key(text).Validate() }}

// PlannedID is KnownID for an argument. An ID is checked only from the plan on: a mocked provider gives validation random text.
func PlannedID(diags *diag.Diagnostics, kind access.Kind, attribute access.Field, value types.String) access.ID {
	id, err := KnownID(kind, value)
	At(path.Root(string(attribute))).Fail(diags, "Invalid "+kind.Noun+" ID", err)
	return id
}

// SpeltID is the ID, written as in spelling if that means the same.
func SpeltID(id access.ID, spelling types.String) types.String {
	if spelt, _ := KnownID(access.RoleKind, spelling); spelt == id && id != 0 {
		return spelling
	}
	return types.StringValue(id.String())
}

// Description is the rule in words.
func (r Rule) Description(context.Context) string { return "The value must " + r.Demand + "." }

// MarkdownDescription is the rule in words.
func (r Rule) MarkdownDescription(ctx context.Context) string { return r.Description(ctx) }

// ValidateString applies the rule.
func (r Rule) ValidateString(_ context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	if !req.ConfigValue.IsNull() && !req.ConfigValue.IsUnknown() {
		At(req.Path).Fail(&resp.Diagnostics, r.Summary, r.Check(req.ConfigValue.ValueString()))
	}
}
