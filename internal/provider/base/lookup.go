package base

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// AddLookupArguments makes id and name arguments of a data source that reads one record.
func AddLookupArguments(attributes map[string]schema.Attribute, kind access.Kind) {
	attributes["id"] = schema.StringAttribute{
		Optional:            true,
		Computed:            true,
		MarkdownDescription: "The ID of the " + kind.Noun + " to look up. Set either this or `name`.",
		Validators:          []validator.String{stringvalidator.ExactlyOneOf(path.MatchRoot("name"))},
	}
	attributes["name"] = schema.StringAttribute{
		Optional:            true,
		Computed:            true,
		MarkdownDescription: "The exact name of the " + kind.Noun + " to look up, including letter case. Set either this or `id`.",
	}
}

// Lookup returns the ID of the record that those arguments select,
// and a Locator that points at the argument that the configuration uses.
func (c *Client) Lookup(ctx context.Context, kind access.Kind, id, name types.String) (access.ID, Locator, error) {
	if name.IsNull() {
		found, err := kind.ParseID(id.ValueString())
		return found, At(path.Root("id")), err
	}
	found, err := c.Names(kind).Find(ctx, name.ValueString())
	return found, At(path.Root("name")), err
}

// WarnIfFilterMatchesNoRecord explains an empty result of a data source whose filter names a role or
// a group that does not exist. It says nothing if it cannot find out, since the result is right either way.
func (c *Client) WarnIfFilterMatchesNoRecord(ctx context.Context, diags *diag.Diagnostics, kind access.Kind, filter access.Field, id access.ID) {
	err := c.Names(kind).Require(ctx, id)
	notFound, isProblem := errors.AsType[*access.Problem](err)
	if isProblem {
		notFound.Detail += " The result is empty."
		At(path.Root(string(filter))).AddWarning(diags, notFound)
	}
}
