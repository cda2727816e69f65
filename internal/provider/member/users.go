package member

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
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

// plannedIntent returns what an update wants for the user that the planned username means.
func (r *memberResource) plannedIntent(ctx context.Context, state *model, username types.String, group access.Ref) (moves.Intent, error) {
	user := state.user()
	if !username.Equal(state.Username) {
		named, err := r.Client.Groups.FindUser(ctx, username.ValueString())
		if err != nil {
			return moves.Intent{}, err
		}
		if named.ID != user.ID {
			return placeIntent(moves.Entry{}, named, group), nil
		}
	}

	intent := placeIntent(state.entry(), user, group)
	if intent.Kind == moves.Keep {
		// The plan showed no move, so it does not matter where the user is by now.
		return intent, nil
	}
	user, err := r.getPlannedUser(ctx, user)
	intent.User = user
	return intent, err
}

// placeIntent returns the intent to have a user in a group. prior is that user's entry in state, if there is one.
func placeIntent(prior moves.Entry, user access.User, group access.Ref) moves.Intent {
	return moves.Member{Prior: prior, Planned: moves.Entry{User: user, Group: group}}.Intents()[0]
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

	result := r.Client.Groups.MoveShared(ctx, state.releaseIntent(ctx, private, user, fallback))
	if result.Err == nil && result.Decision.Reason == moves.MovedByHand && result.Group != fallback.ID {
		base.AddWarning(diags, r.Client.Groups.MovedByHandWarning(ctx, user.Username, result.Group))
	}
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
