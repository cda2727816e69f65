package access

import (
	"cmp"
	"maps"
	"slices"
)

// RoleChange is the difference between two versions of a role, down to the single flag.
// Applying it to a role leaves alone everything that it does not mention.
type RoleChange struct {
	// Name and Description are nil if they do not change.
	Name, Description *string
	Grants            map[Key]GrantChange
}

// GrantChange is the change to one permission of a role.
type GrantChange struct {
	Set, Clear Grant
	Row        RowChange
}

// RowChange says what happens to a permission's row. It matters when the row has no flag set.
type RowChange int

// The possible changes to a row.
const (
	RowUnchanged RowChange = iota
	RowAdded               // The row is added even if it has no flag.
	RowRemoved             // The row is removed, unless it has flags that the change does not clear.
)

// DiffRoles returns the change that turns prior into planned.
func DiffRoles(prior, planned Role) RoleChange {
	change := DiffGrants(prior.Grants, planned.Grants)
	if planned.Name != prior.Name {
		change.Name = &planned.Name
	}
	if planned.Description != prior.Description {
		change.Description = &planned.Description
	}
	return change
}

// DiffGrants returns the change that turns the grants prior into planned.
func DiffGrants(prior, planned Grants) RoleChange {
	change := RoleChange{Grants: map[Key]GrantChange{}}
	for key, after := range planned {
		before, hadRow := prior[key]
		if !hadRow {
			change.Grants[key] = GrantChange{Set: after, Row: RowAdded}
		} else if before != after {
			change.Grants[key] = GrantChange{Set: after.Without(before), Clear: before.Without(after)}
		}
	}
	for key, before := range prior {
		_, keepsRow := planned[key]
		if !keepsRow {
			change.Grants[key] = GrantChange{Clear: before, Row: RowRemoved}
		}
	}
	return change
}

// String names what the change touches, for the log.
func (c RoleChange) String() string {
	var parts []string
	if c.Name != nil {
		parts = append(parts, "the name")
	}
	if c.Description != nil {
		parts = append(parts, "the description")
	}
	for _, key := range slices.Sorted(maps.Keys(c.Grants)) {
		parts = append(parts, string(key))
	}
	return JoinWords(parts)
}

// ApplyTo returns a copy of the role with the change made.
func (c RoleChange) ApplyTo(role Role) Role {
	if c.Name != nil {
		role.Name = *c.Name
	}
	if c.Description != nil {
		role.Description = *c.Description
	}

	grants := make(Grants, len(role.Grants)+len(c.Grants))
	maps.Copy(grants, role.Grants)
	for key, change := range c.Grants {
		before := grants[key]
		after := change.applyTo(before)
		switch {
		case !after.IsBlank() || change.Row == RowAdded:
			grants[key] = after
		case change.Row == RowRemoved:
			delete(grants, key)
		case !before.IsBlank():
			// The row loses its last flag and stays. A row that does not exist is not created.
			grants[key] = after
		}
	}
	role.Grants = grants
	return role
}

func (c GrantChange) applyTo(grant Grant) Grant {
	return grant.Without(c.Clear).Union(c.Set)
}

// Then returns one change that has the effect of c followed by next.
func (c RoleChange) Then(next RoleChange) RoleChange {
	combined := RoleChange{
		Name:        cmp.Or(next.Name, c.Name),
		Description: cmp.Or(next.Description, c.Description),
		Grants:      map[Key]GrantChange{},
	}
	maps.Copy(combined.Grants, c.Grants)
	for key, second := range next.Grants {
		first := c.Grants[key]
		combined.Grants[key] = GrantChange{
			Set:   second.applyTo(first.Set),
			Clear: first.Clear.Without(second.Set).Union(second.Clear),
			Row:   cmp.Or(second.Row, first.Row),
		}
	}
	return combined
}
