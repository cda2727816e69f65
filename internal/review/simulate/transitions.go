package simulate

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// Transition leads from a group before the apply to a group after it, and has the users who take it.
// Every group has one to itself. For a new group From is zero, and for a destroyed group To is zero.
type Transition struct {
	From, To access.ID
	Users    []access.User
}

// Transitions returns the transitions that are certain, sorted by the names of their groups.
func (r *Result) Transitions() []Transition {
	type ends struct{ from, to access.ID }
	users := map[ends][]access.User{}
	for id := range r.Before.Groups {
		users[ends{id, r.After.Groups[id].ID}] = nil
	}
	for id := range r.After.Groups {
		users[ends{r.Before.Groups[id].ID, id}] = nil
	}
	for id, user := range r.After.Users {
		if !r.IsUnsettled(id) {
			key := ends{r.Before.Groups[r.Before.Users[id].Group].ID, r.After.Groups[user.Group].ID}
			users[key] = append(users[key], user)
		}
	}

	transitions := make([]Transition, 0, len(users))
	for key, members := range users {
		transitions = append(transitions, Transition{From: key.from, To: key.to, Users: members})
	}
	slices.SortFunc(transitions, func(a, b Transition) int {
		return cmp.Or(
			cmp.Compare(r.After.Groups[a.To].Name, r.After.Groups[b.To].Name),
			cmp.Compare(r.Before.Groups[a.From].Name, r.Before.Groups[b.From].Name),
			cmp.Compare(a.To, b.To),
			cmp.Compare(a.From, b.From),
		)
	})
	return transitions
}

// Difference is what certainly changes for the users of a transition.
type Difference struct {
	Transition
	FromRole, ToRole access.ID
	Gains, Loses     access.Grants
	// Properties is a result of access.Properties.Diff.
	Properties access.Properties
}

// IsEmpty reports whether the users' access stays the same.
func (d Difference) IsEmpty() bool {
	return len(d.Gains)+len(d.Loses)+len(d.Properties) == 0
}

// Compare returns what changes by a transition.
func (r *Result) Compare(t Transition) Difference {
	from, to := r.Before.Groups[t.From], r.After.Groups[t.To]
	d := Difference{Transition: t, FromRole: from.RoleID, ToRole: to.RoleID}

	hasUncertainRole := len(r.Groups[t.To].PossibleRoles) > 0
	isUntouched := d.FromRole == d.ToRole && len(r.Roles[d.ToRole].Writes) == 0
	if !hasUncertainRole && !isUntouched {
		d.Gains, d.Loses = r.compareRoles(d.FromRole, d.ToRole)
	}

	// Apply(nil) turns nil into an empty map, so that Diff reports the properties that are missing.
	d.Properties = from.Properties.Diff(to.Properties.Apply(nil))
	maps.DeleteFunc(d.Properties, func(name, _ string) bool { return r.Groups[t.To].Planned.HasUnknownValue(name) })
	return d
}

// compareRoles returns the gains and losses that do not depend on an unknown value.
func (r *Result) compareRoles(fromRole, toRole access.ID) (gains, loses access.Grants) {
	had := r.Before.GrantsOfRole(fromRole)
	has := r.After.GrantsOfRole(toRole)

	mayHave := has
	for _, possible := range r.Roles[toRole].PossibleGrants {
		if possible.IsAnything {
			return nil, nil
		}
		mayHave = mayHave.Union(possible.Grants)
	}
	return has.GainsOver(had), had.GainsOver(mayHave)
}

// Causes returns the resources that bring a difference about.
func (r *Result) Causes(d Difference) []Cause {
	causes := r.RoleCauses(d.ToRole, d.Gains.Union(d.Loses))
	if d.To == 0 && r.Groups[d.From].DestroyedBy != "" {
		causes = append(causes, Cause{Address: r.Groups[d.From].DestroyedBy})
	}
	if r.Groups[d.To].ChangesAccess {
		causes = append(causes, r.Groups[d.To].WrittenBy)
	}
	for _, user := range d.Users {
		causes = append(causes, r.Users[user.ID].MovedBy...)
	}
	return causes
}

// RoleCauses returns the resources that write one of the permissions to a role.
func (r *Result) RoleCauses(role access.ID, permissions access.Grants) []Cause {
	var causes []Cause
	for _, write := range r.Roles[role].Writes {
		for key := range write.Change.Grants {
			if _, isWritten := permissions[key]; isWritten {
				causes = append(causes, write.Cause)
				break
			}
		}
	}
	return causes
}
