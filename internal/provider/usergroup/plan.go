package usergroup

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// ModifyPlan plans the role's ID and any properties that the configuration omits, and checks the
// plan against the server. Terraform calls it again at apply time, when every value is known.
func (r *groupResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	// A new group has no properties unless the configuration gives it some.
	state := model{Properties: flattenProperties(access.Properties{})}
	if !req.State.Raw.IsNull() {
		diags.Append(req.State.Get(ctx, &state)...)
	}
	prior := state.expand(diags)

	if req.Plan.Raw.IsNull() {
		if r.Client != nil {
			r.Client.PlanDestroy(ctx, resp, access.GroupKind, prior.Ref())
			r.warnIfSubgroup(ctx, diags, prior)
		}
		return
	}

	var config, plan model
	diags.Append(req.Config.Get(ctx, &config)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	warnOfIneffectiveRestrictions(diags, expandProperties(config.Properties))
	if r.Client != nil {
		r.Client.KeepRecord(diags, access.GroupKind, prior.Ref())
		r.Client.Shared.RecordPlanned(access.GroupKind, base.PlannedRecord{ID: prior.ID, Name: plan.Name.ValueString()})
	}

	role := base.RoleReference.Plan(ctx, diags, r.Client, config.role(), state.role())
	plan.RoleID = role.ID
	plan.RoleName = role.Name
	if config.Properties.IsNull() {
		plan.Properties = state.Properties
	}
	diags.Append(resp.Plan.Set(ctx, plan)...)
	if diags.HasError() || r.Client == nil || resp.Plan.Raw.Equal(req.State.Raw) {
		return
	}

	r.checkNewProperties(ctx, diags, prior, plan)
	base.RoleReference.RequireTarget(ctx, diags, r.Client, role, state.role())
	if diags.HasError() {
		return
	}
	r.Client.CheckPlannedName(ctx, resp, access.GroupKind, prior.Ref(), plan.Name)

	if prior.ID == 0 {
		r.warnOfLostSettings(ctx, diags, plan)
	} else if role.Target != prior.RoleID {
		r.warnOfNewRole(ctx, diags, prior, role)
	}
}

// checkNewProperties refuses a property that the server does not have. One that the group already
// has needs no check, which saves reading the list of properties.
func (r *groupResource) checkNewProperties(ctx context.Context, diags *diag.Diagnostics, prior access.Group, plan model) {
	added := expandProperties(plan.Properties)
	for name := range prior.Properties {
		delete(added, name)
	}
	err := r.Client.Groups.CheckProperties(ctx, added)
	plan.attributes().AddError(diags, "Could not list the server's properties", err)
}
