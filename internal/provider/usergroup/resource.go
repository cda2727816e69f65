package usergroup

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/path"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

var (
	_ resource.ResourceWithConfigure   = (*groupResource)(nil)
	_ resource.ResourceWithIdentity    = (*groupResource)(nil)
	_ resource.ResourceWithImportState = (*groupResource)(nil)
	_ resource.ResourceWithModifyPlan  = (*groupResource)(nil)
)

type groupResource struct {
	base.Managed[model, access.Group]
}

// NewResource is the resource unifiedassurance_user_group.
func NewResource() resource.Resource {
	return &groupResource{base.Managed[model, access.Group]{
		Named: base.Named{Kind: kind}, Attributes: attributes, LoadPlan: load, LoadState: load, Show: model.showing,
		Store: func(run *base.Run) base.Store[access.Group] { return run.Groups },
	}}
}

func (r *groupResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "A user group, the role that it holds and the data that it may see. Its members and preferences are left as they are.",
		Attributes: r.WithIDAndName(map[string]schema.Attribute{
			"role_id": schema.StringAttribute{
				Required:            true,
				MarkdownDescription: "The ID of the role that the group's members get. It changes in place.",
			},
			"properties": schema.MapAttribute{
				Optional: true, Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The restrictions on what members see, by `PropertyName`. Left out, it shows what the server has and changes nothing. " +
					"Given, it owns them all, and `{}` lifts them. A value cannot be null or blank.",
				Validators: []validator.Map{validProperties{}},
			},
		}),
	}
}

// Update hides properties that the configuration leaves out: an outside change to them is no departure from the plan.
func (r *groupResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	var configured, planned types.Map
	properties := path.Root("properties")
	resp.Diagnostics.Append(req.Config.GetAttribute(ctx, properties, &configured)...)
	resp.Diagnostics.Append(req.Plan.GetAttribute(ctx, properties, &planned)...)
	resp.Diagnostics.Append(req.Plan.SetAttribute(ctx, properties, configured)...)
	if r.Managed.Update(ctx, req, resp); !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(resp.State.SetAttribute(ctx, properties, planned)...)
	}
}

func (r *groupResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	_, prior := load(ctx, &resp.Diagnostics, req.State)
	if !resp.Diagnostics.HasError() && r.Connected(&resp.Diagnostics) {
		base.Nowhere.Fail(&resp.Diagnostics, "Could not destroy the user group", r.Server.Groups.Delete(ctx, access.Target{ID: prior.ID, Name: prior.Name}))
	}
}

type validProperties struct{}

func (validProperties) Description(context.Context) string { return "No value may be null or blank." }

func (v validProperties) MarkdownDescription(ctx context.Context) string { return v.Description(ctx) }

func (validProperties) ValidateMap(_ context.Context, req validator.MapRequest, resp *validator.MapResponse) {
	for name, element := range req.ConfigValue.Elements() {
		if value, _ := element.(types.String); !value.IsUnknown() && strings.TrimSpace(value.ValueString()) == "" {
			resp.Diagnostics.AddAttributeError(req.Path.AtMapKey(name), "Property without a value",
				fmt.Sprintf("%q is null or blank, which would restrict nothing. Give it a value, or leave the key out to lift the restriction.", name))
		}
	}
}
