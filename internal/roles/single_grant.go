package roles

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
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
	write := s.writeGrant(ctx, planned, addGrant, access.Role{}, planned.asRole())
	if errors.Is(write.Err, access.ErrGone) {
		return roleNotFound(planned.Role)
	}
	if write.Err == nil {
		return GrantResult{GrantStatus: write.planned}
	}

	// The failed resource will be destroyed by the next apply, so its state must not claim flags that
	// the role had from elsewhere.
	status := write.statusAfterFailure()
	status.Grant = status.Grant.Intersect(planned.Flags)
	hasArrived := status.Presence == access.GrantPresent && status.Grant == planned.Flags
	switch {
	case write.Outcome == collection.NotSent, write.Outcome == collection.Refused && !hasArrived:
		status = access.GrantStatus{Presence: access.GrantNotWritten}
	case write.Outcome == collection.Unknown && !hasArrived:
		status = access.GrantStatus{Presence: access.GrantUnknown}
	}
	return GrantResult{GrantStatus: status, Err: write.Err}
}

// UpdateGrant changes the flags that differ between prior and planned, and no others.
func (s *Store) UpdateGrant(ctx context.Context, prior SingleGrant, planned access.Grant) GrantResult {
	after := access.Role{Grants: access.Grants{prior.Key: planned}}
	if err := s.catalogue.Check(ctx, prior.asRole().Grants, after.Grants); err != nil {
		return GrantResult{Err: err}
	}
	write := s.writeGrant(ctx, prior, updateGrant, prior.asRole(), after)
	if errors.Is(write.Err, access.ErrGone) {
		return roleNotFound(prior.Role)
	}
	if write.Err != nil {
		return GrantResult{GrantStatus: write.statusAfterFailure(), Err: write.Err}
	}
	return GrantResult{GrantStatus: write.planned, Warning: write.driftWarning(prior.GrantID, after.Grants)}
}

// RevokeGrant revokes the grant's flags, except those that another resource has granted on the same
// role and permission during this run. It succeeds if the role no longer exists.
func (s *Store) RevokeGrant(ctx context.Context, prior SingleGrant) GrantResult {
	revoked := GrantResult{GrantStatus: access.GrantStatus{Presence: access.GrantAbsent}}
	if s.WasDeleted(prior.Role) {
		// The grant went with its role. If the ID exists, it belongs to a new role.
		return revoked
	}

	write := s.writeGrant(ctx, prior, revokeGrant, prior.asRole(), access.Role{})
	if errors.Is(write.Err, access.ErrGone) {
		return revoked
	}
	if write.Err != nil {
		return GrantResult{GrantStatus: write.statusAfterFailure(), Err: write.Err}
	}

	// What is left of the permission is no surprise if another resource has granted it.
	_, isGrantedByOthers := s.grantedThisRun.Load(prior.Role)[prior.Key]
	if !isGrantedByOthers {
		revoked.Warning = write.driftWarning(prior.GrantID, nil)
	}
	return revoked
}

// MoveGrant adds the grant to its new role, and then revokes it on the old one.
// The result's status is that of the new role.
func (s *Store) MoveGrant(ctx context.Context, prior, planned SingleGrant) GrantResult {
	// If the old role shows that this is the wrong server, nothing must be granted there either.
	if !s.WasDeleted(prior.Role) {
		err := s.records.CheckIsPlannedRecord(ctx, access.Ref{ID: prior.Role, Name: prior.RoleName})
		if err != nil {
			return GrantResult{Err: err}
		}
	}

	result := s.AddGrant(ctx, planned)
	if !result.MayExist() {
		return result
	}

	err := result.Err
	if err == nil {
		err = s.RevokeGrant(ctx, prior).Err
	}
	if err != nil && !s.WasDeleted(prior.Role) {
		result.Err = errors.Join(err, access.Problemf("Permission left on the old role",
			"State now follows role %d, but role %d may still have %q. Revoke it in the web interface, or import it and destroy it:\n\n%s",
			planned.Role, prior.Role, prior.Key, access.ImportBlock(access.GrantResource, prior.String())))
	}
	return result
}

func roleNotFound(id access.ID) GrantResult {
	return GrantResult{Err: access.RoleKind.NotFound(id).OnField(access.FieldRoleID)}
}

// grantWrite is the result of writing a single grant.
type grantWrite struct {
	collection.Result[api.Role]
	priorFlags access.Grant
	planned    access.GrantStatus
	// stored is what the server held afterwards. Its presence is GrantNotWritten if that is not known.
	stored access.GrantStatus
}

func (s *Store) writeGrant(ctx context.Context, grant SingleGrant, kind changeKind, before, after access.Role) grantWrite {
	result := s.writer.Submit(ctx, grant.Role, collection.Edit[change]{
		Change: change{kind: kind, roleChange: access.DiffRoles(before, after), prior: before},
		Names:  []string{grant.RoleName},
	})

	write := grantWrite{Result: result, priorFlags: before.Grants[grant.Key], planned: after.GrantStatus(grant.Key)}
	write.planned.RoleName = result.Record.GetName()

	expected := before
	if result.Outcome >= collection.Accepted {
		expected = after
	}
	if result.Record.ID != 0 {
		// If the record cannot be interpreted, the stored status stays unknown.
		write.stored, _ = s.grantStatus(ctx, result.Record, grant.Key, expected.Grants)
	}
	return write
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
