package groups

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Place moves a user into a group. If the group has a name, the write checks it.
// Place reports whether the user is in the group or may be, even if there is also an error.
func (s *Store) Place(ctx context.Context, user access.User, group access.Ref) (mayBeThere bool, err error) {
	unlock, err := s.moves.perUser.Lock(ctx, user.ID)
	if err != nil {
		return false, err
	}
	defer unlock()

	result := s.join(ctx, &change{joiner: user}, group)
	isUnknown := result.Outcome == collection.Unknown && result.Record.ID == 0
	mayBeThere = result.Err == nil || isUnknown || s.moves.finished.Load(user.ID).to == group.ID
	s.moves.placed.Store(user.ID, mayBeThere)
	return mayBeThere, groupError(result.Err, group.ID, access.FieldGroupID)
}

// Keep is for a member resource whose user is already in its group, such as one that was just imported.
//
// Another resource of this run may be giving the same user up. If it has not done so yet, Keep stops
// it from moving them. If it has, Keep moves them back. Otherwise Keep sends nothing.
func (s *Store) Keep(ctx context.Context, user access.User, group access.ID) error {
	unlock, err := s.moves.perUser.Lock(ctx, user.ID)
	if err != nil {
		return err
	}
	defer unlock()

	s.moves.placed.Store(user.ID, true)
	if !s.moves.started.Load(user.ID) {
		return nil
	}
	result := s.join(ctx, &change{joiner: user}, access.Ref{ID: group})
	return groupError(result.Err, group, access.FieldGroupID)
}

// Release moves a user from their assigned group to the fallback group.
//
// It does nothing if another resource of this run has placed the user. If someone else has moved
// the user out of the assigned group, it leaves them where they are, and returns a warning.
func (s *Store) Release(ctx context.Context, user access.User, assigned access.ID, fallback access.Ref) (warning *access.Problem, err error) {
	unlock, err := s.moves.perUser.Lock(ctx, user.ID)
	if err != nil {
		return nil, err
	}
	defer unlock()

	if s.moves.placed.Load(user.ID) || assigned == 0 {
		return nil, nil
	}
	if assigned == fallback.ID {
		return s.LeftInPlaceWarning(ctx, user, assigned), nil
	}

	c := &change{joiner: user, onlyFrom: assigned}
	s.moves.released.Store(user.ID, user.Username)
	result := s.join(ctx, c, fallback)

	// A user who has left needs no fallback, so it does not matter if that group is gone.
	hasLeft := c.wasSkipped || errors.Is(result.Err, access.ErrGone) && user.Group != assigned
	if !hasLeft {
		return nil, groupError(result.Err, fallback.ID, access.FieldFallbackID)
	}
	if user.Group == assigned {
		// The user was moved after this run listed the users. If the list fails, the warning names no group.
		list, _ := s.users.Fresh(ctx)
		user.Group = list.byID[user.ID].Group
	}
	return s.leftInPlace(ctx, user), nil
}

// LeftInPlaceWarning returns a warning if the user is no longer in the assigned group, so that
// destroying their member resource will not move them. Otherwise it returns nil.
func (s *Store) LeftInPlaceWarning(ctx context.Context, user access.User, assigned access.ID) *access.Problem {
	if assigned == 0 || user.Group == assigned {
		return nil
	}
	return s.leftInPlace(ctx, user)
}

func (s *Store) leftInPlace(ctx context.Context, user access.User) *access.Problem {
	where := "a user group that the provider cannot identify"
	if user.Group != 0 {
		name, _ := s.records.CachedName(ctx, user.Group) // The ID alone still identifies the group.
		where = fmt.Sprintf("user group %q (ID %d)", name, user.Group)
	}
	// The summary has the username, because Terraform shows only one of several warnings with the same summary.
	return access.Problemf(fmt.Sprintf("User %q is not moved to the fallback group", user.Username),
		"Someone moved %q outside Terraform, to %s. Terraform no longer manages this user and leaves them there, with that group's role. "+
			"If they should not have that access, move them in the web interface.", user.Username, where)
}

func (s *Store) join(ctx context.Context, c *change, group access.Ref) collection.Result[api.Group] {
	s.moves.started.Store(c.joiner.ID, true)
	return s.writer.Submit(ctx, group.ID, collection.Edit[*change]{Change: c, Names: []string{group.Name}})
}

// groupError reports a missing group at the attribute that refers to it.
func groupError(err error, group access.ID, field access.Field) error {
	if errors.Is(err, access.ErrGone) {
		return access.GroupKind.NotFound(group).OnField(field)
	}
	return err
}
