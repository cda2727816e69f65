// Package member has the resource unifiedassurance_user_group_member, which sets one user's primary group.
// It imports package base, and reaches the server through base.Client.
package member

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

const (
	summaryListFailed    = "Could not list the server's users"
	summaryMoveFailed    = "Could not move the user"
	summaryReleaseFailed = "Could not move the user to the fallback group"
)

var (
	_ resource.ResourceWithConfigure   = (*memberResource)(nil)
	_ resource.ResourceWithIdentity    = (*memberResource)(nil)
	_ resource.ResourceWithImportState = (*memberResource)(nil)
	_ resource.ResourceWithModifyPlan  = (*memberResource)(nil)
)

type memberResource struct{ base.Resource }

// NewResource returns the resource unifiedassurance_user_group_member.
func NewResource() resource.Resource {
	return &memberResource{}
}

func (r *memberResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var plan model
	diags.Append(req.Plan.Get(ctx, &plan)...)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}
	group, fallback := r.resolveGroups(ctx, diags, &plan)
	user, err := r.Client.Groups.FindUser(ctx, plan.Username.ValueString())
	plan.attributes().AddError(diags, summaryListFailed, err)
	if diags.HasError() {
		return
	}

	result := r.Client.Groups.MoveShared(ctx, placeIntent(moves.Entry{}, user, group))
	plan.attributes().AddError(diags, summaryMoveFailed, result.Err)
	if !result.MayBeIn(group.ID) {
		return
	}

	// A user who may have been moved must be in state even after an error, or nothing would move them out.
	plan.recordPlacement(user, result)
	r.savePrivateState(ctx, diags, resp.Private, plan, fallback)
	base.SetIdentity(ctx, diags, resp.Identity, user.ID.String())
	diags.Append(resp.State.Set(ctx, plan)...)
}

func (r *memberResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	base.SetIdentity(ctx, diags, resp.Identity, state.ID.ValueString())
	id, err := base.ParseID(access.UserKind, state.ID)
	base.AddError(diags, "Invalid state", err)
	if diags.HasError() || !r.CanRefresh(diags) {
		return
	}

	user, err := r.Client.Groups.GetUser(ctx, id)
	if errors.Is(err, access.ErrGone) {
		resp.State.RemoveResource(ctx)
		return
	}
	if base.AddError(diags, summaryListFailed, err) {
		return
	}

	// The spelling in state stays for as long as it finds this user. Otherwise the user was renamed.
	named, _ := r.Client.Groups.FindUser(ctx, state.Username.ValueString())
	if named.ID != user.ID {
		state.Username = types.StringValue(user.Username)
	}

	legacyGroup := state.legacyAssignedGroup(ctx, req.Private)
	if legacyGroup != 0 {
		state.AssignedGroupID = base.IDValue(legacyGroup)
	}

	r.refreshGroups(ctx, resp, &state, user)
	if !diags.HasError() {
		diags.Append(resp.State.Set(ctx, state)...)
	}
}

func (r *memberResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var state, plan model
	diags.Append(req.State.Get(ctx, &state)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	base.SetIdentity(ctx, diags, resp.Identity, state.ID.ValueString())
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	group, fallback := r.resolveGroups(ctx, diags, &plan)
	intent, err := r.plannedIntent(ctx, &state, plan.Username, group)
	plan.attributes().AddError(diags, summaryListFailed, err)
	if diags.HasError() {
		return
	}

	// State can hold only one user. If the old one goes first, at most one of the two is in the group
	// at any time, so wherever the update fails, state can name the one that a later apply must deal with.
	if intent.User.ID != state.user().ID {
		r.release(ctx, diags, req.Private, &state, state.user(), fallback)
		diags.Append(resp.State.Set(ctx, state)...)
		if diags.HasError() {
			return
		}
	}

	result := r.Client.Groups.MoveShared(ctx, intent)
	plan.attributes().AddError(diags, summaryMoveFailed, result.Err)
	if !result.MayBeIn(group.ID) {
		return
	}

	plan.recordPlacement(intent.User, result)
	r.savePrivateState(ctx, diags, resp.Private, plan, fallback)
	base.SetIdentity(ctx, diags, resp.Identity, intent.User.ID.String())
	diags.Append(resp.State.Set(ctx, plan)...)
}

func (r *memberResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	planned := state.user()
	planned.Username = base.NameForDestroy(ctx, req.Private, access.UserKind, planned.Username)
	r.release(ctx, diags, req.Private, &state, planned, access.Ref{})
	if diags.HasError() {
		// The resource stays in state, with what is now known about the user's group.
		diags.Append(resp.State.Set(ctx, state)...)
	}
}

// ImportState accepts a username, "id:" followed by an ID, or an identity.
func (r *memberResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	imported := base.GetImportID(ctx, diags, req)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	user, err := r.findImported(ctx, imported)
	if base.AddError(diags, "Could not import the member", err) {
		return
	}
	base.SetIdentity(ctx, diags, resp.Identity, user.ID.String())
	diags.Append(resp.State.Set(ctx, model{ID: base.IDValue(user.ID), Username: types.StringValue(user.Username)})...)
}
