package groups

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Place moves a user into a group. It reports whether they are there or may be, even beside an error.
func (s *Store) Place(ctx context.Context, user access.User, group access.ID) (mayBeThere bool, err error) {
	unlock, err := s.userLocks.Lock(ctx, user.ID)
	if err != nil {
		return false, err
	}
	defer unlock()
	s.placed.Store(user.ID, true)
	result := s.join(ctx, change{joiner: user}, access.Target{ID: group}, access.FieldGroupID)
	mayBeThere = result.Err == nil || s.moved.Load(user.ID).to == group || result.Outcome == collection.Unknown && result.Record.ID == 0
	s.placed.Store(user.ID, mayBeThere)
	return mayBeThere, result.Err
}

// Release moves a user from a group to the fallback. It leaves one alone who is no longer there, or whom another resource has placed.
func (s *Store) Release(ctx context.Context, user access.User, from access.ID, fallback access.Target) error {
	unlock, err := s.userLocks.Lock(ctx, user.ID)
	if err != nil {
		return err
	}
	defer unlock()
	if s.placed.Load(user.ID) || from == fallback.ID || from == 0 {
		return nil
	}
	result := s.join(ctx, change{joiner: user, onlyFrom: from}, fallback, access.FieldFallbackID)
	if problem, ok := errors.AsType[*access.Problem](result.Err); ok && problem.Field == access.FieldFallbackID && user.Group != from {
		return nil // a user who has left needs no fallback
	}
	return result.Err
}

func (s *Store) join(ctx context.Context, c change, group access.Target, field access.Field) result {
	result := s.writer.Submit(ctx, group.ID, &edit{Change: c, Names: []string{group.Name}, Concerns: func(problem *access.Problem) bool {
		return problem.Field == access.FieldUsername && problem.Flag == c.joiner.ID.String()
	}})
	if errors.Is(result.Err, access.ErrGone) {
		result.Err = access.GroupKind.NotFound(group.ID).On(field)
	}
	return result
}
