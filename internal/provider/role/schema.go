package role

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

func (*roleResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = access.RoleKind.Resource
}

func (*roleResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages a role and all of its permissions. Terraform revokes any permission that the configuration does not list.",
		Attributes: map[string]schema.Attribute{
			"id":   base.IDAttribute(access.RoleKind),
			"name": base.NameAttribute(access.RoleKind),
			"description": schema.StringAttribute{
				Optional:            true,
				Computed:            true,
				Default:             stringdefault.StaticString(""),
				MarkdownDescription: "What the role is for. Defaults to `\"\"`.",
			},
			"permissions": schema.MapAttribute{
				Required:    true,
				ElementType: base.FlagsType,
				MarkdownDescription: "Everything that the role allows. Each key names a permission as `\"PackageName/PermissionName\"`. " +
					"Each value sets any of the operations `create`, `read`, `update`, `delete` and `execute` to `true`. " +
					"An operation that you omit, or set to `false` or `null`, is not granted. Use `{}` for a role that allows nothing.",
				Validators: []validator.Map{permissionsValidator{}},
			},
		},
	}
}

func (*roleResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = base.IdentitySchema(base.IDDescription(access.RoleKind))
}

type permissionsValidator struct{}

func (permissionsValidator) Description(context.Context) string {
	return "Keys must be of the form package/Name, and entries must be maps of the five operations."
}

func (v permissionsValidator) MarkdownDescription(ctx context.Context) string {
	return v.Description(ctx)
}

func (permissionsValidator) ValidateMap(_ context.Context, req validator.MapRequest, resp *validator.MapResponse) {
	_, err := base.ExpandPermissions(req.ConfigValue)
	attributes.AddError(&resp.Diagnostics, "Invalid permissions", err)
}
