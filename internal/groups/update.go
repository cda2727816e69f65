package groups

import (
	"context"
	"errors"
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Update makes the change from prior to planned, and no other. If planned.Properties is nil,
// the properties are left alone.
//
// If the returned group has an ID, it belongs in state, even if there is also an error.
// The warning lists what changed outside Terraform since the plan.
func (s *Store) Update(ctx context.Context, prior, planned access.Group) (state access.Group, warning *access.Problem, err error) {
	planned.ID = prior.ID
	groupChange := access.DiffGroups(prior, planned)
	if groupChange.RoleID != 0 {
		if err := s.requireRole(ctx, groupChange.RoleID); err != nil {
			return access.Group{}, nil, err
		}
	}
	if groupChange.Name != "" {
		release, err := s.records.ClaimName(ctx, planned.Name, prior.ID)
		if err != nil {
			return access.Group{}, nil, err
		}
		defer release()
	}

	result := s.writer.Submit(ctx, prior.ID, collection.Edit[*change]{
		Change: &change{groupChange: groupChange, prior: prior},
		Names:  []string{prior.Name, planned.Name},
	})
	stored := toGroup(result.Record, planned)
	if result.Err == nil {
		return planned, access.GroupKind.DriftWarning(prior.ID, access.GroupDrift(planned, stored)), nil
	}

	isUnverified := stored.ID == 0 && result.Outcome >= collection.Accepted && !errors.Is(result.Err, access.ErrGone)
	if isUnverified {
		// State must not show a restriction that nobody has seen, so it leaves out those that changed.
		planned.Properties = maps.Clone(prior.Properties)
		for name := range groupChange.Properties {
			delete(planned.Properties, name)
		}
		return planned, nil, result.Err
	}
	return stored, nil, result.Err
}
