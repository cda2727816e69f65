package member

import (
	"context"
	"errors"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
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

// moveUser moves the user in state to another group. It reports whether the user is there or may be.
func (r *memberResource) moveUser(ctx context.Context, planned access.User, group access.Ref) (mayBeThere bool, err error) {
	user, err := r.getPlannedUser(ctx, planned)
	if err != nil {
		return false, err
	}
	return r.Client.Groups.Place(ctx, user, group)
}

// replaceUser moves a new user into the group, and then releases the user in state as a destroy would.
func (r *memberResource) replaceUser(ctx context.Context, req resource.UpdateRequest, diags *diag.Diagnostics, state *model, newUser access.User, group, plannedFallback access.Ref) error {
	oldUser, err := r.getPlannedUser(ctx, state.user())
	isOldUserGone := errors.Is(err, access.ErrGone)
	if err != nil && !isOldUserGone {
		return err
	}

	if _, err := r.Client.Groups.Place(ctx, newUser, group); err != nil {
		return err
	}
	if isOldUserGone {
		return nil
	}

	fallback := access.Ref{ID: base.IDOrZero(state.FallbackID), Name: base.GetLastSeen(ctx, req.Private).Name}
	if fallback.ID == 0 {
		// State has no fallback group straight after an import.
		fallback = plannedFallback
	}
	warning, err := r.Client.Groups.Release(ctx, oldUser, state.assignedGroup(ctx, req.Private), fallback)
	base.AddWarning(diags, warning)
	if err != nil {
		return errors.Join(err, access.Problemf("Both users may be in the group",
			"%q was moved into user group %d, but %q could not be moved to the fallback group. State still has %[3]q. Apply again to finish the change.",
			newUser.Username, group.ID, oldUser.Username))
	}
	return nil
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
