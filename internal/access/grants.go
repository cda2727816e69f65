package access

import (
	"maps"
	"slices"
	"strconv"
)

// Grants is everything that a role grants, by permission.
//
// A key with a blank Grant is not the same as a missing key. Some permissions, such as
// global/SUPER, have no operations, and a role grants them by having a row with no flag set.
type Grants map[Key]Grant

// Keys returns the keys in sorted order.
func (g Grants) Keys() []Key {
	return slices.Sorted(maps.Keys(g))
}

// Add merges other into g, flag by flag.
func (g Grants) Add(other Grants) {
	for key, grant := range other {
		g[key] = g[key].Union(grant)
	}
}

// Union returns a new map with everything that g or other grants.
func (g Grants) Union(other Grants) Grants {
	union := make(Grants, len(g))
	union.Add(g)
	union.Add(other)
	return union
}

// Subtract returns g without the flags of other. A key that loses its last flag is left out,
// because a blank row could itself be a grant. A blank grant in other removes only a blank grant.
func (g Grants) Subtract(other Grants) Grants {
	rest := Grants{}
	for key, grant := range g {
		taken, isNamed := other[key]
		remaining := grant.Without(taken)
		keepsBlankRow := grant.IsBlank() && (!isNamed || !taken.IsBlank())
		if !remaining.IsBlank() || keepsBlankRow {
			rest[key] = remaining
		}
	}
	return rest
}

// GainsOver returns what g grants and other does not.
// A blank grant counts as a gain if other has no row for that permission.
func (g Grants) GainsOver(other Grants) Grants {
	gains := Grants{}
	for key, grant := range g {
		before, hasRow := other[key]
		gained := grant.Without(before)
		if !hasRow || !gained.IsBlank() {
			gains[key] = gained
		}
	}
	return gains
}

// HasBlank reports whether g has a row for the permission, and that row has no flag set.
func (g Grants) HasBlank(key Key) bool {
	grant, hasRow := g[key]
	return hasRow && grant.IsBlank()
}

// Blanks returns the grants that have no flag set.
func (g Grants) Blanks() Grants {
	blanks := maps.Clone(g)
	maps.DeleteFunc(blanks, func(_ Key, grant Grant) bool { return !grant.IsBlank() })
	return blanks
}

// WithoutBlanks returns the grants that have at least one flag set.
func (g Grants) WithoutBlanks() Grants {
	flagged := maps.Clone(g)
	maps.DeleteFunc(flagged, func(_ Key, grant Grant) bool { return grant.IsBlank() })
	return flagged
}

// Lines describes each grant in one line, sorted by key.
func (g Grants) Lines() []string {
	var lines []string
	for _, key := range g.Keys() {
		line := strconv.Quote(string(key))
		if !g[key].IsBlank() {
			line += ": " + g[key].String()
		}
		lines = append(lines, line)
	}
	return lines
}
