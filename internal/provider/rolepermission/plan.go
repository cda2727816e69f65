package rolepermission

import (
	"context"
	"fmt"
	"strconv"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// ModifyPlan plans the role's ID and the grant's id, and checks the plan against the server.
// Terraform calls it again at apply time, when every value is known.
func (r *grantResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var state, config, plan model
	if !req.State.Raw.IsNull() {
		diags.Append(req.State.Get(ctx, &state)...)
	}
	priorRole := base.IDOrZero(state.RoleID)
	if r.Client != nil {
		r.Client.Shared.MarkGrantManaged(access.GrantID{Role: priorRole, Key: state.key()})
	}

	if req.Plan.Raw.IsNull() {
		if r.Client != nil {
			r.planDestroy(ctx, resp, &state)
		}
		return
	}

	diags.Append(req.Config.Get(ctx, &config)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	role := base.RoleReference.Plan(ctx, diags, r.Client, config.role(), state.role())
	changesRole := r.changesRole(priorRole, role.Target)
	plan.setRole(role.Reference)
	if changesRole || role.ID.IsUnknown() {
		plan.ID = types.StringUnknown()
	}
	diags.Append(resp.Plan.Set(ctx, plan)...)
	if diags.HasError() || r.Client == nil {
		return
	}

	r.requireOnlyResource(ctx, req, resp, role, plan.key())
	if diags.HasError() || resp.Plan.Raw.Equal(req.State.Raw) {
		return
	}

	r.Client.RepeatServerWarning(ctx, resp, access.RoleKind, priorRole)
	prior := access.Grants{state.key(): state.trueFlags()}
	if plan.key() != "" {
		err := r.Client.Catalogue.Check(ctx, prior, access.Grants{plan.key(): plan.trueFlags()})
		plan.attributes().AddError(diags, "Could not read the permission catalogue", err)
	}

	if !changesRole && plan.Permission.Equal(state.Permission) {
		planned := access.Grants{plan.key(): plan.possibleFlags()}
		base.AddWarning(diags, access.LockoutWarning(state.RoleID.ValueString(), prior, planned))
		return
	}
	r.warnOfRevocation(ctx, diags, &state)
	r.warnIfUnverifiable(ctx, diags, &plan)
	if role.Target != 0 && plan.key() != "" && !diags.HasError() {
		r.warnOfTakeover(ctx, diags, access.GrantID{Role: role.Target, Key: plan.key()})
	}
}

func (r *grantResource) planDestroy(ctx context.Context, resp *resource.ModifyPlanResponse, state *model) {
	role := base.IDOrZero(state.RoleID)
	r.Client.RepeatServerWarning(ctx, resp, access.RoleKind, role)
	r.warnOfRevocation(ctx, &resp.Diagnostics, state)

	name, _ := r.Client.Roles.SharedName(ctx, role) // If the read fails, the apply goes by the name in state.
	r.Client.SaveNameForDestroy(ctx, resp, access.RoleKind, name)
}

// requireOnlyResource refuses a second resource for the same role and permission, because each would
// revoke the other's flags.
func (r *grantResource) requireOnlyResource(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, role base.PlannedReference, key access.Key) {
	// A role that the plan creates has no ID yet, so its name has to do.
	var roleLabel string
	switch {
	case key == "":
		return
	case role.Target != 0:
		roleLabel = role.Target.String()
	case role.Name.ValueString() != "":
		roleLabel = strconv.Quote(role.Name.ValueString())
	default:
		return
	}

	grant := fmt.Sprintf("%q on role %s", key, roleLabel)
	if len(r.Client.Shared.Claim(ctx, req, resp, grant)) > 0 {
		resp.Diagnostics.AddAttributeError(path.Root("permission"), "Two resources for one grant",
			fmt.Sprintf("Another %s also manages %s. Keep one of the two, and give it all the operations that the role should have.", access.GrantResource, grant))
	}
}

// warnOfTakeover warns that the role has the permission already, unless the permission is known to
// come from another resource of this configuration.
func (r *grantResource) warnOfTakeover(ctx context.Context, diags *diag.Diagnostics, id access.GrantID) {
	status, err := r.Client.Roles.CachedGrant(ctx, id)
	if base.AddError(diags, "Could not read the role", err) || status.Presence != access.GrantPresent {
		return
	}

	plannedRole, _ := r.Client.Shared.PlannedByID(access.RoleKind, id.Role)
	_, roleKeepsIt := plannedRole.Grants[id.Key]
	roleGivesItUp := plannedRole.Grants != nil && !roleKeepsIt
	if roleGivesItUp || r.Client.Shared.IsGrantManaged(id) {
		return
	}

	diags.AddAttributeWarning(path.Root("permission"), fmt.Sprintf("The role already has %q", id.Key),
		fmt.Sprintf("Role %q (ID %d) already has %q. This resource now manages that permission, so a destroy will revoke it. "+
			"Any operations that the resource does not set stay for now, and the next plan shows them as drift.", status.RoleName, id.Role, id.Key))
}

// warnOfRevocation adds the warnings about taking the grant in state away from its role.
func (r *grantResource) warnOfRevocation(ctx context.Context, diags *diag.Diagnostics, state *model) {
	prior := access.Grants{state.key(): state.trueFlags()}
	base.AddWarning(diags, access.LockoutWarning(state.RoleID.ValueString(), prior, nil))
	r.warnIfUnverifiable(ctx, diags, state)
}

func (r *grantResource) warnIfUnverifiable(ctx context.Context, diags *diag.Diagnostics, grant *model) {
	if grant.key() != "" && grant.possibleFlags().IsBlank() {
		base.AddWarning(diags, r.Client.Catalogue.UnverifiableWarning(ctx, grant.key()))
	}
}
