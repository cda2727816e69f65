package role

import (
	"context"
	"fmt"
	"strconv"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// ModifyPlan only checks. Terraform plans again at apply, with every value known.
func (r *roleResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	if req.Plan.Raw.Equal(req.State.Raw) {
		return
	}
	diags := &resp.Diagnostics
	var prior access.Role
	if !req.State.Raw.IsNull() {
		_, prior = loadState(ctx, diags, req.State)
	}
	if req.Plan.Raw.IsNull() {
		base.Nowhere.Warn(diags, access.Lockout(strconv.Quote(prior.Name), prior.Grants, nil))
		r.CheckName(ctx, req, diags, prior.ID, prior.Name, types.StringNull())
		r.warnIfHeld(ctx, diags, access.Target{ID: prior.ID, Name: prior.Name}, "The plan destroys")
		return
	}

	var plan model
	diags.Append(req.Plan.Get(ctx, &plan)...)
	permissions, err := base.ReadPermissions(plan.Permissions)
	if attributes.Fail(diags, "Invalid permissions", err); diags.HasError() {
		return
	}
	if !plan.Permissions.IsUnknown() {
		r.checkPermissions(ctx, diags, prior, permissions)
	}
	r.CheckName(ctx, req, diags, prior.ID, prior.Name, plan.Name)
	if prior.ID == 0 {
		r.warnIfHeld(ctx, diags, r.Replaced(ctx, plan.Name), "The plan seems to replace")
	}
	if r.Server != nil {
		r.Server.PlannedRoles.Store(plan.Name.ValueString(), access.Role{ID: prior.ID, Name: plan.Name.ValueString(), Grants: permissions.Granted})
	}
}

func (r *roleResource) warnIfHeld(ctx context.Context, diags *diag.Diagnostics, role access.Target, lead string) {
	if r.Server == nil || role.ID == 0 {
		return
	}
	if groups := r.Server.Groups.PeopledHolders(ctx, role.ID); len(groups) > 0 {
		base.Nowhere.Warn(diags, access.Problemf(fmt.Sprintf("People hold role %q", role.Name),
			"%s role %d, which people hold through these user groups: %s. The apply refuses unless the same plan moves them first. %s",
			lead, role.ID, access.JoinQuoted(groups), access.FreeTheRole))
	}
}

func (r *roleResource) checkPermissions(ctx context.Context, diags *diag.Diagnostics, prior access.Role, planned base.Permissions) {
	atMost := access.Grants{}
	atMost.Add(planned.Granted)
	atMost.Add(planned.Pending)
	attributes.Warn(diags, access.Lockout(strconv.Quote(prior.Name), prior.Grants, atMost))
	if r.Server == nil {
		return
	}
	attributes.Fail(diags, "Could not read the permission catalogue", r.Server.Catalogue.Check(ctx, prior.Grants, planned.Granted))
	for key, grant := range prior.Grants {
		if _, stays := atMost[key]; !stays && grant.IsBlank() {
			attributes.Warn(diags, r.Server.Catalogue.HiddenPresence(ctx, key))
		}
	}
}
