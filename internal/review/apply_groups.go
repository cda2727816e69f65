package review

import "terraform-provider-unifiedassurance/internal/access"

// groupWrite is a resource's change to a group.
type groupWrite struct {
	cause
	planned Values
	// changesAccess is false for a plain rename.
	changesAccess bool
}

func (s *simulation) applyGroups() {
	for change := range s.changesOf(access.GroupKind.Resource) {
		if !change.writes() {
			continue
		}
		id := change.After.ID
		prior := change.updatedFrom()
		role := s.resolveTarget(change, s.roles)

		groupChange := access.GroupChange{Name: change.After.Name, Properties: prior.Properties.Diff(change.After.Properties)}
		for name, value := range change.After.Properties {
			isUnknown := value == ""
			if isUnknown {
				delete(groupChange.Properties, name)
			}
		}
		if role.id != prior.Target.ID {
			groupChange.RoleID = role.id
		}

		group := groupChange.ApplyTo(s.after.Groups[id])
		group.ID = id
		if len(role.candidates) > 0 {
			group.RoleID = 0
			s.possibleRoles[id] = role
		}
		s.after.Groups[id] = group
		s.groupWrites[id] = groupWrite{
			cause:         cause{address: change.Address, isInferred: role.isInferred && groupChange.RoleID != 0},
			planned:       change.After,
			changesAccess: change.creates() || groupChange.RoleID != 0 || len(groupChange.Properties) > 0,
		}
		s.masks.hideTargetIf(change.After.Sensitive.TargetName, access.RoleKind, role)
	}
}

// hasUnknownProperty reports whether the value that the write gives a property is unknown.
func (w groupWrite) hasUnknownProperty(name string) bool {
	value, isListed := w.planned.Properties[name]
	return w.planned.HasUnknownProperties || isListed && value == ""
}

// warnOfInterimGains finds the groups that leave a role while the plan adds to it.
// Their members have the additions between the two writes, and keep them if the group's write fails.
func (s *simulation) warnOfInterimGains() {
	for change := range s.changesOf(access.GroupKind.Resource) {
		oldRole := s.before.Groups[change.Before.ID].RoleID
		newRole := s.after.Groups[change.Before.ID].RoleID
		if change.Action != Update || oldRole == newRole || len(s.roleWrites[oldRole]) == 0 {
			continue
		}
		hasAnyway := s.before.GrantsOfRole(oldRole).Union(s.after.GrantsOfRole(newRole))
		if len(s.after.GrantsOfRole(oldRole).GainsOver(hasAnyway)) > 0 {
			s.addWarning(change, sentence("The plan adds permissions to role %s, which this group leaves. "+
				"Its members may have them during the apply, and keep them if the group's update fails.", s.roleName(oldRole)))
		}
	}
}
