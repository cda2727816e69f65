package roles

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Update makes the change from prior to planned, and no other.
//
// If the returned role has an ID, it belongs in state, even if there is also an error.
// The warning lists what changed outside Terraform since the plan.
func (s *Store) Update(ctx context.Context, prior, planned access.Role) (state access.Role, warning *access.Problem, err error) {
	planned.ID = prior.ID
	if err := s.validate(ctx, prior.Grants, planned); err != nil {
		return access.Role{}, nil, err
	}
	if planned.Name != prior.Name {
		release, err := s.records.ClaimName(ctx, planned.Name, prior.ID)
		if err != nil {
			return access.Role{}, nil, err
		}
		defer release()
	}

	result := s.writeRole(ctx, prior.ID, edit{
		kind:   updateRole,
		change: access.DiffRoles(prior, planned),
		name:   collection.PlannedName{Prior: prior.Name, New: planned.Name},
		prior:  prior,
	})

	expected := prior
	if result.Outcome >= collection.Accepted {
		expected = planned
	}
	stored, known := s.resultingRole(ctx, result, expected)

	switch {
	case result.err == nil && known:
		return planned, s.driftWarning(planned, stored), nil
	case result.err == nil:
		// The write is verified. The next refresh will show anything else that has changed.
		return planned, nil, nil
	case !known && mayHaveTakenEffect(result):
		// State must never show less access than the server may be granting.
		expected.Grants = prior.Grants.Union(planned.Grants)
		return expected, nil, result.err
	default:
		return stored, nil, result.err
	}
}

// resultingRole returns the role that the server held after a write, if that is known.
func (s *Store) resultingRole(ctx context.Context, result write, expected access.Role) (role access.Role, known bool) {
	if result.Record.ID == 0 {
		return access.Role{}, false
	}
	role, err := s.interpret(ctx, result.Record, expected)
	return role, err == nil
}

func mayHaveTakenEffect(result write) bool {
	return result.Outcome >= collection.Unknown && !errors.Is(result.err, access.ErrGone)
}

// driftWarning reports how the stored role differs from the plan. It leaves out what this run's
// single grants have changed, because the plan showed that too, under their own addresses.
func (s *Store) driftWarning(planned, stored access.Role) *access.Problem {
	withSingleGrants := s.changedThisRun.Load(planned.ID).ApplyTo(planned)
	unexplained := access.RoleDrift(withSingleGrants, stored)
	differences := slices.DeleteFunc(access.RoleDrift(planned, stored), func(difference string) bool {
		return !slices.Contains(unexplained, difference)
	})
	return access.RoleKind.DriftWarning(planned.ID, differences)
}
