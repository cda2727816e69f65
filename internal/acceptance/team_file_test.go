package acceptance

import (
	"fmt"
	"maps"
	"slices"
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
	// InSecond says, by a group's key, whether its people are in the second of two memberships resources.
	InSecond map[string]bool `json:"in_second"`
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
resource "unifiedassurance_memberships" "first" {
  members                    = { for username, key in local.team.people : username => unifiedassurance_user_group.all[key].name if !local.team.in_second[key] }
  exclusive_user_group_names = [for key, group in unifiedassurance_user_group.all : group.name if !local.team.in_second[key]]
  fallback_user_group_name   = "Lobby"
}

resource "unifiedassurance_memberships" "second" {
  members                    = { for username, key in local.team.people : username => unifiedassurance_user_group.all[key].name if local.team.in_second[key] }
  exclusive_user_group_names = [for key, group in unifiedassurance_user_group.all : group.name if local.team.in_second[key]]
  fallback_user_group_name   = "Foyer"
}
`

// teamStyles has a configuration for each way to manage a team's people.
var teamStyles = map[string]string{
	"id":          strings.ReplaceAll(teamConfiguration+teamMembers, "REF", "id"),
	"name":        strings.ReplaceAll(teamConfiguration+teamMembers, "REF", "name"),
	"memberships": strings.ReplaceAll(teamConfiguration+teamMemberships, "REF", "name"),
	"module":      "module \"access\" {\nsource = \"./team-access\"\nfile = \"access.yaml\"\n}",
}

// fallbackOf returns the group that the leavers and the intruders of a group go to.
func (f teamFile) fallbackOf(groupKey string) string {
	if f.InSecond[groupKey] {
		return "Foyer"
	}
	return "Lobby"
}

// asYAML returns the file in the form that the team-access module reads. That form has no single grants.
func (f teamFile) asYAML() string {
	var text strings.Builder
	text.WriteString("fallback_group: Lobby\nexclusive: true\nroles:\n")
	for _, key := range slices.Sorted(maps.Keys(f.Roles)) {
		fmt.Fprintf(&text, "  - key: %s\n    name: %s\n    permissions:\n", key, f.Roles[key].Name)
		for permission, operations := range operationsOnlyIn(f.Roles[key].Permissions, nil) {
			fmt.Fprintf(&text, "      %s: [%s]\n", permission, strings.Join(operations, ", "))
		}
	}
	text.WriteString("groups:\n")
	for _, key := range slices.Sorted(maps.Keys(f.Groups)) {
		fmt.Fprintf(&text, "  - key: %s\n    name: %s\n    role: %s\n    restrictions:\n", key, f.Groups[key].Name, f.Groups[key].Role)
		for name, value := range f.Groups[key].Properties {
			fmt.Fprintf(&text, "      %s: %s\n", name, value)
		}
	}
	text.WriteString("people:\n")
	for _, username := range slices.Sorted(maps.Keys(f.People)) {
		fmt.Fprintf(&text, "  - { username: %s, group: %s }\n", username, f.People[username])
	}
	return text.String()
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
