package member

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

func (*memberResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = access.MemberResource
	// The identity is the user's ID, and an update can change the user.
	resp.ResourceBehavior.MutableIdentity = true
}

func (*memberResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	attributes := map[string]schema.Attribute{
		"id": schema.StringAttribute{
			Computed:            true,
			MarkdownDescription: base.IDDescription(access.UserKind),
		},
		"username": schema.StringAttribute{
			Required: true,
			MarkdownDescription: "The name of an existing user. If no user has exactly this name, the provider takes the only user whose name differs in letter case. " +
				"If you change it to another user, Terraform moves the old user to the fallback group, and then moves the new user into the group.",
		},
		"assigned_user_group_id": schema.StringAttribute{
			Computed: true,
			MarkdownDescription: "The ID of the group that the last apply put the user in. A refresh does not change it. " +
				"A destroy moves the user to the fallback group only if they are still in this group. " +
				"It is null after an import, and after a move whose result is unknown. A destroy then moves the user wherever they are.",
		},
	}
	base.GroupReference.AddToSchema(attributes, "the user's primary group", "Changing the group moves the user.")
	base.FallbackReference.AddToSchema(attributes, "the group that the user moves to when you destroy this resource",
		"Changing the fallback group sends nothing to the server.")
	fallbackID := attributes[string(access.FieldFallbackID)].(schema.StringAttribute)
	fallbackID.Validators = []validator.String{fallbackValidator{fallbackID.Validators[0]}}
	attributes[string(access.FieldFallbackID)] = fallbackID

	resp.Schema = schema.Schema{
		MarkdownDescription: "Sets the primary group of one user, and with it the user's role. The user must already exist.",
		Attributes:          attributes,
	}
}

func (*memberResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = base.IdentitySchema(base.IDDescription(access.UserKind))
}

// fallbackValidator wraps the validator that demands exactly one of the ID and the name. It explains a
// missing fallback group in its own words, because every configuration that Terraform generates for
// an imported member lacks one.
type fallbackValidator struct{ validator.String }

func (v fallbackValidator) ValidateString(ctx context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	var name types.String
	resp.Diagnostics.Append(req.Config.GetAttribute(ctx, path.Root(string(base.FallbackReference.Name)), &name)...)
	if !req.ConfigValue.IsNull() || !name.IsNull() {
		v.String.ValidateString(ctx, req, resp)
		return
	}
	resp.Diagnostics.AddAttributeError(req.Path, "Missing fallback group",
		"A member needs a fallback group, which the user moves to when you destroy the resource. "+
			"The server does not know which group you want, so generated configuration lacks it. Add this line, with the name of a group that grants little:\n\n"+
			"  fallback_user_group_name = \"Leavers\"\n\nYou can set fallback_user_group_id instead.")
}
