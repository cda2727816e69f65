package simulate

import (
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

func applyGroups(r *Result, changes []Change[Group], roles records) {
	for _, change := range changes {
		if !change.Writes() {
			continue
		}
		id := change.After.ID
		prior := change.updatedFrom()
		role := roles.resolve(change.Step, change.After.Role, prior.Role)

		groupChange := access.GroupChange{Name: change.After.Name, Properties: prior.Properties.Diff(change.After.Properties)}
		maps.DeleteFunc(groupChange.Properties, func(name, _ string) bool { return change.After.HasUnknownValue(name) })
		if role.id != prior.Role.ID {
			groupChange.RoleID = role.id
		}

		current, exists := r.After.Groups[id]
		group := groupChange.ApplyTo(current)
		group.ID = id
		if exists && current.Properties == nil {
			// Properties that could not be read are not known to be empty afterwards either.
			group.Properties = nil
		}
		if len(role.candidates) > 0 {
			group.RoleID = 0
		}
		r.After.Groups[id] = group
		r.Groups[id] = GroupEffect{
			WrittenBy:     Cause{Address: change.Address, IsInferred: role.isInferred && groupChange.RoleID != 0},
			Planned:       change.After,
			ChangesAccess: change.creates() || groupChange.RoleID != 0 || len(groupChange.Properties) > 0,
			PossibleRoles: role.candidates,
			RoleCondition: role.condition,
		}
	}
}

// warnOfInterimGains finds the groups that leave a role while the plan adds to it.
// Their members have the additions between the two writes, and keep them if the group's write fails.
func warnOfInterimGains(r *Result, changes []Change[Group]) {
	for _, change := range changes {
		oldRole := r.Before.Groups[change.Before.ID].RoleID
		newRole := r.After.Groups[change.Before.ID].RoleID
		if change.Action != Update || oldRole == newRole || len(r.Roles[oldRole].Writes) == 0 {
			continue
		}
		hasAnyway := r.Before.GrantsOfRole(oldRole).Union(r.After.GrantsOfRole(newRole))
		if len(r.After.GrantsOfRole(oldRole).GainsOver(hasAnyway)) > 0 {
			r.addWarning(change.Step, prose.Sentence("The plan adds permissions to role %s, which this group leaves. "+
				"Its members may have them during the apply, and keep them if the group's update fails.", r.RoleName(oldRole)))
		}
	}
}
