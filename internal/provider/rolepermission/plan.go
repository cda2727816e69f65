package rolepermission

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// ModifyPlan makes the role resource's checks on one key, and plans a new id for a new role.
func (r *grantResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var state, plan model
	if !req.State.Raw.IsNull() {
		diags.Append(req.State.Get(ctx, &state)...)
	}
	if !req.Plan.Raw.IsNull() {
		diags.Append(req.Plan.Get(ctx, &plan)...)
	}
	from, _ := base.KnownID(access.RoleKind, state.RoleID) // state has been through a plan
	to := base.PlannedID(diags, access.RoleKind, access.FieldRoleID, plan.RoleID)
	// A role that this apply has replaced may have its old ID again.
	moves := to != from || r.Server != nil && r.Server.Roles.WasDeleted(from)
	if diags.HasError() || !moves && req.Plan.Raw.Equal(req.State.Raw) {
		return
	}
	if moves && !req.Plan.Raw.IsNull() {
		diags.Append(resp.Plan.SetAttribute(ctx, path.Root("id"), types.StringUnknown())...)
	}
	r.CheckServer(ctx, diags, req.Private, access.RoleKind, from)

	had, _ := state.grant()
	grant, atMost := plan.grant()
	prior := access.Grants{state.key(): had}
	inPlace := !moves && plan.Permission.Equal(state.Permission)
	var remaining access.Grants
	if inPlace {
		remaining = access.Grants{state.key(): atMost}
	}
	base.Nowhere.Warn(diags, access.Lockout(state.RoleID.ValueString(), prior, remaining))
	if r.Server == nil {
		return
	}

	if plan.key() != "" {
		err := r.Server.Catalogue.Check(ctx, prior, access.Grants{plan.key(): grant})
		attributesOf(plan.key()).Fail(diags, "Could not read the permission catalogue", err)
	}
	for _, side := range []*model{&state, &plan} {
		if _, flags := side.grant(); !inPlace && side.key() != "" && flags.IsBlank() {
			base.Nowhere.Warn(diags, r.Server.Catalogue.HiddenPresence(ctx, side.key()))
		}
	}
}
