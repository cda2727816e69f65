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

const idDescription = "The role's ID and the permission's key, as `ROLE_ID/Package/Name`."

func (*grantResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	replace := []planmodifier.String{stringplanmodifier.RequiresReplace()}
	attributes := map[string]schema.Attribute{
		"id": schema.StringAttribute{
			Computed:            true,
			MarkdownDescription: idDescription,
			PlanModifiers:       []planmodifier.String{stringplanmodifier.UseStateForUnknown()},
		},
		"role_id": schema.StringAttribute{
			Required:            true,
			MarkdownDescription: "The ID of the role that gets the grant. It changes in place: the new role is granted the permission, and then the old one loses it.",
		},
		"permission": schema.StringAttribute{
			Required:            true,
			MarkdownDescription: "The permission, as `\"PackageName/PermissionName\"`. A change forces replacement.",
			PlanModifiers:       replace,
			Validators:          []validator.String{base.ValidKey},
		},
	}
	for _, op := range access.Operations {
		attributes[op.String()] = schema.BoolAttribute{
			Optional:            true,
			Computed:            true,
			Default:             booldefault.StaticBool(false),
			MarkdownDescription: fmt.Sprintf("Whether %s is granted. Defaults to `false`.", op),
		}
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "One grant on a role that is owned elsewhere, such as a stock role. It leaves the role's other grants, name and description alone.",
		Attributes:          attributes,
	}
}

func (*grantResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = base.IdentitySchema(idDescription)
}
