package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-unifiedassurance/internal/access"
)

// StringValidator validates a string attribute with a plain function.
type StringValidator struct {
	// Requirement completes the sentence "The value must ...".
	Requirement string
	// Summary is used if Check returns an error that has no summary of its own.
	Summary string
	Check   func(string) error
}

// KeyValidator validates the form of a permission's key.
var KeyValidator = StringValidator{
	Requirement: "be of the form package/Name",
	Check:       func(text string) error { return access.Key(text).Validate() },
}

// Description describes the validation in plain text.
func (v StringValidator) Description(context.Context) string {
	return "The value must " + v.Requirement + "."
}

// MarkdownDescription describes the validation in Markdown.
func (v StringValidator) MarkdownDescription(ctx context.Context) string {
	return v.Description(ctx)
}

// ValidateString checks the value, once it is known.
func (v StringValidator) ValidateString(_ context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	if req.ConfigValue.IsNull() || req.ConfigValue.IsUnknown() {
		return
	}
	At(req.Path).AddError(&resp.Diagnostics, v.Summary, v.Check(req.ConfigValue.ValueString()))
}
