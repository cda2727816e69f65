package sandbox

import (
	"maps"
	"slices"
)

// operationLetters stand for create, read, update, delete and execute.
const operationLetters = "crudx"

// Grants has a role's permissions. Each value has the letters of the granted operations, in the order "crudx".
type Grants map[string]string

// Role is a role as the sandbox stores it.
type Role struct {
	ID                int
	Name, Description string
	Grants            Grants
}

func (r Role) clone() Role {
	r.Grants = maps.Collect(maps.All(r.Grants))
	return r
}

// SaveRole stores a role without validating it, and returns its ID. A role without an ID is new.
func (s *Sandbox) SaveRole(role Role) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	role.ID = s.roles.claim(role.ID)
	s.roles.now[role.ID] = role.clone()
	return role.ID
}

// RemoveRole deletes a role, even one that a group holds.
func (s *Sandbox) RemoveRole(id int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.roles.now, id)
}

// Roles returns a copy of every role, by ID.
func (s *Sandbox) Roles() []Role {
	s.mu.Lock()
	defer s.mu.Unlock()
	roles := byID(s.roles.now)
	for i := range roles {
		roles[i] = roles[i].clone()
	}
	return roles
}

// RolesNamed returns the roles that have exactly this name.
func (s *Sandbox) RolesNamed(name string) []Role {
	return slices.DeleteFunc(s.Roles(), func(role Role) bool { return role.Name != name })
}

// Offers returns the operations that each permission offers.
func (s *Sandbox) Offers() Grants {
	offers := Grants{}
	for _, p := range s.catalogue {
		offers[p.key()] = p.offers
	}
	return offers
}
