package member

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// getPlannedUser returns the user that the plan saw, or access.ErrGone. It fails if the ID now has
// another username, as it may on another server.
func (r *memberResource) getPlannedUser(ctx context.Context, planned access.User) (access.User, error) {
	user, err := r.Client.Groups.GetUser(ctx, planned.ID)
	if err != nil {
		return access.User{}, err
	}
	if access.FoldName(user.Username) != access.FoldName(planned.Username) {
		return access.User{}, access.Problemf("Not the user that was planned",
			"The plan saw user %d as %q, but on %s that ID is %q. Nobody was moved. Check the endpoint, and plan again with a refresh.",
			user.ID, planned.Username, r.Client.Address, user.Username)
	}
	return user, nil
}

// plannedMove returns the move that an update makes.
func (r *memberResource) plannedMove(ctx context.Context, state *model, username types.String, group access.Ref) (groups.Move, error) {
	prior := state.user()
	if !username.Equal(state.Username) {
		user, err := r.Client.Groups.FindUser(ctx, username.ValueString())
		if err != nil || user.ID != prior.ID {
			return groups.Move{Kind: groups.Place, User: user, To: group}, err
		}
	}
	if prior.Group == group.ID {
		return groups.Move{Kind: groups.Keep, User: prior, To: group}, nil
	}
	user, err := r.getPlannedUser(ctx, prior)
	return groups.Move{Kind: groups.Place, User: user, To: group}, err
}

// release sends the user in state to the fallback group, and updates state with where they then are.
// The planned fallback group is used only if state has none, as it does straight after an import.
func (r *memberResource) release(ctx context.Context, diags *diag.Diagnostics, private base.Private, state *model, planned access.User, plannedFallback access.Ref) {
	user, err := r.getPlannedUser(ctx, planned)
	if errors.Is(err, access.ErrGone) || base.AddError(diags, summaryReleaseFailed, err) {
		return
	}

	fallback, err := r.fallbackInState(ctx, private, state)
	if base.AddError(diags, summaryReleaseFailed, err) {
		return
	}
	if fallback.ID == 0 {
		fallback = plannedFallback
	}
	if fallback.ID == 0 {
		diags.AddError("No fallback group", fmt.Sprintf("%q was imported, and no apply has recorded a fallback group since. "+
			"Apply the resource once before you destroy it, or stop managing it with terraform state rm.", user.Username))
		return
	}

	result := r.Client.Groups.MoveShared(ctx, groups.Move{Kind: groups.Release, User: user, To: fallback, OnlyFrom: state.assignedGroup(ctx, private)})
	base.AddWarning(diags, result.Warning)
	base.AddError(diags, summaryReleaseFailed, result.Err)
	state.recordRelease(fallback, result)
}

func (r *memberResource) findImported(ctx context.Context, imported base.ImportID) (access.User, error) {
	// A username can be all digits, so an ID needs a prefix.
	text, hasPrefix := strings.CutPrefix(imported.Text, "id:")
	if !hasPrefix && !imported.IsIdentity {
		return r.Client.Groups.FindUser(ctx, imported.Text)
	}

	id, err := access.UserKind.ParseID(text)
	if err != nil {
		return access.User{}, err
	}
	user, err := r.Client.Groups.GetUser(ctx, id)
	if errors.Is(err, access.ErrGone) {
		return access.User{}, access.UserKind.NotFound(id)
	}
	return user, err
}
