package role

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

const idDescription = "The server's ID for the role."

func (*roleResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "A role and all of its permissions. A grant that the configuration does not name is revoked.",
		Attributes: map[string]schema.Attribute{
			"id": schema.StringAttribute{
				Computed:            true,
				MarkdownDescription: idDescription,
				PlanModifiers:       []planmodifier.String{stringplanmodifier.UseStateForUnknown()},
			},
			"name": schema.StringAttribute{
				Required: true,
				MarkdownDescription: "The role's name, which no other role may have in any letter case. It cannot be blank, " +
					"have whitespace around it or be an integer such as `1234` or `+1234`. A rename keeps the ID.",
				Validators: []validator.String{base.Rule{Demand: "be a role name", Check: access.ValidateName}},
			},
			"description": schema.StringAttribute{
				Optional:            true,
				Computed:            true,
				Default:             stringdefault.StaticString(""),
				MarkdownDescription: "What the role is for. Defaults to `\"\"`.",
			},
			"permissions": schema.MapAttribute{
				Required:    true,
				ElementType: base.FlagsType,
				MarkdownDescription: "Everything that the role may do, or `{}`. A key is `\"PackageName/PermissionName\"`, as the server spells it. " +
					"Its value has the flags `create`, `read`, `update`, `delete` and `execute`; one that is left out, `false` or null is not granted.",
				Validators: []validator.Map{validPermissions{}},
			},
		},
	}
}

func (*roleResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = base.IdentitySchema(idDescription)
}

type validPermissions struct{}

func (validPermissions) Description(context.Context) string {
	return "Keys must be of the form package/Name, and entries must be maps of the five flags."
}

func (v validPermissions) MarkdownDescription(ctx context.Context) string { return v.Description(ctx) }

func (validPermissions) ValidateMap(_ context.Context, req validator.MapRequest, resp *validator.MapResponse) {
	_, err := base.ReadPermissions(req.ConfigValue)
	attributes.Fail(&resp.Diagnostics, "Invalid permissions", err)
}
