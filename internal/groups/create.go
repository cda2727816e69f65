package groups

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Create creates a group without members, and verifies it. The properties are part of the same
// request, so the group never exists without its restrictions.
//
// If the result has an ID, the group exists and belongs in state, even if there is also an error.
func (s *Store) Create(ctx context.Context, planned access.Group) (access.Group, error) {
	entries, propertiesErr := s.entriesFor(ctx, nil, planned.Properties)
	err := errors.Join(access.GroupKind.ValidateName(planned.Name), s.requireRole(ctx, planned.RoleID), propertiesErr)
	if err != nil {
		return access.Group{}, err
	}

	body := api.NewGroupBody(planned.Name, planned.RoleID)
	body.OtherFields[api.GroupProperties] = api.EncodeProperties(entries)
	created, createErr := s.records.Create(ctx, collection.CreateRequest[api.Group]{
		Name: planned.Name,
		Body: body,
		Matches: func(ctx context.Context, record api.Group) (bool, error) {
			members, err := s.membersOf(ctx, record)
			stored := toGroup(record, planned)
			stored.Name = planned.Name
			hasOnlyPlannedProperties := len(stored.Properties) == len(planned.Properties)
			return len(members) == 0 && hasOnlyPlannedProperties && verifyWhole(planned, stored) == nil, err
		},
	})
	record := created.Record
	if record.ID == 0 {
		return access.Group{}, createErr
	}
	planned.ID = record.ID
	ctx, cancel := s.records.WithGrace(ctx)
	defer cancel()

	// A reply may only echo the request, which does not prove that a restriction was stored.
	if len(planned.Properties) > 0 || verifyWhole(planned, toGroup(record, planned)) != nil {
		record, err = s.records.Read(ctx, planned.ID)
		if err != nil {
			planned.Properties = nil
			return planned, errors.Join(createErr, s.records.NotVerified(planned.ID, err))
		}
	}

	// Data sources use the cached record, and they need the role's name, which a reply may lack.
	if record.RoleName != "" {
		s.records.RecordVerified(record)
	}

	stored := toGroup(record, planned)
	err = errors.Join(createErr, verifyWhole(planned, stored))
	if err != nil {
		return stored, err
	}
	// State must equal the plan. If the server added a property, the next refresh shows it.
	stored.Properties = planned.Properties
	return stored, nil
}

func verifyWhole(planned, stored access.Group) error {
	return access.DiffGroups(access.Group{}, planned).Verify(stored)
}
