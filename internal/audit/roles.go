package audit

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// unusedRoles returns the names of the roles that no group holds.
func (r *Report) unusedRoles() []string {
	isHeld := map[access.ID]bool{}
	for _, group := range r.server.Groups {
		isHeld[group.RoleID] = true
	}
	names := []string{}
	for _, role := range r.server.SortedRoles() {
		if !isHeld[role.ID] {
			names = append(names, role.Name)
		}
	}
	return names
}

// equalRoles returns the names of each set of roles that have the same permissions, as far as the server shows them.
func (r *Report) equalRoles() [][]string {
	var sets [][]string
	positions := map[string]int{}
	for _, role := range r.server.SortedRoles() {
		key := string(newPermissions(r.server.GrantsOfRole(role.ID)).encoded)
		if _, isKnown := positions[key]; !isKnown {
			positions[key] = len(sets)
			sets = append(sets, nil)
		}
		sets[positions[key]] = append(sets[positions[key]], role.Name)
	}
	return slices.DeleteFunc(sets, func(names []string) bool { return len(names) < 2 })
}
