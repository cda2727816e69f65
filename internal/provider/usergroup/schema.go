package usergroup

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

func (*groupResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = access.GroupKind.Resource
}

func (*groupResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	attributes := map[string]schema.Attribute{
		"id":   base.IDAttribute(access.GroupKind),
		"name": base.NameAttribute(access.GroupKind),
		"properties": schema.MapAttribute{
			Optional:    true,
			Computed:    true,
			ElementType: types.StringType,
			MarkdownDescription: "The restrictions on the data that the group's members can see, such as `{ RestrictiveDeviceGroupID = 4 }`. " +
				"If you omit `properties`, Terraform leaves the group's restrictions alone. " +
				"If you set it, Terraform removes any restriction that you don't list. Use `{}` to remove them all. A value cannot be null or blank.",
			Validators: []validator.Map{propertiesValidator{}},
		},
	}
	base.RoleReference.AddToSchema(attributes, "the role that the group gives to its members", "Changing the role updates the group in place.")

	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages a user group, its role and its restrictions. Terraform leaves the group's members and preferences alone.",
		Attributes:          attributes,
	}
}

func (*groupResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = base.IdentitySchema(base.IDDescription(access.GroupKind))
}

type propertiesValidator struct{}

func (propertiesValidator) Description(context.Context) string {
	return "No value may be null or blank."
}

func (v propertiesValidator) MarkdownDescription(ctx context.Context) string {
	return v.Description(ctx)
}

func (propertiesValidator) ValidateMap(_ context.Context, req validator.MapRequest, resp *validator.MapResponse) {
	for name, element := range req.ConfigValue.Elements() {
		value, _ := element.(types.String)
		if !value.IsUnknown() && strings.TrimSpace(value.ValueString()) == "" {
			resp.Diagnostics.AddAttributeError(req.Path.AtMapKey(name), "Property without a value",
				fmt.Sprintf("%q is null or blank, which would restrict nothing. Give it a value, or leave the key out to lift the restriction.", name))
		}
	}
}
