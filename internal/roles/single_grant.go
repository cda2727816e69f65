package roles

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/once"
)

// ReadGrant returns what the role holds. Known is nil for a grant that is being imported.
// The grants of one role share a read, unless one of them asks a second time.
func (s *Store) ReadGrant(ctx context.Context, id access.GrantID, known *access.Grant) (access.Holding, error) {
	shared := s.refreshes.LoadOrStore(id.Role, once.NewRead(func(ctx context.Context) (api.Role, error) {
		record, err := s.records.Refresh(ctx, id.Role, api.Role.HasContents)
		if errors.Is(err, access.ErrGone) {
			return api.Role{}, nil
		}
		return record, err
	}))
	read := shared.Get
	if s.refreshed.Store(id, true) {
		read = shared.Fresh
	}
	record, err := read(ctx)
	if err != nil {
		return access.Holding{}, err
	}
	if record.ID == 0 {
		return access.Holding{Status: access.Absent}, nil
	}
	return s.holding(ctx, record, id.Key, known)
}

func (s *Store) holding(ctx context.Context, record api.Role, key access.Key, known *access.Grant) (access.Holding, error) {
	// A row that has lost all its flags is a revoked grant, so only a blank one is expected to be blank.
	role, err := s.interpret(ctx, record, access.Role{Grants: only(key, known).Blanks()})
	if err != nil {
		return access.Holding{}, err
	}
	holding := role.Holding(key)
	holding.RoleName = role.Name
	return holding, nil
}

func only(key access.Key, grant *access.Grant) access.Grants {
	if grant == nil {
		return access.Grants{}
	}
	return access.Grants{key: *grant}
}

// Granted is a single grant as its state has it. The role's name is empty where state has recorded none.
type Granted struct {
	access.GrantID
	RoleName string
	Grant    access.Grant
}

// GrantResult is how a write of a single grant ended. The holding belongs in state, even beside
// an error; the warning names what has changed outside Terraform since the plan.
type GrantResult struct {
	access.Holding
	Warning *access.Problem
	Err     error
}

// ChangeGrant changes one permission flag by flag.
func (s *Store) ChangeGrant(ctx context.Context, prior Granted, plan access.Grant) GrantResult {
	return s.setGrant(ctx, prior.GrantID, prior.RoleName, &prior.Grant, &plan)
}

// setGrant adds the grant for a nil prior, unless the role holds it already, and revokes it for a nil plan.
func (s *Store) setGrant(ctx context.Context, id access.GrantID, roleName string, prior, plan *access.Grant) GrantResult {
	before, after := access.Role{Grants: only(id.Key, prior)}, access.Role{Grants: only(id.Key, plan)}
	if err := s.catalogue.Check(ctx, before.Grants, after.Grants); err != nil {
		return GrantResult{Err: err}
	}
	c := change{Change: access.Diff(before, after), known: before.Grants}
	if prior == nil {
		c.fresh = id.Key
	}
	result := s.submit(ctx, id.Role, c, func(record api.Role) bool {
		return prior == nil || flagsOf(record)[id.Key] == *prior
	}, roleName)
	if errors.Is(result.Err, access.ErrGone) && plan == nil {
		return GrantResult{Holding: access.Holding{Status: access.Absent}}
	}
	if errors.Is(result.Err, access.ErrGone) {
		return GrantResult{Err: access.RoleKind.NotFound(id.Role).On(access.FieldRoleID)}
	}

	known := prior
	if result.Outcome >= collection.Accepted {
		known = plan
	}
	var held access.Holding
	if result.Record.ID != 0 {
		held, _ = s.holding(ctx, result.Record, id.Key, known) // a failure leaves it Untouched
	}
	switch {
	case result.Err == nil:
		now, planned := access.Role{}, after.Holding(id.Key)
		if planned.RoleName = held.RoleName; held.Status == access.Held {
			now.Grants = only(id.Key, &held.Grant)
		}
		return GrantResult{Holding: planned, Warning: access.RoleKind.LeftAlone(id.Role, access.Drift(after, now))}
	case held.Status == access.Untouched && result.Outcome >= collection.Accepted:
		held = access.Holding{Status: access.Held, Grant: before.Grants[id.Key].Union(after.Grants[id.Key])}
	// A write without an answer may still land, whatever a read has shown since.
	case result.Outcome == collection.Unknown && held.Status != access.Held:
		held = access.Holding{Status: access.Uncertain}
	}
	return GrantResult{Holding: held, Err: result.Err}
}
