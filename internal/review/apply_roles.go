package review

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// roleWrite is one resource's change to a role's grants.
type roleWrite struct {
	cause
	change access.RoleChange
}

// possibleGrant is something that a role may get, depending on a value that is unknown until apply.
type possibleGrant struct {
	uncertainty
	grants access.Grants
	// isAnything means that even the permissions are unknown.
	isAnything bool
}

func (s *simulation) applyRoles() {
	for change := range s.changesOf(access.RoleKind.Resource) {
		if !change.writes() {
			continue
		}
		id := change.After.ID
		role := s.after.Roles[id]
		role.ID = id
		role.Name = cmp.Or(change.After.Name, role.Name)
		s.after.Roles[id] = role

		s.writeRole(id, cause{address: change.Address}, certainChange(change.updatedFrom().Grants, change.After))
		s.addUnknownGrants(id, change)
	}
}

// applySingleGrants follows the provider's rule, under which the order does not matter: a revocation
// spares what another resource grants. Revoking first and granting afterwards has the same result.
func (s *simulation) applySingleGrants() {
	type grantWrite struct {
		change ResourceChange
		role   target
		// staysOnRole means that the resource's role is, or may be, the same as before.
		staysOnRole bool
	}
	var writes []grantWrite

	for change := range s.changesOf(access.GrantResource) {
		write := grantWrite{change: change}
		priorRole := change.Before.Target.ID
		if change.writes() {
			write.role = s.resolveTarget(change, s.roles)
			write.staysOnRole = change.Action == Update && slices.Contains(write.role.possible(), priorRole)
			writes = append(writes, write)
		}
		if change.Action != Create && !write.staysOnRole {
			revokedBy := cause{address: change.Address, isInferred: write.role.isInferred}
			s.writeRole(priorRole, revokedBy, access.DiffGrants(change.Before.Grants, nil))
		}
	}

	for _, write := range writes {
		change := write.change
		for _, role := range write.role.possible() {
			s.masks.hideKeys(role, change.After.Sensitive.Keys)
			s.addUnknownGrants(role, change)
		}
		for _, role := range write.role.candidates {
			s.possibleGrants[role] = append(s.possibleGrants[role], possibleGrant{uncertainty: write.role.uncertainty, grants: change.After.Grants})
		}
		if write.role.id == 0 {
			continue
		}

		var prior access.Grants
		if write.staysOnRole {
			prior = change.Before.Grants
		}
		s.writeRole(write.role.id, cause{address: change.Address, isInferred: write.role.isInferred}, certainChange(prior, change.After))
		if s.roles.isDeleted(write.role.id) {
			s.addWarning(change, words("The plan destroys its role, so the apply fails if Terraform does that first."))
		}
	}
}

// certainChange returns the change from prior to the planned grants. It leaves unknown flags as they are.
func certainChange(prior access.Grants, planned Values) access.RoleChange {
	if planned.HasUnknownKeys {
		return access.RoleChange{}
	}
	known := planned.Grants
	if len(planned.UnknownFlags) > 0 {
		known = maps.Clone(known)
	}
	for key, unknown := range planned.UnknownFlags {
		known[key] = known[key].Union(prior[key].Intersect(unknown))
	}
	return access.DiffGrants(prior, known)
}

func (s *simulation) writeRole(id access.ID, by cause, change access.RoleChange) {
	role, exists := s.after.Roles[id]
	if exists {
		s.after.Roles[id] = change.ApplyTo(role)
		s.roleWrites[id] = append(s.roleWrites[id], roleWrite{cause: by, change: change})
	}
}

// addUnknownGrants records the flags and keys of a change that are unknown.
func (s *simulation) addUnknownGrants(role access.ID, change ResourceChange) {
	planned := change.After
	if len(planned.UnknownFlags) == 0 && !planned.HasUnknownKeys {
		return
	}
	s.possibleGrants[role] = append(s.possibleGrants[role], possibleGrant{
		uncertainty: uncertainty{address: change.Address, reason: sentence("What %s grants is known only after apply.", identifier(change.Address))},
		grants:      planned.UnknownFlags,
		isAnything:  planned.HasUnknownKeys,
	})
}
