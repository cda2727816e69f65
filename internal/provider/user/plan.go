package user

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// countedKey marks a resource that has been counted. Terraform plans a replacement twice, and hands the first plan's private state to the second.
const countedKey = "counted"

// ModifyPlan finds the user and the groups, and refuses a second resource for one user.
func (r *memberResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var state, plan model
	if !req.State.Raw.IsNull() {
		diags.Append(req.State.Get(ctx, &state)...)
	}
	if !req.Plan.Raw.Equal(req.State.Raw) {
		r.CheckServer(ctx, diags, req.Private, access.GroupKind, idOf(state.FallbackID))
	}
	if req.Plan.Raw.IsNull() {
		r.planDestroy(diags, state, state.home(ctx, req.Private))
		return
	}
	diags.Append(req.Plan.Get(ctx, &plan)...)
	to := r.plannedGroup(ctx, diags, access.FieldGroupID, state.GroupID, plan.GroupID)
	r.plannedGroup(ctx, diags, access.FieldFallbackID, state.FallbackID, plan.FallbackID)

	user := access.User{ID: idOf(state.ID), Username: state.Username.ValueString(), Group: idOf(state.GroupID)}
	if !plan.Username.Equal(state.Username) {
		user = r.plannedUser(ctx, diags, plan.Username)
	}
	if r.Server != nil && user.ID != 0 && user.Group != to {
		r.warnOfLockout(diags, user.Username)
	}
	switch {
	case req.State.Raw.IsNull():
	case !plan.Username.Equal(state.Username):
		resp.RequiresReplace.Append(path.Root("username"))
		r.planDestroy(diags, state, state.home(ctx, req.Private))
	// The configuration has adopted a move that was made outside. Only an update can record that.
	case req.Plan.Raw.Equal(req.State.Raw) && state.home(ctx, req.Private) != to:
		diags.Append(resp.Plan.SetAttribute(ctx, path.Root("id"), types.StringUnknown())...)
	}

	isCounted := req.State.Raw.IsNull() && base.GetPrivate[bool](ctx, req.Private, countedKey)
	base.SetPrivate(ctx, diags, resp.Private, countedKey, true)
	if r.Server != nil && user.ID != 0 && !isCounted && r.Server.PlannedMembers.Store(user.ID, true) {
		diags.AddAttributeError(path.Root("username"), "Two resources for one user",
			fmt.Sprintf("Another %s names %q too. A user has one primary group, so keep one of the two.", access.MemberResource, user.Username))
	}
}

func (r *memberResource) plannedUser(ctx context.Context, diags *diag.Diagnostics, username types.String) access.User {
	if r.Server == nil || username.IsUnknown() {
		return access.User{}
	}
	user, err := r.Server.Groups.FindUser(ctx, username.ValueString())
	attributes.Fail(diags, listFailed, err)
	return user
}

func (r *memberResource) plannedGroup(ctx context.Context, diags *diag.Diagnostics, field access.Field, prior, planned types.String) access.ID {
	id := base.PlannedID(diags, access.GroupKind, field, planned)
	if r.Server != nil && id != 0 && id != idOf(prior) {
		attributes.Fail(diags, "Could not look up the user group", access.Place(r.Server.Groups.Require(ctx, id), field))
	}
	return id
}

func (r *memberResource) planDestroy(diags *diag.Diagnostics, state model, home access.ID) {
	if r.Server != nil && home == idOf(state.GroupID) && home != idOf(state.FallbackID) {
		r.warnOfLockout(diags, state.Username.ValueString())
	}
}

func (r *memberResource) warnOfLockout(diags *diag.Diagnostics, username string) {
	if r.Server.Groups.IsOwnAccount(username) {
		base.Nowhere.Warn(diags, access.Problemf("This may lock the provider out",
			"The plan moves %q, the provider's own account, to another user group. If that group's role lacks read and update on AAA/UserGroups, "+
				"the provider cannot undo this. Check the role before you apply.", username))
	}
}
