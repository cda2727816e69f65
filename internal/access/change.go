package access

import (
	"cmp"
	"maps"
)

// Change is what a plan showed of a role, down to the flag. It says nothing of the rest.
type Change struct {
	// Name and Description are nil if they stay.
	Name, Description *string
	Grants            map[Key]GrantChange
}

// GrantChange is the change to one permission.
type GrantChange struct {
	Set, Clear Grant
	Row        RowChange
}

// RowChange says what becomes of a permission's row, which matters when it has no flag.
type RowChange int

// The changes to a row.
const (
	RowStays   RowChange = iota
	RowAdded             // even with no flag
	RowRemoved           // unless it has flags that the change does not clear
)

// Diff is the change that leads from prior to next.
func Diff(prior, next Role) Change {
	change := Change{Grants: map[Key]GrantChange{}}
	if next.Name != prior.Name {
		change.Name = &next.Name
	}
	if next.Description != prior.Description {
		change.Description = &next.Description
	}
	for key, now := range next.Grants {
		if was, hadRow := prior.Grants[key]; !hadRow {
			change.Grants[key] = GrantChange{Set: now, Row: RowAdded}
		} else if was != now {
			change.Grants[key] = GrantChange{Set: now.Without(was), Clear: was.Without(now)}
		}
	}
	for key, was := range prior.Grants {
		if _, stays := next.Grants[key]; !stays {
			change.Grants[key] = GrantChange{Clear: was, Row: RowRemoved}
		}
	}
	return change
}

// ApplyTo makes the change to a copy of the role, and leaves all else as it is.
func (c Change) ApplyTo(role Role) Role {
	role.Name, role.Description = *cmp.Or(c.Name, &role.Name), *cmp.Or(c.Description, &role.Description)
	grants := make(Grants, len(role.Grants)+len(c.Grants))
	maps.Copy(grants, role.Grants)
	for key, change := range c.Grants {
		switch grant := change.applyTo(grants[key]); {
		case !grant.IsBlank() || change.Row == RowAdded:
			grants[key] = grant
		case change.Row == RowRemoved:
			delete(grants, key)
		case !grants[key].IsBlank():
			grants[key] = grant
		}
	}
	role.Grants = grants
	return role
}

func (c GrantChange) applyTo(grant Grant) Grant { return grant.Without(c.Clear).Union(c.Set) }

// Then is this change followed by another.
func (c Change) Then(next Change) Change {
	both := Change{Name: cmp.Or(next.Name, c.Name), Description: cmp.Or(next.Description, c.Description), Grants: map[Key]GrantChange{}}
	maps.Copy(both.Grants, c.Grants)
	for key, second := range next.Grants {
		first := c.Grants[key]
		both.Grants[key] = GrantChange{
			Set: second.applyTo(first.Set), Clear: first.Clear.Without(second.Set).Union(second.Clear), Row: cmp.Or(second.Row, first.Row),
		}
	}
	return both
}
