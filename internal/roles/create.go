package roles

import (
	"cmp"
	"context"
	"errors"
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Create makes a role and verifies it. If the result has an ID the role exists, even beside an error.
func (s *Store) Create(ctx context.Context, want access.Role) (access.Role, error) {
	if err := s.check(ctx, nil, want); err != nil {
		return access.Role{}, err
	}
	rows, err := s.rowsFor(ctx, api.Role{}, want.Grants)
	if err != nil {
		return access.Role{}, err
	}
	created, createErr := s.records.Create(ctx, collection.Draft[api.Role]{
		Name: want.Name, Body: api.RoleWrite{Name: want.Name, Description: want.Description, Rows: rows},
		Matches: func(ctx context.Context, record api.Role) (bool, error) {
			held, err := s.interpret(ctx, record, want)
			held.Name = want.Name
			return err == nil && access.Differences(want, held) == nil, err
		},
	})
	record := created.Record
	if want.ID = access.ID(record.ID); want.ID == 0 {
		return access.Role{}, createErr
	}

	// No rows are proof only in a reply, and only if none were sent.
	if !record.HasContents() && (created.IsListed || record.Rows == nil || len(rows) > 0) {
		record, err = s.records.Read(ctx, want.ID)
	}
	var held access.Role
	if err == nil {
		held, err = s.interpret(ctx, record, want)
	}
	if err != nil {
		want.Grants = nil
		return want, errors.Join(createErr, s.records.NotVerified(want.ID, err))
	}
	s.written.Store(want.ID, access.Diff(access.Role{}, access.Role{Grants: held.Grants.Blanks()}))
	s.records.Remember(record)

	added := flagsOf(record)
	maps.DeleteFunc(added, func(key access.Key, _ access.Grant) bool { _, isWanted := want.Grants[key]; return isWanted })
	if len(added) > 0 {
		revoked := s.submit(ctx, want.ID, change{Change: access.Diff(access.Role{Grants: added}, access.Role{})}, nil)
		if now, readErr := s.interpret(ctx, revoked.Record, want); readErr == nil && now.ID != 0 {
			held = now
		}
		err = revoked.Err
	}
	return held, errors.Join(createErr, cmp.Or(err, access.Differences(want, held)))
}
