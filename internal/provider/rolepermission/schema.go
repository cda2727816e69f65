package rolepermission

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/booldefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

const idDescription = "The role's ID and the permission, in the form `ROLE_ID/PackageName/PermissionName`."

func (*grantResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = access.GrantResource
	// The identity contains the role's ID, which an update can change.
	resp.ResourceBehavior.MutableIdentity = true
}

func (*grantResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	attributes := map[string]schema.Attribute{
		"id": schema.StringAttribute{
			Computed:            true,
			MarkdownDescription: idDescription,
			PlanModifiers:       []planmodifier.String{stringplanmodifier.UseStateForUnknown()},
		},
		"permission": schema.StringAttribute{
			Required:            true,
			MarkdownDescription: "The permission to grant, as `\"PackageName/PermissionName\"`. Changing it replaces the resource.",
			PlanModifiers:       []planmodifier.String{stringplanmodifier.RequiresReplace()},
			Validators:          []validator.String{base.KeyValidator},
		},
	}
	base.RoleReference.AddToSchema(attributes, "the role that gets the permission",
		"If you change the role, Terraform revokes the permission from the old role and then grants it to the new one.")
	for _, op := range access.Operations {
		attributes[op.String()] = schema.BoolAttribute{
			Optional:            true,
			Computed:            true,
			Default:             booldefault.StaticBool(false),
			MarkdownDescription: fmt.Sprintf("Whether to grant the %s operation. Defaults to `false`.", op),
		}
	}

	resp.Schema = schema.Schema{
		MarkdownDescription: "Grants one permission to a role that is managed elsewhere, such as a role that comes with the server. " +
			"Terraform leaves the role's other permissions, its name and its description alone.",
		Attributes: attributes,
	}
}

func (*grantResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = base.IdentitySchema(idDescription)
}
