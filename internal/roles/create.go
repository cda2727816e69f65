package roles

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Create creates a role and verifies it. If the result has an ID, the role exists and belongs in
// state, even if there is also an error.
func (s *Store) Create(ctx context.Context, planned access.Role) (access.Role, error) {
	if err := s.validate(ctx, nil, planned); err != nil {
		return access.Role{}, err
	}
	rows, err := s.rowsFor(ctx, api.Role{}, planned.Grants)
	if err != nil {
		return access.Role{}, err
	}

	created, createErr := s.records.Create(ctx, collection.CreateRequest[api.Role]{
		Name: planned.Name,
		Body: api.RoleBody{Name: planned.Name, Description: planned.Description, Rows: rows},
		Matches: func(ctx context.Context, record api.Role) (bool, error) {
			stored, err := s.interpret(ctx, record, planned)
			stored.Name = planned.Name
			return err == nil && access.VerifyRole(planned, stored) == nil, err
		},
	})
	if created.Record.ID == 0 {
		return access.Role{}, createErr
	}

	ctx, cancel := s.records.WithGrace(ctx)
	defer cancel()
	planned.ID = created.Record.ID
	stored, err := s.verifyCreate(ctx, created, planned)
	return stored, errors.Join(createErr, err)
}

func (s *Store) verifyCreate(ctx context.Context, created collection.Created[api.Role], planned access.Role) (access.Role, error) {
	unverified := access.Role{ID: planned.ID, Name: planned.Name, Description: planned.Description}

	// A record without rows is believable only in the server's reply, and only if no rows were sent.
	record := created.Record
	isEmptyAsPlanned := !created.IsFromList && record.Rows != nil && len(planned.Grants) == 0
	if !record.HasDetails() && !isEmptyAsPlanned {
		var err error
		record, err = s.records.Read(ctx, planned.ID)
		if err != nil {
			return unverified, s.records.NotVerified(planned.ID, err)
		}
	}
	stored, err := s.interpret(ctx, record, planned)
	if err != nil {
		return unverified, s.records.NotVerified(planned.ID, err)
	}
	s.changedThisRun.Store(planned.ID, access.DiffGrants(nil, stored.Grants.Blanks()))
	s.records.RecordVerified(record)

	// A server may give every new role some permissions by itself. The plan did not show those.
	extras := record.FlaggedGrants()
	for key := range planned.Grants {
		delete(extras, key)
	}
	if len(extras) > 0 {
		result := s.writeRole(ctx, planned.ID, edit{kind: revokeExtras, change: access.DiffGrants(extras, nil)})
		afterRevocation, known := s.resultingRole(ctx, result, planned)
		if known {
			stored = afterRevocation
		}
		if result.err != nil {
			return stored, result.err
		}
	}
	return stored, access.VerifyRole(planned, stored)
}
