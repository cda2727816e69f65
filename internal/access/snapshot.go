package access

import (
	"cmp"
	"maps"
	"slices"
)

// Snapshot says who may do what on a server.
type Snapshot struct {
	// Server is the server's address.
	Server string

	Roles  map[ID]Role
	Groups map[ID]Group
	// Users is nil if the account may not read users.
	Users map[ID]User
	// UnreadableUsers describes each user whose ID or primary group cannot be read. Their access is unknown.
	UnreadableUsers []string

	// Offers has every permission, with the operations that it is known to offer.
	Offers Grants
	// IsPadded means that the server cannot show which roles have a permission that has no operations.
	IsPadded bool
}

// GrantsOfRole returns the effective grants of a role.
func (s Snapshot) GrantsOfRole(role ID) Grants {
	return s.Effective(s.Roles[role].Grants)
}

// Effective leaves out the blank rows of permissions that have operations, because those grant nothing.
func (s Snapshot) Effective(grants Grants) Grants {
	grants = maps.Clone(grants)
	maps.DeleteFunc(grants, func(key Key, grant Grant) bool {
		return grant.IsBlank() && !s.Offers[key].IsBlank()
	})
	return grants
}

// HiddenGrants returns the permissions that any role may have without the server showing it.
func (s Snapshot) HiddenGrants() Grants {
	if !s.IsPadded {
		return nil
	}
	return s.Offers.Blanks()
}

// SortedUsers returns the users by username.
func (s Snapshot) SortedUsers() []User {
	return slices.SortedFunc(maps.Values(s.Users), CompareUsers)
}

// SortedGroups returns the groups by name.
func (s Snapshot) SortedGroups() []Group {
	return slices.SortedFunc(maps.Values(s.Groups), func(a, b Group) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID))
	})
}

// UserIndex returns an index of the users.
func (s Snapshot) UserIndex() UserIndex {
	return NewUserIndex(slices.Collect(maps.Values(s.Users)))
}

// SubgroupsOf returns those of a user's subgroups that exist.
func (s Snapshot) SubgroupsOf(user User) []Group {
	var subgroups []Group
	for _, id := range user.Subgroups {
		subgroup, exists := s.Groups[id]
		if exists {
			subgroups = append(subgroups, subgroup)
		}
	}
	return subgroups
}

// Clone copies the maps but not the records in them.
func (s Snapshot) Clone() Snapshot {
	s.Roles = maps.Clone(s.Roles)
	s.Groups = maps.Clone(s.Groups)
	s.Users = maps.Clone(s.Users)
	return s
}

// SortedRoles returns the roles by name.
func (s Snapshot) SortedRoles() []Role {
	return slices.SortedFunc(maps.Values(s.Roles), func(a, b Role) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID))
	})
}
