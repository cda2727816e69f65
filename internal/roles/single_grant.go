package roles

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
)

// SingleGrant is one permission on one role, as a resource's state or plan has it.
type SingleGrant struct {
	access.GrantID
	// RoleName is the name under which the plan saw the role, or empty if that is not known.
	RoleName string
	Flags    access.Grant
}

func (g SingleGrant) asRole() access.Role {
	return access.Role{Grants: access.Grants{g.Key: g.Flags}}
}

// revokedStatus is the status of a grant that is revoked, but whose resource stays in state because of
// an error. Having no flags would read as granted for a permission without operations, so its flags
// are unknown instead, and the next refresh settles it.
func (g SingleGrant) revokedStatus() access.GrantStatus {
	if g.Flags.IsBlank() {
		return access.GrantStatus{Presence: access.GrantUnknown}
	}
	return access.GrantStatus{Presence: access.GrantPresent}
}

// GrantResult is how the write of a single grant ended.
type GrantResult struct {
	// GrantStatus is what state should record, even if there is also an error.
	access.GrantStatus
	// Warning lists what changed outside Terraform since the plan.
	Warning *access.Problem
	Err     error
}

// AddGrant adds the grant's flags to whatever the role already has for that permission.
func (s *Store) AddGrant(ctx context.Context, planned SingleGrant) GrantResult {
	if err := s.catalogue.Check(ctx, nil, planned.asRole().Grants); err != nil {
		return GrantResult{Err: err}
	}
	written := s.writeGrant(ctx, planned, addGrant, access.Role{}, planned.asRole())
	if errors.Is(written.err, access.ErrGone) {
		return roleNotFound(planned.Role)
	}
	if written.err == nil {
		return GrantResult{GrantStatus: written.planned}
	}

	// The failed resource will be destroyed by the next apply, so its state must not claim flags that
	// the role had from elsewhere.
	status := written.statusAfterFailure()
	status.Grant = status.Grant.Intersect(planned.Flags)
	hasArrived := status.Presence == access.GrantPresent && status.Grant == planned.Flags
	switch {
	case written.Outcome == collection.NotWritten:
		status = access.GrantStatus{Presence: access.GrantNotWritten}
	case written.Outcome == collection.Unknown && !hasArrived:
		status = access.GrantStatus{Presence: access.GrantUnknown}
	}
	return GrantResult{GrantStatus: status, Err: written.err}
}

// UpdateGrant changes the flags that differ between prior and planned, and no others.
func (s *Store) UpdateGrant(ctx context.Context, prior SingleGrant, planned access.Grant) GrantResult {
	after := access.Role{Grants: access.Grants{prior.Key: planned}}
	if err := s.catalogue.Check(ctx, prior.asRole().Grants, after.Grants); err != nil {
		return GrantResult{Err: err}
	}
	written := s.writeGrant(ctx, prior, updateGrant, prior.asRole(), after)
	if errors.Is(written.err, access.ErrGone) {
		return roleNotFound(prior.Role)
	}
	if written.err != nil {
		return GrantResult{GrantStatus: written.statusAfterFailure(), Err: written.err}
	}
	return GrantResult{GrantStatus: written.planned, Warning: written.driftWarning(prior.GrantID, after.Grants)}
}

// RevokeGrant revokes the grant's flags, except those that another resource has granted on the same
// role and permission during this run. It succeeds if the role no longer exists.
func (s *Store) RevokeGrant(ctx context.Context, prior SingleGrant) GrantResult {
	revoked := GrantResult{GrantStatus: access.GrantStatus{Presence: access.GrantAbsent}}
	if s.DeletedThisRun(prior.Role) {
		// The grant went with its role. If the ID exists, it belongs to a new role.
		return revoked
	}

	written := s.writeGrant(ctx, prior, revokeGrant, prior.asRole(), access.Role{})
	if errors.Is(written.err, access.ErrGone) {
		return revoked
	}
	if written.err != nil {
		status := written.statusAfterFailure()
		if status.Presence == access.GrantAbsent {
			status = prior.revokedStatus()
		}
		return GrantResult{GrantStatus: status, Err: written.err}
	}

	// What is left of the permission is no surprise if another resource has granted it.
	_, isGrantedByOthers := s.grantedThisRun.Load(prior.Role)[prior.Key]
	if !isGrantedByOthers {
		revoked.Warning = written.driftWarning(prior.GrantID, nil)
	}
	return revoked
}

// MoveGrant revokes the grant on its old role, and then adds it to the new one. The result's status
// is about the new role if isOnNewRole is true, and otherwise about the old one.
//
// State can hold only one role. In this order at most one of the two has the grant at any time, so
// wherever the move fails, state can name the role that a later apply must deal with.
func (s *Store) MoveGrant(ctx context.Context, prior, planned SingleGrant) (result GrantResult, isOnNewRole bool) {
	// A grant that cannot be added for a reason that is known now should stay where it is.
	if err := s.catalogue.Check(ctx, nil, planned.asRole().Grants); err != nil {
		return GrantResult{Err: err}, false
	}
	if err := s.records.Require(ctx, planned.Role); err != nil {
		return GrantResult{Err: access.WithField(err, access.FieldRoleID)}, false
	}

	revoked := s.RevokeGrant(ctx, prior)
	if revoked.Err != nil {
		return revoked, false
	}

	added := s.AddGrant(ctx, planned)
	if added.MayExist() {
		return added, true
	}

	onNeither := access.Problemf("Permission on neither role",
		"%q was revoked on role %d, but could not be granted on role %d. Apply again to finish the change.", prior.Key, prior.Role, planned.Role)
	return GrantResult{GrantStatus: prior.revokedStatus(), Err: errors.Join(added.Err, onNeither)}, false
}

func roleNotFound(id access.ID) GrantResult {
	return GrantResult{Err: access.RoleKind.NotFound(id).OnField(access.FieldRoleID)}
}

// grantWrite is the result of writing a single grant.
type grantWrite struct {
	write
	priorFlags access.Grant
	planned    access.GrantStatus
	// stored is what the server held afterwards. Its presence is GrantNotWritten if that is not known.
	stored access.GrantStatus
}

func (s *Store) writeGrant(ctx context.Context, grant SingleGrant, kind editKind, before, after access.Role) grantWrite {
	result := s.writeRoleShared(ctx, grant.GrantID, edit{
		kind:   kind,
		change: access.DiffRoles(before, after),
		name:   collection.PlannedName{Prior: grant.RoleName},
		prior:  before,
	})

	written := grantWrite{write: result, priorFlags: before.Grants[grant.Key], planned: after.GrantStatus(grant.Key)}
	written.planned.RoleName = result.Record.GetName()

	expected := before
	if result.Outcome >= collection.Accepted {
		expected = after
	}
	if result.Record.ID != 0 {
		// If the record cannot be interpreted, the stored status stays unknown.
		written.stored, _ = s.grantStatus(ctx, result.Record, grant.Key, expected.Grants)
	}
	return written
}

// statusAfterFailure returns what state should record. It never shows less than the server may be granting.
func (w grantWrite) statusAfterFailure() access.GrantStatus {
	switch {
	case w.Outcome >= collection.Accepted && w.stored.Presence == access.GrantNotWritten:
		return access.GrantStatus{Presence: access.GrantPresent, Grant: w.priorFlags.Union(w.planned.Grant)}
	case w.Outcome == collection.Unknown && w.stored.Presence != access.GrantPresent:
		// A write that got no answer may still take effect, whatever a read has shown since.
		return access.GrantStatus{Presence: access.GrantUnknown}
	default:
		return w.stored
	}
}

func (w grantWrite) driftWarning(id access.GrantID, planned access.Grants) *access.Problem {
	stored := access.Grants{}
	if w.stored.Presence == access.GrantPresent {
		stored[id.Key] = w.stored.Grant
	}
	differences := access.RoleDrift(access.Role{Grants: planned}, access.Role{Grants: stored})
	return access.RoleKind.DriftWarning(id.Role, differences)
}
