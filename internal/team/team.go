// Package team reads the team file, which lists roles, user groups and people in YAML.
//
// It knows nothing about Terraform, does no I/O, and imports only access and yamlfile.
package team

import "terraform-provider-unifiedassurance/internal/access"

// Team is the content of a team file that has no mistake.
type Team struct {
	FallbackGroup    string
	SkipMissingUsers bool
	// Roles and Groups are keyed by the file's own keys.
	Roles  map[string]Role
	Groups map[string]Group
	// People has the key of each person's group, by username.
	People map[string]string
}

// Role is a role that the file manages.
type Role struct {
	Name, Description string
	Permissions       access.Grants
}

// Group is a group that the file manages or, if ExistingGroup is set, only puts people in.
type Group struct {
	Name string
	// Role is a key of Team.Roles, and ExistingRole is the name of a role on the server.
	// A group that the file manages has exactly one of the two.
	Role, ExistingRole string
	Restrictions       access.Properties

	ExistingGroup string
	// IsExclusive is the group's own setting, or else the file's. It is false for the fallback group.
	IsExclusive bool
}
