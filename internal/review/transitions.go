package review

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// transition leads from a group before the apply to a group after it, and has the users who take it.
// Every group has one to itself. For a new group from is zero, and for a destroyed group to is zero.
type transition struct {
	from, to access.ID
	users    []access.User
}

func (s *simulation) transitions() []transition {
	type ends struct{ from, to access.ID }
	users := map[ends][]access.User{}
	for id := range s.before.Groups {
		users[ends{id, s.after.Groups[id].ID}] = nil
	}
	for id := range s.after.Groups {
		users[ends{s.before.Groups[id].ID, id}] = nil
	}
	for id, user := range s.after.Users {
		if !s.isUnplaced(id) {
			key := ends{s.before.Groups[s.before.Users[id].Group].ID, s.after.Groups[user.Group].ID}
			users[key] = append(users[key], user)
		}
	}

	transitions := make([]transition, 0, len(users))
	for key, members := range users {
		transitions = append(transitions, transition{from: key.from, to: key.to, users: members})
	}
	slices.SortFunc(transitions, func(a, b transition) int {
		return cmp.Or(
			cmp.Compare(s.after.Groups[a.to].Name, s.after.Groups[b.to].Name),
			cmp.Compare(s.before.Groups[a.from].Name, s.before.Groups[b.from].Name),
			cmp.Compare(a.to, b.to),
			cmp.Compare(a.from, b.from),
		)
	})
	return transitions
}

// difference is what certainly changes for the users of a transition.
type difference struct {
	transition
	fromRole, toRole access.ID
	gains, loses     access.Grants
	// properties is a result of access.Properties.Diff.
	properties access.Properties
}

func (d difference) isEmpty() bool {
	return len(d.gains)+len(d.loses)+len(d.properties) == 0
}

func (s *simulation) compare(t transition) difference {
	from, to := s.before.Groups[t.from], s.after.Groups[t.to]
	d := difference{transition: t, fromRole: from.RoleID, toRole: to.RoleID}

	_, hasUncertainRole := s.possibleRoles[t.to]
	isUntouched := d.fromRole == d.toRole && len(s.roleWrites[d.toRole]) == 0
	if !hasUncertainRole && !isUntouched {
		d.gains, d.loses = s.compareRoles(d.fromRole, d.toRole)
	}

	// Apply(nil) turns nil into an empty map, so that Diff reports the properties that are missing.
	d.properties = from.Properties.Diff(to.Properties.Apply(nil))
	maps.DeleteFunc(d.properties, func(name, _ string) bool { return s.groupWrites[t.to].hasUnknownProperty(name) })
	return d
}

// compareRoles returns the gains and losses that do not depend on an unknown value.
func (s *simulation) compareRoles(fromRole, toRole access.ID) (gains, loses access.Grants) {
	had := s.before.GrantsOfRole(fromRole)
	has := s.after.GrantsOfRole(toRole)

	mayHave := has
	for _, possible := range s.possibleGrants[toRole] {
		if possible.isAnything {
			return nil, nil
		}
		mayHave = mayHave.Union(possible.grants)
	}
	return has.GainsOver(had), had.GainsOver(mayHave)
}

// causes returns the resources that bring a difference about.
func (s *simulation) causes(d difference) []cause {
	causes := s.roleCauses(d)
	if d.to == 0 && s.groups.isDeleted(d.from) {
		causes = append(causes, cause{address: s.groups.deleted[d.from].Address})
	}
	if s.groupWrites[d.to].changesAccess {
		causes = append(causes, s.groupWrites[d.to].cause)
	}
	for _, user := range d.users {
		causes = append(causes, s.userWrites[user.ID]...)
	}
	return causes
}

// roleCauses returns the resources that write one of the gained or lost permissions to the role.
func (s *simulation) roleCauses(d difference) []cause {
	var causes []cause
	for _, write := range s.roleWrites[d.toRole] {
		for key := range write.change.Grants {
			_, isGained := d.gains[key]
			_, isLost := d.loses[key]
			if isGained || isLost {
				causes = append(causes, write.cause)
				break
			}
		}
	}
	return causes
}

// addressesOf returns the sorted, distinct addresses. The result is never nil.
func addressesOf(causes []cause) []string {
	addresses := make([]string, len(causes))
	for i, c := range causes {
		addresses[i] = c.address
	}
	slices.Sort(addresses)
	return slices.Compact(addresses)
}
