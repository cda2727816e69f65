package access

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Operation is one of the five things that a permission can allow.
type Operation int

// The operations, in the order of api.Flags.
const (
	Create Operation = iota
	Read
	Update
	Delete
	Execute
)

var operationNames = [...]string{"create", "read", "update", "delete", "execute"}

// Operations lists them all, in the server's order.
var Operations = [len(operationNames)]Operation{Create, Read, Update, Delete, Execute}

func (o Operation) String() string { return operationNames[o] }

// ParseOperation reads a flag's name. Its error is a *Problem about the key.
func ParseOperation(key Key, flag string) (Operation, error) {
	if at := slices.Index(operationNames[:], flag); at >= 0 {
		return Operation(at), nil
	}
	meant := nearest(strings.TrimRight(strings.TrimSuffix(strings.ToLower(flag), "flag"), "_"), operationNames[:])
	return 0, Problemf("Unknown flag", "%q has no flag %q.%s The flags are %s.",
		key, flag, didYouMean(meant), JoinWords(operationNames[:])).OnKey(key)
}

// Grant is a set of operations.
type Grant [len(operationNames)]bool

// IsBlank reports whether no operation is in the set.
func (g Grant) IsBlank() bool { return g == Grant{} }

// Union is the operations that are in either set.
func (g Grant) Union(other Grant) Grant {
	for op := range g {
		g[op] = g[op] || other[op]
	}
	return g
}

// Without is the operations that are in g but not in other.
func (g Grant) Without(other Grant) Grant {
	for op := range g {
		g[op] = g[op] && !other[op]
	}
	return g
}

// Operations lists the set in the server's order.
func (g Grant) Operations() []Operation {
	var granted []Operation
	for _, op := range Operations {
		if g[op] {
			granted = append(granted, op)
		}
	}
	return granted
}

// String gives the set in prose: "read and update".
func (g Grant) String() string {
	var names []string
	for _, op := range g.Operations() {
		names = append(names, op.String())
	}
	return JoinWords(names)
}

// Grants is what a role holds. A blank grant is a row with no flag set.
type Grants map[Key]Grant

// Keys are sorted.
func (g Grants) Keys() []Key { return slices.Sorted(maps.Keys(g)) }

// Add unites other into g, flag by flag.
func (g Grants) Add(other Grants) {
	for key, grant := range other {
		g[key] = g[key].Union(grant)
	}
}

// Subtract is g without the flags of other. A key that loses its last flag is left out,
// since a bare row may itself be a grant. A blank grant takes out only a blank one.
func (g Grants) Subtract(other Grants) Grants {
	rest := Grants{}
	for key, grant := range g {
		taken, isNamed := other[key]
		if left := grant.Without(taken); !left.IsBlank() || grant.IsBlank() && (!isNamed || !taken.IsBlank()) {
			rest[key] = left
		}
	}
	return rest
}

// Beyond is what g grants and other does not. A blank grant counts where other has no row.
func (g Grants) Beyond(other Grants) Grants {
	more := Grants{}
	for key, grant := range g {
		if had, hasRow := other[key]; !hasRow || !grant.Without(had).IsBlank() {
			more[key] = grant.Without(had)
		}
	}
	return more
}

// Lines has each grant in prose, by key.
func (g Grants) Lines() (lines []string) {
	for _, key := range g.Keys() {
		lines = append(lines, strings.TrimSuffix(fmt.Sprintf("%q: %s", key, g[key]), ": "))
	}
	return lines
}

// Blanks is the grants that have no flag set.
func (g Grants) Blanks() Grants {
	blanks := maps.Clone(g)
	maps.DeleteFunc(blanks, func(_ Key, grant Grant) bool { return !grant.IsBlank() })
	return blanks
}

// JoinWords gives a list in prose, of at most twenty.
func JoinWords(words []string) string {
	const most = 20
	if extra := len(words) - most; extra > 0 {
		words = append(words[:most:most], fmt.Sprintf("%d more", extra))
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

// JoinQuoted is JoinWords for names.
func JoinQuoted(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return JoinWords(quoted)
}

// Count is a number with its noun: "1 member", "2 members".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
