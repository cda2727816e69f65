package roles

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// ReadGrant refreshes a single grant. The argument inState is nil during an import.
// All grants of one role share a read, unless the same grant is read a second time.
func (s *Store) ReadGrant(ctx context.Context, id access.GrantID, inState *access.Grant) (access.GrantStatus, error) {
	read := s.sharedRead(id.Role).Get
	isRepeat := s.refreshedGrants.Swap(id, true)
	if isRepeat {
		read = s.sharedRead(id.Role).Fresh
	}
	record, err := read(ctx)
	if err != nil {
		return access.GrantStatus{}, err
	}

	known := access.Grants{}
	if inState != nil {
		known[id.Key] = *inState
	}
	return s.grantStatus(ctx, record, id.Key, known)
}

// CachedGrant reports whether a role has a permission, for a plan's warning.
// It avoids a request if the run has already listed or written the role.
func (s *Store) CachedGrant(ctx context.Context, id access.GrantID) (access.GrantStatus, error) {
	record, err := s.records.GetCached(ctx, id.Role)
	if err != nil || !record.IsComplete() {
		record, err = s.sharedRead(id.Role).Get(ctx)
	}
	if err != nil {
		return access.GrantStatus{}, err
	}
	return s.grantStatus(ctx, record, id.Key, nil)
}

// SharedName returns a role's name from the read that its single grants share, or "" if the role is gone.
func (s *Store) SharedName(ctx context.Context, role access.ID) (string, error) {
	record, err := s.sharedRead(role).Get(ctx)
	return record.GetName(), err
}

// sharedRead returns the read of one role. Its value is the zero record if the role is gone.
func (s *Store) sharedRead(role access.ID) *concurrent.CachedRead[api.Role] {
	return s.sharedReads.LoadOrStore(role, concurrent.NewCachedRead(func(ctx context.Context) (api.Role, error) {
		record, err := s.records.Refresh(ctx, role)
		if errors.Is(err, access.ErrGone) {
			return api.Role{}, nil
		}
		return record, err
	}))
}

func (s *Store) grantStatus(ctx context.Context, record api.Role, key access.Key, known access.Grants) (access.GrantStatus, error) {
	if record.ID == 0 {
		return access.GrantStatus{Presence: access.GrantAbsent}, nil
	}
	// A row that has lost all its flags is a revoked grant, so a blank row counts only if state is blank too.
	role, err := s.interpret(ctx, record, access.Role{Grants: known.Blanks()})
	if err != nil {
		return access.GrantStatus{}, err
	}
	return role.GrantStatus(key), nil
}
