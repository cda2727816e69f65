package member

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// ModifyPlan plans every computed attribute, and checks the plan against the server.
// Terraform calls it again at apply time, when every value is known.
func (r *memberResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var state, config model
	if !req.State.Raw.IsNull() {
		diags.Append(req.State.Get(ctx, &state)...)
	}
	if req.Plan.Raw.IsNull() {
		if r.Client != nil {
			r.planDestroy(ctx, req, resp, &state)
		}
		return
	}
	diags.Append(req.Config.Get(ctx, &config)...)

	user := r.plannedUser(ctx, diags, config.Username, &state)
	group := base.GroupReference.Plan(ctx, diags, r.Client, config.group(), state.group())
	fallback := base.FallbackReference.Plan(ctx, diags, r.Client, config.fallback(), state.fallback())

	plan := model{ID: types.StringUnknown(), Username: config.Username}
	isSameUser := user.ID != 0 && user.ID == state.user().ID
	if isSameUser {
		plan.ID = state.ID
	}
	plan.setGroup(group.Reference)
	plan.setFallback(fallback.Reference)
	plan.AssignedGroupID = planAssignedGroup(plan, state, state.legacyAssignedGroup(ctx, req.Private))
	diags.Append(resp.Plan.Set(ctx, plan)...)
	if diags.HasError() || r.Client == nil {
		return
	}

	base.GroupReference.RequireTarget(ctx, diags, r.Client, group, state.group())
	base.FallbackReference.RequireTarget(ctx, diags, r.Client, fallback, state.fallback())
	if user.ID != 0 {
		r.Client.ClaimUsers(ctx, req, resp, path.Root("username"), []access.User{user})
	}
	destination := access.Ref{ID: group.Target, Name: group.Name.ValueString()}
	if destination != (access.Ref{}) {
		r.Client.WarnOfSharedGroups(ctx, diags, req, map[access.Ref]base.GroupUse{destination: {HasPeople: true}})
	}
	if plan == state {
		return
	}

	r.Client.RepeatServerWarning(ctx, resp, access.GroupKind, base.IDOrZero(state.FallbackID))
	if user.Group != group.Target {
		r.Client.WarnOfMove(ctx, diags, user, group.Target)
	}
	if user.ID != 0 && !isSameUser && state.GroupID != state.FallbackID {
		r.Client.WarnOfMove(ctx, diags, state.user(), base.IDOrZero(state.FallbackID))
	}
}

// plannedUser returns the user that the planned username means, or the zero user if that is not known yet.
func (r *memberResource) plannedUser(ctx context.Context, diags *diag.Diagnostics, username types.String, state *model) access.User {
	if username.Equal(state.Username) {
		return state.user()
	}
	if r.Client == nil || username.IsUnknown() {
		return access.User{}
	}

	user, err := r.Client.Groups.FindUser(ctx, username.ValueString())
	problem, isProblem := errors.AsType[*access.Problem](err)
	if isProblem && !state.Username.IsNull() {
		problem.Detail += fmt.Sprintf("\n\nThis resource manages user %s, whose name is %s. If someone has renamed that user, put the new name in the configuration.",
			state.ID.ValueString(), state.Username)
	}
	state.attributes().AddError(diags, summaryListFailed, err)
	return user
}

// planAssignedGroup returns the planned assigned_user_group_id, which follows the planned group.
// If the configuration adopts a move that someone else made, it is the only attribute that changes.
func planAssignedGroup(plan, state model, legacyGroup access.ID) types.String {
	group := base.IDOrZero(plan.GroupID)
	switch {
	case plan.GroupID.IsUnknown():
		return types.StringUnknown()
	case group == 0:
		// The user is in no group, and ignore_changes keeps it that way.
		return state.AssignedGroupID
	case group != legacyGroup:
		return base.IDValue(group)
	case plan == state:
		// State from an earlier release has not been refreshed yet. That alone must not cause an update.
		return types.StringNull()
	default:
		// When Terraform plans again at apply time, the case above may apply. Only unknown allows for both.
		return types.StringUnknown()
	}
}

func (r *memberResource) planDestroy(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, state *model) {
	r.Client.RepeatServerWarning(ctx, resp, access.GroupKind, base.IDOrZero(state.FallbackID))

	// The state may be from before the refresh, so everything below goes by the server.
	// If a read fails, the apply compares with the names in state.
	fallback, _ := r.currentFallbackID(ctx, state)
	fallbackName, _ := r.Client.Groups.Names().CachedName(ctx, fallback)
	r.Client.SaveNameForDestroy(ctx, resp, access.GroupKind, fallbackName)
	user, err := r.Client.Groups.GetUser(ctx, state.user().ID)
	if err != nil {
		return
	}
	r.Client.SaveNameForDestroy(ctx, resp, access.UserKind, user.Username)

	intent := state.releaseIntent(ctx, req.Private, user, access.Ref{ID: fallback})
	decision := moves.Settle(intent, r.Client.Groups.Position(user))
	if decision.Moves {
		r.Client.WarnOfMove(ctx, &resp.Diagnostics, user, fallback)
	}
	if decision.Reason == moves.MovedByHand {
		base.AddWarning(&resp.Diagnostics, r.Client.Groups.MovedByHandWarning(ctx, user.Username, user.Group))
	}
}
