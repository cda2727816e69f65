package usergroup

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// ModifyPlan fills in properties that are left out, and checks. Terraform plans again at apply, with every value known.
func (r *groupResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	if req.Plan.Raw.Equal(req.State.Raw) {
		return
	}
	diags := &resp.Diagnostics
	state := model{}.showing(access.Group{Properties: access.Properties{}})
	var prior access.Group
	if !req.State.Raw.IsNull() {
		state, prior = load(ctx, diags, req.State)
	}
	if req.Plan.Raw.IsNull() {
		r.CheckName(ctx, req, diags, prior.ID, prior.Name, types.StringNull())
		r.warnOfDestroy(ctx, diags, prior)
		return
	}

	plan, want := load(ctx, diags, req.Config)
	if plan.Properties.IsNull() {
		diags.Append(resp.Plan.SetAttribute(ctx, path.Root("properties"), state.Properties)...)
	}
	if !plan.RoleID.Equal(state.RoleID) || prior.ID == 0 {
		base.PlannedID(diags, access.RoleKind, access.FieldRoleID, plan.RoleID)
	}
	if r.Server == nil || diags.HasError() {
		return
	}
	added := maps.Clone(want.Properties)
	maps.DeleteFunc(added, func(name, _ string) bool { return prior.Properties[name] != "" })
	attributes.Fail(diags, "Could not list the server's properties", r.Server.Groups.CheckProperties(ctx, added))
	if want.RoleID != prior.RoleID && want.RoleID != 0 {
		attributes.Fail(diags, "Could not look up the role", r.Server.Groups.RequireRole(ctx, want.RoleID))
	}
	r.CheckName(ctx, req, diags, prior.ID, prior.Name, plan.Name)
	if prior.ID == 0 {
		r.warnOfReplacement(ctx, diags, r.Replaced(ctx, plan.Name), want)
	} else if want.RoleID != prior.RoleID {
		attributes.Warn(diags, r.Server.Groups.Lockout(ctx, prior))
		r.warnOfGains(ctx, diags, prior, want.RoleID)
	}
}
