// Package team reads the team files, which list roles, user groups and people in YAML. It also lays
// out their entries, for the commands that write them.
//
// It knows nothing about Terraform, does no I/O, and imports only access, yamledit and yamlfile.
package team

import (
	"cmp"

	"terraform-provider-unifiedassurance/internal/access"
)

// Team is the content of team files that have no mistake.
type Team struct {
	FallbackGroup    string
	SkipMissingUsers bool
	// Roles and Groups are keyed by the files' own keys.
	Roles  map[string]Role
	Groups map[string]Group
	// People has the key of each person's group, by username, from the lines without until.
	People map[string]string
	// TemporaryPeople has the lines with until, by username.
	TemporaryPeople map[string]TemporaryLine
}

// Role is a role that the files manage.
type Role struct {
	Name, Description string
	Permissions       access.Grants
}

// Group is a group that the files manage or, if ExistingGroup is set, only put people in.
type Group struct {
	Name string
	// Role is a key of Team.Roles, and ExistingRole is the name of a role on the server.
	// A group that the files manage has exactly one of the two.
	Role, ExistingRole string
	Restrictions       access.Properties

	ExistingGroup string
	// IsExclusive is the group's own setting, or else the main file's. It is false for the fallback group.
	IsExclusive bool
}

// ServerName returns the name that the group has on the server.
func (g Group) ServerName() string {
	return cmp.Or(g.Name, g.ExistingGroup)
}

// RoleName returns the name of the role that a managed group holds.
func (t Team) RoleName(group Group) string {
	return cmp.Or(t.Roles[group.Role].Name, group.ExistingRole)
}

// TemporaryLine puts a person in a group up to the end of a day.
type TemporaryLine struct {
	Group string
	Until access.LastDay
}

// Files is a team, with the place of each of its entries.
type Files struct {
	Team
	// IsExclusive is the main file's default for the groups.
	IsExclusive bool
	// Fallback is the place of fallback_group. Its path is that of the main file.
	Fallback Place
	// These are keyed like the maps of the team.
	RoleEntries, GroupEntries, PersonLines, TemporaryLines map[string]Place
}

// Place is where an entry is written.
type Place struct {
	Path string
	Line int
	// Index is the entry's position in its section of that file.
	Index int
}

// The sections of a file.
const (
	RolesSection  = "roles"
	GroupsSection = "groups"
	PeopleSection = "people"
)
