package acceptance

import (
	"maps"
	"strings"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

// teamFile is the data file of a team's repository. The keys of its maps never change.
type teamFile struct {
	Roles  map[string]*teamRole  `json:"roles"`
	Groups map[string]*teamGroup `json:"groups"`
	// People has the key of each user's group, by username.
	People map[string]string `json:"people"`
	Grants []teamGrant       `json:"grants"`
}

type teamRole struct {
	Name string `json:"name"`
	// Permissions has the letters of each permission's operations.
	Permissions rows `json:"permissions"`
}

type teamGroup struct {
	Name       string            `json:"name"`
	Role       string            `json:"role"`
	Properties map[string]string `json:"properties"`
}

// teamGrant is a single grant on one of the server's own roles.
type teamGrant struct {
	RoleID     int    `json:"role_id"`
	RoleName   string `json:"role_name"`
	Permission string `json:"permission"`
	Letters    string `json:"letters"`
}

// teamConfiguration reads team.json. REF stands for either "id" or "name".
const teamConfiguration = `
locals {
  team       = jsondecode(file("team.json"))
  operations = { c = "create", r = "read", u = "update", d = "delete" }
  fallback   = { id = 4, name = "Lobby" }
}

resource "unifiedassurance_role" "all" {
  for_each    = local.team.roles
  name        = each.value.name
  permissions = { for key, letters in each.value.permissions : key => { for letter in split("", letters) : local.operations[letter] => true } }
  lifecycle { create_before_destroy = true }
}

resource "unifiedassurance_user_group" "all" {
  for_each   = local.team.groups
  name       = each.value.name
  role_REF   = unifiedassurance_role.all[each.value.role].REF
  properties = each.value.properties
  lifecycle { create_before_destroy = true }
}

resource "unifiedassurance_role_permission" "all" {
  count      = length(local.team.grants)
  role_REF   = local.team.grants[count.index].role_REF
  permission = local.team.grants[count.index].permission
  read       = contains(split("", local.team.grants[count.index].letters), "r")
  update     = contains(split("", local.team.grants[count.index].letters), "u")
}
`

const teamMembers = `
resource "unifiedassurance_user_group_member" "all" {
  for_each                = local.team.people
  username                = each.key
  user_group_REF          = unifiedassurance_user_group.all[each.value].REF
  fallback_user_group_REF = local.fallback.REF
}
`

const teamMemberships = `
resource "unifiedassurance_memberships" "all" {
  members                    = { for username, group in local.team.people : username => unifiedassurance_user_group.all[group].name }
  exclusive_user_group_names = [for group in unifiedassurance_user_group.all : group.name]
  fallback_user_group_name   = local.fallback.name
}
`

// teamStyles has a configuration for each way to manage a team's people.
var teamStyles = map[string]string{
	"id":          strings.ReplaceAll(teamConfiguration+teamMembers, "REF", "id"),
	"name":        strings.ReplaceAll(teamConfiguration+teamMembers, "REF", "name"),
	"memberships": strings.ReplaceAll(teamConfiguration+teamMemberships, "REF", "name"),
}

// serverAccess is a server's contents by name. It does not depend on the IDs that the server chose.
type serverAccess struct {
	Roles  map[string]rows
	Groups map[string]teamGroup
	Users  map[string]string
}

func readAccess(bed *testbed.Bed) serverAccess {
	access := serverAccess{Roles: map[string]rows{}, Groups: map[string]teamGroup{}, Users: map[string]string{}}
	roleNames := map[int]string{}
	for _, role := range bed.Roles() {
		roleNames[role.ID] = role.Name
		access.Roles[role.Name] = bed.Effective(role.Grants)
	}
	groupNames := map[int]string{}
	for _, group := range bed.Groups() {
		groupNames[group.ID] = group.Name
		access.Groups[group.Name] = teamGroup{Name: group.Name, Role: roleNames[group.RoleID], Properties: group.Restrictions()}
	}
	for _, user := range bed.Users() {
		access.Users[user.Username] = groupNames[user.Group]
	}
	return access
}

// appliedTo returns what a server should hold if it had only the unmanaged contents, plus this file.
func (f teamFile) appliedTo(unmanaged serverAccess) serverAccess {
	want := serverAccess{Roles: map[string]rows{}, Groups: maps.Clone(unmanaged.Groups), Users: maps.Clone(unmanaged.Users)}
	for name, grants := range unmanaged.Roles {
		want.Roles[name] = maps.Clone(grants)
	}
	for _, grant := range f.Grants {
		want.Roles[grant.RoleName][grant.Permission] = grant.Letters
	}
	for _, role := range f.Roles {
		want.Roles[role.Name] = role.Permissions
	}
	for _, group := range f.Groups {
		want.Groups[group.Name] = teamGroup{Name: group.Name, Role: f.Roles[group.Role].Name, Properties: group.Properties}
	}
	for username, group := range f.People {
		want.Users[username] = f.Groups[group].Name
	}
	return want
}
