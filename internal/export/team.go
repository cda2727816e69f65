package export

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/team"
)

// Team is a whole server in the terms of a team file. It also has what such a file leaves out.
type Team struct {
	Server access.Snapshot
	// Fallback is the zero value unless exactly one group has the fallback group's name.
	Fallback access.Group
	// Roles and Groups are sorted by key.
	Roles  []Role
	Groups []Group
	// Warnings says what the file leaves out or leaves to the server, and why.
	Warnings []string
}

// Role is a role of the server.
type Role struct {
	access.Role
	// Key is empty for a role that the file leaves to the server.
	Key string
}

// Group is a user group of the server. Its RoleName is empty if the server does not list its role.
type Group struct {
	access.Group
	// Key is empty for a group that the file leaves out, such as the fallback group.
	Key string
	// Obstacle says why the file manages only the group's members. It is empty if it manages the whole group.
	Obstacle string
	// People has the members whom the file can list. HasUnlisted means that there are others, so the group cannot be exclusive.
	People      []access.User
	HasUnlisted bool
}

// NewTeam decides how a team file describes each role, group and user, so that applying it changes nothing.
// The snapshot must have the users, and the properties of every group.
func NewTeam(server access.Snapshot, fallbackName string) *Team {
	t := &Team{Server: server}
	t.Fallback, _ = FindFallback(server, fallbackName) // For drift, a missing group is only a difference.

	roleNames := countNames(server.SortedRoles())
	t.addRoles(roleNames)
	t.addGroups(roleNames)
	t.addPeople()

	if role := server.Roles[t.Fallback.RoleID]; len(role.Grants) > 0 {
		t.warnf("The fallback group %q has the role %q, which grants %s. Every leaver and every intruder will get that.",
			t.Fallback.Name, role.Name, access.Count(len(role.Grants), "permission"))
	}
	return t
}

func (t *Team) warnf(format string, args ...any) {
	t.Warnings = append(t.Warnings, strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", " "))
}

// Summary says what the team file has, such as "2 roles, 3 user groups and 1 user".
func (t *Team) Summary() string {
	roles, groups, people := 0, 0, 0
	for _, role := range t.Roles {
		if role.Key != "" {
			roles++
		}
	}
	for _, group := range t.Groups {
		if group.Key != "" {
			groups++
		}
		people += len(group.People)
	}
	return access.JoinWords([]string{access.Count(roles, "role"), access.Count(groups, "user group"), access.Count(people, "user")})
}

// FindFallback returns the one group that has exactly this name.
func FindFallback(server access.Snapshot, name string) (access.Group, error) {
	var names []string
	var matches []access.Group
	for _, group := range server.Groups {
		names = append(names, group.Name)
		if access.SameText(group.Name, name) {
			matches = append(matches, group)
		}
	}
	switch len(matches) {
	case 1:
		return matches[0], nil
	case 0:
		return access.Group{}, fmt.Errorf("the server has no user group named %q.%s\n\n"+
			"The fallback group receives leavers, so it must exist already and outlive the team file. To create it, add a role without "+
			"permissions in the web interface, and then a user group named %[1]q that has that role. Then run this command again", name, access.Suggest(name, names))
	default:
		return access.Group{}, fmt.Errorf("%d user groups are named %q; rename all but one in the web interface, or choose another fallback group", len(matches), name)
	}
}

func (t *Team) addRoles(names nameCounts) {
	var managed []access.Ref
	for _, role := range t.Server.SortedRoles() {
		t.Roles = append(t.Roles, Role{Role: role})

		// An upgrade of the server adds permissions to the Administrator role, and Terraform would revoke them.
		// The fallback group's role must outlive the file, like the group.
		if role.ID == 1 || role.Name == "Administrator" || role.ID == t.Fallback.RoleID {
			continue
		}
		if err := errors.Join(role.Validate(), names.requireUnique(role.Name)); err != nil {
			t.warnf("Role %d (%q) is left to the server, so a plan will not show changes to it. %s", role.ID, role.Name, err)
			continue
		}
		managed = append(managed, role.Ref())
	}

	keys := shortKeys("role_", managed)
	for i, role := range t.Roles {
		t.Roles[i].Key = keys[role.ID]
	}
	slices.SortStableFunc(t.Roles, func(a, b Role) int { return cmp.Compare(a.Key, b.Key) })
}

func (t *Team) addGroups(roleNames nameCounts) {
	groups := t.Server.SortedGroups()
	names := countNames(groups)
	var listed []access.Ref
	for _, group := range groups {
		group.RoleName = t.Server.Roles[group.RoleID].Name
		obstacle := obstacleOf(group, names, roleNames)
		t.Groups = append(t.Groups, Group{Group: group, Obstacle: obstacle})

		switch {
		case group.ID == t.Fallback.ID:
			continue
		case !names.identifiesOne(group.Name):
			t.warnf("User group %d (%q) and its members are left out, because its name does not identify it. Rename it, and add it to the file.", group.ID, group.Name)
			continue
		case obstacle != "":
			t.warnf("User group %d (%q) is left to the server, apart from its members. %s", group.ID, group.Name, obstacle)
		}
		listed = append(listed, group.Ref())
	}

	keys := shortKeys("group_", listed)
	for i, group := range t.Groups {
		t.Groups[i].Key = keys[group.ID]
	}
	slices.SortStableFunc(t.Groups, func(a, b Group) int { return cmp.Compare(a.Key, b.Key) })
}

// obstacleOf returns a sentence that says why the file cannot hold a group's name, role or restrictions, or "".
func obstacleOf(group access.Group, names, roleNames nameCounts) string {
	if err := errors.Join(access.GroupKind.ValidateName(group.Name), names.requireUnique(group.Name)); err != nil {
		return err.Error()
	}
	if !roleNames.identifiesOne(group.RoleName) {
		return "Its role is missing, or another role has the same name."
	}
	if group.Properties == nil {
		return "Its restrictions are in a shape that the provider does not know."
	}
	if name := team.RestrictionsObstacle(group.Properties); name != "" {
		return fmt.Sprintf("Its restriction %q is not a whole number.", name)
	}
	return ""
}

func (t *Team) addPeople() {
	groups := map[access.ID]*Group{}
	for i, group := range t.Groups {
		if group.Key != "" {
			groups[group.ID] = &t.Groups[i]
		}
	}
	users := t.Server.SortedUsers()
	listedCount := map[string]int{}
	for _, user := range users {
		if groups[user.Group] != nil {
			listedCount[access.FoldName(user.Username)]++
		}
	}

	index := access.NewUserIndex(users)
	for _, user := range users {
		group := groups[user.Group]
		switch {
		case t.Server.Groups[user.Group].ID == 0:
			t.warnf("User %q is left out, because the server shows no group for them.", user.Username)
		case group == nil:
			// This is the fallback group, or one that is left out.
		case user.Username == "" || listedCount[access.FoldName(user.Username)] > 1 || len(index.Matches(user.Username)) > 1:
			group.HasUnlisted = true
			t.warnf("User %d (%q) is left out, because the file needs usernames that differ in more than letter case. Their group %q is therefore not exclusive.",
				user.ID, user.Username, group.Name)
		default:
			group.People = append(group.People, user)
		}
	}
}

// AsEntry returns the role as a decoded file would have it.
func (r Role) AsEntry() team.Role {
	return team.Role{Name: access.Normalize(r.Name), Description: access.Normalize(r.Description), Permissions: access.Grants{}.Union(r.Grants)}
}

// AsEntry returns the group as a decoded file would have it. roleKey is empty unless the files manage its role.
func (g Group) AsEntry(roleKey string, isExclusiveByDefault bool) team.Group {
	entry := team.Group{Restrictions: access.Properties{}, IsExclusive: isExclusiveByDefault && !g.HasUnlisted}
	if g.Obstacle != "" {
		entry.ExistingGroup = access.Normalize(g.Name)
		return entry
	}

	entry.Name, entry.Role = access.Normalize(g.Name), roleKey
	if roleKey == "" {
		entry.ExistingRole = access.Normalize(g.RoleName)
	}
	for name, value := range g.Properties {
		entry.Restrictions[name] = access.Normalize(value)
	}
	return entry
}
