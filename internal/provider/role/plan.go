package role

import (
	"context"
	"strconv"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// ModifyPlan checks the plan against the server, and never changes a planned value.
// Terraform calls it again at apply time, when every value is known.
func (r *roleResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	if r.Client == nil {
		return
	}
	if req.Plan.Raw.Equal(req.State.Raw) {
		r.Client.RecordUnchanged(ctx, req, resp, access.RoleKind)
		return
	}

	diags := &resp.Diagnostics
	var prior access.Role
	if !req.State.Raw.IsNull() {
		var state model
		diags.Append(req.State.Get(ctx, &state)...)
		prior = state.expandState(diags)
		r.Client.Shared.MarkManaged(access.RoleKind, prior.ID)
	}

	if req.Plan.Raw.IsNull() {
		r.Client.PlanDestroy(ctx, resp, access.RoleKind, prior.Ref())
		return
	}

	r.Client.KeepRecord(diags, access.RoleKind, prior.Ref())

	var plan model
	diags.Append(req.Plan.Get(ctx, &plan)...)
	permissions, err := base.ExpandPermissions(plan.Permissions)
	attributes.AddError(diags, "Invalid permissions", err)
	if diags.HasError() {
		return
	}

	planned := base.PlannedRecord{ID: prior.ID, Name: plan.Name.ValueString()}
	if !plan.Permissions.IsUnknown() {
		planned.Grants = permissions.Granted
		r.checkPermissions(ctx, diags, prior, permissions)
	}
	r.Client.Shared.RecordPlanned(access.RoleKind, planned)
	if !diags.HasError() {
		r.Client.CheckPlannedName(ctx, resp, access.RoleKind, prior.Ref(), plan.Name)
	}
}

func (r *roleResource) checkPermissions(ctx context.Context, diags *diag.Diagnostics, prior access.Role, planned base.Permissions) {
	err := r.Client.Catalogue.Check(ctx, prior.Grants, planned.Granted)
	attributes.AddError(diags, "Could not read the permission catalogue", err)

	// An unknown flag may turn out to be true, so it does not count as lost.
	atMost := planned.Granted.Union(planned.Unknown)
	attributes.AddWarning(diags, access.LockoutWarning(strconv.Quote(prior.Name), prior.Grants, atMost))
	for key := range prior.Grants.Blanks() {
		_, stays := atMost[key]
		if !stays {
			attributes.AddWarning(diags, r.Client.Catalogue.UnverifiableWarning(ctx, key))
		}
	}
}
