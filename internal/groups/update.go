package groups

import (
	"context"
	"errors"
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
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

	if err := s.writeLock.Acquire(ctx, 1); err != nil {
		return access.Group{}, nil, err
	}
	defer s.writeLock.Release(1)
	result, err := s.records.Update(ctx, prior.ID, &groupUpdate{groupWrite: groupWrite{store: s, change: groupChange}, prior: prior})

	stored := toGroup(result.Record, planned)
	if err == nil {
		return planned, access.GroupKind.DriftWarning(prior.ID, access.GroupDrift(planned, stored)), nil
	}
	if stored.ID != 0 || result.Outcome == collection.NotWritten || errors.Is(err, access.ErrGone) {
		return stored, nil, err
	}

	// No read shows what the write did. State follows the plan if the server accepted it. It must not
	// show a restriction that nobody has seen, so it leaves out those that were to change.
	state = prior
	if result.Outcome >= collection.Accepted {
		state = planned
	}
	state.Properties = maps.Clone(prior.Properties)
	for name := range groupChange.Properties {
		delete(state.Properties, name)
	}
	return state, nil, err
}

// groupUpdate is the update of a group's resource. It implements collection.Change.
type groupUpdate struct {
	groupWrite
	prior access.Group
}

func (u *groupUpdate) PlannedNames() []collection.PlannedName {
	return []collection.PlannedName{{Prior: u.prior.Name, New: u.change.Name}}
}

func (u *groupUpdate) MatchesPriorState(record api.Group) bool {
	return len(access.GroupDrift(u.prior, toGroup(record, u.prior))) == 0
}

func (u *groupUpdate) Prepare(ctx context.Context, record api.Group, explicitRemovals bool) (collection.Request, error) {
	if err := u.begin(ctx, record, explicitRemovals); err != nil {
		return collection.Request{}, err
	}
	isDoneAlready := u.change.Verify(toGroup(record, access.Group{})) == nil
	if isDoneAlready {
		return collection.Request{}, nil
	}
	return u.request(ctx, record, nil)
}

func (u *groupUpdate) Verify(ctx context.Context, record api.Group) (collection.VerifyResult, error) {
	result, _, err := u.compare(ctx, record)
	return result, err
}
