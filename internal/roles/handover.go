package roles

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/once"
)

const summaryAlreadyGranted = "Permission already granted"

// handovers lets one resource take a grant over from another in the same run, as after a new
// label without a moved block. Terraform runs the create and the destroy in any order.
type handovers struct {
	grantLocks once.Locks[access.GrantID]
	heirs      once.Map[access.GrantID, heir]
	// leaving has the flags of the grants whose resources are giving them up.
	leaving once.Map[access.GrantID, *access.Grant]
}

// heir is how far a resource that wants a grant has come.
type heir int

const (
	noHeir heir = iota
	heirWaits
	heirOwns
	heirGaveUp
)

// AddGrant refuses a permission that the role holds already, unless another resource of this run gives it up.
func (s *Store) AddGrant(ctx context.Context, id access.GrantID, plan access.Grant) GrantResult {
	result := s.locked(ctx, id, func() GrantResult {
		result := s.setGrant(ctx, id, "", nil, &plan)
		if result.Err == nil {
			s.heirs.Store(id, heirOwns)
		} else if isAlreadyGranted(result.Err) && s.heirs.Load(id) == noHeir {
			s.heirs.Store(id, heirWaits)
		}
		return result
	})
	if !isAlreadyGranted(result.Err) {
		return result
	}
	s.client.AwaitRun(ctx, func() bool { return s.leaving.Load(id) != nil || s.heirs.Load(id) != heirWaits })
	// After Ctrl-C too: a grant that was handed over must end in some resource's state.
	return s.locked(context.WithoutCancel(ctx), id, func() GrantResult {
		left := s.leaving.Load(id)
		if s.heirs.Load(id) != heirWaits {
			return result
		}
		if left == nil {
			s.heirs.Store(id, heirGaveUp)
			return result
		}
		s.heirs.Store(id, heirOwns)
		taken := s.setGrant(ctx, id, "", left, &plan)
		if taken.Status == access.Untouched {
			taken.Holding = access.Holding{Status: access.Held, Grant: *left}
		}
		return taken
	})
}

// RevokeGrant succeeds if the role is gone. It leaves a grant that another resource of this run wants.
func (s *Store) RevokeGrant(ctx context.Context, prior Granted) GrantResult {
	return s.locked(ctx, prior.GrantID, func() GrantResult {
		switch heir := s.heirs.Load(prior.GrantID); {
		case s.WasDeleted(prior.Role):
		case heir == noHeir:
			return s.setGrant(ctx, prior.GrantID, prior.RoleName, &prior.Grant, nil)
		case heir == heirGaveUp:
			return GrantResult{Err: access.Problemf("Permission not revoked",
				"Another resource of this run wants %q on role %d, and failed because the role still held it, so it was not revoked. "+
					"If the resource only has a new label, add a moved block.", prior.Key, prior.Role)}
		default:
			if err := s.records.Confirm(ctx, access.Target{ID: prior.Role, Name: prior.RoleName}); err != nil {
				return GrantResult{Err: err}
			}
			s.leaving.Store(prior.GrantID, &prior.Grant)
		}
		return GrantResult{Holding: access.Holding{Status: access.Absent}}
	})
}

// MoveGrant grants on the new role, and then revokes on the old. The holding is the new role's.
func (s *Store) MoveGrant(ctx context.Context, prior Granted, to access.ID, plan access.Grant) GrantResult {
	if !s.WasDeleted(prior.Role) {
		if err := s.records.Confirm(ctx, access.Target{ID: prior.Role, Name: prior.RoleName}); err != nil {
			return GrantResult{Err: err}
		}
		s.leaving.Store(prior.GrantID, &prior.Grant)
	}
	result := s.AddGrant(ctx, access.GrantID{Role: to, Key: prior.Key}, plan)
	if result.Status != access.Held && result.Status != access.Uncertain {
		return result
	}
	cause := result.Err
	if cause == nil {
		cause = s.RevokeGrant(ctx, prior).Err
	}
	if cause != nil && !s.WasDeleted(prior.Role) {
		result.Err = errors.Join(cause, access.Problemf("Permission left on the old role",
			"State now follows role %d, but role %d may still hold %q. Revoke it in the web interface, or import it and destroy it:\n\n%s",
			to, prior.Role, prior.Key, access.ImportBlock(access.GrantResource, prior.String())))
	}
	return result
}

func (s *Store) locked(ctx context.Context, id access.GrantID, do func() GrantResult) GrantResult {
	unlock, err := s.grantLocks.Lock(ctx, id)
	if err != nil {
		return GrantResult{Err: err}
	}
	defer unlock()
	return do()
}

// alreadyGranted keeps a destroy from ever revoking what someone else gave.
func alreadyGranted(role access.Role, key access.Key) error {
	return access.Problemf(summaryAlreadyGranted,
		"Role %d (%q) already holds %q. This resource did not grant that, and so must not revoke it on destroy. "+
			"If the resource only has a new label, add a moved block. Otherwise take the grant over by importing it:\n\n%s",
		role.ID, role.Name, key, access.ImportBlock(access.GrantResource, access.GrantID{Role: role.ID, Key: key}.String())).OnKey(key)
}

func isAlreadyGranted(err error) bool {
	problem, ok := errors.AsType[*access.Problem](err)
	return ok && problem.Summary == summaryAlreadyGranted
}
