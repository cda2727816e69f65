package simulate

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

func applyRoles(r *Result, changes []Change[Role]) {
	for _, change := range changes {
		if !change.Writes() {
			continue
		}
		id := change.After.ID
		role := r.After.Roles[id]
		role.ID = id
		role.Name = cmp.Or(change.After.Name, role.Name)
		r.After.Roles[id] = role

		writeRole(r, id, Cause{Address: change.Address}, certainChange(change.updatedFrom().Grants, change.After.Permissions))
		addUnknownGrants(r, id, change.Step, change.After.Permissions)
	}
}

// applySingleGrants follows the provider's rule, under which the order does not matter: a revocation
// spares what another resource grants. Revoking first and granting afterwards has the same result.
func applySingleGrants(r *Result, changes []Change[Grant], roles records) {
	type grantWrite struct {
		change Change[Grant]
		role   target
		// staysOnRole means that the resource's role is, or may be, the same as before.
		staysOnRole bool
	}
	var writes []grantWrite

	for change := range changed(changes) {
		write := grantWrite{change: change}
		priorRole := change.Before.Role.ID
		if change.Writes() {
			write.role = roles.resolve(change.Step, change.After.Role, change.updatedFrom().Role)
			write.staysOnRole = change.Action == Update && slices.Contains(write.role.possible(), priorRole)
			writes = append(writes, write)
		}
		if change.Action != Create && !write.staysOnRole {
			revokedBy := Cause{Address: change.Address, IsInferred: write.role.isInferred}
			writeRole(r, priorRole, revokedBy, access.DiffGrants(change.Before.Grants, nil))
		}
	}

	for _, write := range writes {
		change := write.change
		for _, role := range write.role.possible() {
			markPermissions(r.Sensitive, role, change.After.Permissions)
			addUnknownGrants(r, role, change.Step, change.After.Permissions)
		}
		for _, role := range write.role.candidates {
			addPossibleGrant(r, role, PossibleGrant{Condition: write.role.condition, Grants: change.After.Grants})
		}
		if write.role.id == 0 {
			continue
		}

		var prior access.Grants
		if write.staysOnRole {
			prior = change.Before.Grants
		}
		writeRole(r, write.role.id, Cause{Address: change.Address, IsInferred: write.role.isInferred}, certainChange(prior, change.After.Permissions))
		if roles.isDeleted(write.role.id) {
			r.addWarning(change.Step, prose.Words("The plan destroys its role, so the apply fails if Terraform does that first."))
		}
	}
}

// certainChange returns the change from prior to the planned grants. It leaves unknown flags as they are.
func certainChange(prior access.Grants, planned Permissions) access.RoleChange {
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

func writeRole(r *Result, id access.ID, by Cause, change access.RoleChange) {
	role, exists := r.After.Roles[id]
	if !exists {
		return
	}
	r.After.Roles[id] = change.ApplyTo(role)
	effect := r.Roles[id]
	effect.Writes = append(effect.Writes, RoleWrite{Cause: by, Change: change})
	r.Roles[id] = effect
}

// addUnknownGrants records the flags and keys of a change that are unknown.
func addUnknownGrants(r *Result, role access.ID, step Step, planned Permissions) {
	if len(planned.UnknownFlags) == 0 && !planned.HasUnknownKeys {
		return
	}
	addPossibleGrant(r, role, PossibleGrant{
		Condition:  Condition{Address: step.Address, Reason: prose.Sentence("What %s grants is known only after apply.", prose.Code(step.Address))},
		Grants:     planned.UnknownFlags,
		IsAnything: planned.HasUnknownKeys,
	})
}

func addPossibleGrant(r *Result, role access.ID, grant PossibleGrant) {
	effect := r.Roles[role]
	effect.PossibleGrants = append(effect.PossibleGrants, grant)
	r.Roles[role] = effect
}
