package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// ByIDOrName makes arguments of a data source's id and name.
func ByIDOrName(kind access.Kind, attributes map[string]schema.Attribute) map[string]schema.Attribute {
	attributes["id"] = schema.StringAttribute{
		Optional: true, Computed: true,
		MarkdownDescription: IDDescription(kind) + " Give either this or `name`.",
		Validators:          []validator.String{stringvalidator.ExactlyOneOf(path.MatchRoot("name"))},
	}
	attributes["name"] = schema.StringAttribute{
		Optional: true, Computed: true,
		MarkdownDescription: "The " + kind.Noun + "'s exact name, letter case included. Give either this or `id`.",
	}
	return attributes
}

// Lookup gets the record that the arguments of ByIDOrName select. The result is false after an error.
func Lookup[T any](ctx context.Context, c Connection, diags *diag.Diagnostics, kind access.Kind, id, name types.String,
	get func(context.Context, access.ID) (T, error),
) (found T, ok bool) {
	argument, text := "id", id.ValueString()
	if !name.IsNull() {
		argument, text = "name", name.ValueString()
	}
	number, err := c.identify(ctx, kind, text, name.IsNull())
	if err == nil {
		found, err = get(ctx, number)
	}
	return found, !At(path.Root(argument)).Fail(diags, "Could not read the "+kind.Noun, err)
}
