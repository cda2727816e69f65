package member

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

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
				"If you change it to another user, Terraform moves the new user into the group, and then moves the old user to the fallback group.",
		},
		"assigned_user_group_id": schema.StringAttribute{
			Computed: true,
			MarkdownDescription: "The ID of the group that the last apply put the user in. A refresh does not change it, and it is null after an import. " +
				"A destroy moves the user to the fallback group only if they are still in this group.",
		},
	}
	base.GroupReference.AddToSchema(attributes, "the user's primary group", "Changing the group moves the user.")
	base.FallbackReference.AddToSchema(attributes, "the group that the user moves to when you destroy this resource",
		"Changing the fallback group sends nothing to the server.")

	resp.Schema = schema.Schema{
		MarkdownDescription: "Sets the primary group of one user, and with it the user's role. The user must already exist.",
		Attributes:          attributes,
	}
}

func (*memberResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = base.IdentitySchema(base.IDDescription(access.UserKind))
}
