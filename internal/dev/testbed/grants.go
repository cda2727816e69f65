package testbed

import (
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// Grant converts letters of "crudx" into a grant of those operations.
func Grant(letters string) (g access.Grant) {
	for op, letter := range "crudx" {
		g[op] = strings.ContainsRune(letters, letter)
	}
	return g
}

// Grants turns the sandbox's notation into the provider's.
func Grants(from sandbox.Grants) access.Grants {
	all := access.Grants{}
	for key, letters := range from {
		all[access.Key(key)] = Grant(letters)
	}
	return all
}
