package access

import (
	"slices"
	"strings"
)

// Operation is one of the five things that a permission can allow.
type Operation int

// The operations, in the order in which the server lists them.
const (
	Create Operation = iota
	Read
	Update
	Delete
	Execute
)

var operationNames = [...]string{"create", "read", "update", "delete", "execute"}

// Operations lists every operation, in the server's order.
var Operations = [len(operationNames)]Operation{Create, Read, Update, Delete, Execute}

func (o Operation) String() string {
	return operationNames[o]
}

// ParseOperation reads the name of an operation. The key is only used in the error.
func ParseOperation(key Key, name string) (Operation, error) {
	index := slices.Index(operationNames[:], name)
	if index >= 0 {
		return Operation(index), nil
	}

	// People who know the API tend to write ReadFlag or read_flag.
	stem := strings.TrimSuffix(strings.ToLower(name), "flag")
	stem = strings.TrimRight(stem, "_")
	return 0, Problemf("Unknown operation", "%q has no operation %q.%s The operations are %s.",
		key, name, Suggest(stem, operationNames[:]), JoinWords(operationNames[:])).OnKey(key)
}

// Grant is a set of operations on one permission. It is indexed by Operation.
type Grant [len(operationNames)]bool

// AllOperations is the grant that has every operation.
var AllOperations = Grant{true, true, true, true, true}

// IsBlank reports whether the grant has no operation.
func (g Grant) IsBlank() bool {
	return g == Grant{}
}

// Union returns the operations that are in either grant.
func (g Grant) Union(other Grant) Grant {
	for op := range g {
		g[op] = g[op] || other[op]
	}
	return g
}

// Intersect returns the operations that are in both grants.
func (g Grant) Intersect(other Grant) Grant {
	for op := range g {
		g[op] = g[op] && other[op]
	}
	return g
}

// Without returns the operations that are in g but not in other.
func (g Grant) Without(other Grant) Grant {
	for op := range g {
		g[op] = g[op] && !other[op]
	}
	return g
}

// Operations lists the grant's operations in the server's order.
func (g Grant) Operations() []Operation {
	var granted []Operation
	for _, op := range Operations {
		if g[op] {
			granted = append(granted, op)
		}
	}
	return granted
}

// Names lists the names of the grant's operations. The result is never nil.
func (g Grant) Names() []string {
	names := []string{}
	for _, op := range g.Operations() {
		names = append(names, op.String())
	}
	return names
}

// String returns the operations as prose, such as "read and update".
func (g Grant) String() string {
	return JoinWords(g.Names())
}
