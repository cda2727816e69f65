package export

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-unifiedassurance/internal/access"
)

// Server is everything that a team file is made from.
type Server struct {
	Roles  []access.Role
	Groups []access.Group
	Users  []access.User
}

// Team is a server in the terms of a team file.
type Team struct {
	fallback string
	roles    []teamRole
	groups   []*teamGroup
	// Warnings says what the file leaves out or leaves to the server, and why.
	Warnings []string
}

type teamRole struct {
	access.Role
	key string
}

type teamGroup struct {
	access.Group
	key string
	// roleKey is set if the file manages the group's role. Otherwise RoleName is its existing_role.
	roleKey string
	// isExisting means that the file manages only the group's members.
	isExisting bool
	people     []access.User
	// hasUnlisted means that the file cannot list one of the members, so the group cannot be exclusive.
	hasUnlisted bool
}

// NewTeam decides how a team file describes each role, group and user, so that applying it changes nothing.
func NewTeam(server Server, fallbackName string) (*Team, error) {
	fallback, err := findFallback(server.Groups, fallbackName)
	if err != nil {
		return nil, err
	}
	t := &Team{fallback: fallback.Name}

	roleNames := countNames(server.Roles)
	t.addRoles(server.Roles, roleNames)
	t.addGroups(server, fallback, roleNames)
	t.addPeople(server.Users)

	for _, role := range server.Roles {
		if role.ID == fallback.RoleID && len(role.Grants) > 0 {
			t.warnf("The fallback group %q has the role %q, which grants %s. Every leaver and every intruder will get that.",
				fallback.Name, role.Name, access.Count(len(role.Grants), "permission"))
		}
	}
	return t, nil
}

func (t *Team) warnf(format string, args ...any) {
	t.Warnings = append(t.Warnings, strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", " "))
}

// Summary says what the team file has, such as "2 roles, 3 user groups and 1 user".
func (t *Team) Summary() string {
	people := 0
	for _, group := range t.groups {
		people += len(group.people)
	}
	return access.JoinWords([]string{access.Count(len(t.roles), "role"), access.Count(len(t.groups), "user group"), access.Count(people, "user")})
}

func findFallback(groups []access.Group, name string) (access.Group, error) {
	var names []string
	var matches []access.Group
	for _, group := range groups {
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

// nameCounts says how many records have each name, exactly and in any letter case.
type nameCounts struct {
	exact, folded map[string]int
}

func countNames[R interface{ Ref() access.Ref }](records []R) nameCounts {
	counts := nameCounts{exact: map[string]int{}, folded: map[string]int{}}
	for _, record := range records {
		counts.exact[norm.NFC.String(record.Ref().Name)]++
		counts.folded[access.FoldName(record.Ref().Name)]++
	}
	return counts
}

// identifiesOne reports whether a reference by this name finds exactly one record.
func (c nameCounts) identifiesOne(name string) bool {
	return name != "" && c.exact[norm.NFC.String(name)] == 1
}

// requireUnique returns a problem if the file could not manage a record of this name.
func (c nameCounts) requireUnique(name string) error {
	if c.folded[access.FoldName(name)] > 1 {
		return access.Problemf("Duplicate name", "Another one has the same name, ignoring letter case.")
	}
	return nil
}

func (t *Team) addRoles(roles []access.Role, names nameCounts) {
	var managed []access.Ref
	for _, role := range roles {
		// An upgrade of the server adds permissions to this role, and Terraform would revoke them.
		if role.ID == 1 || role.Name == "Administrator" {
			continue
		}
		if err := errors.Join(role.Validate(), names.requireUnique(role.Name)); err != nil {
			t.warnf("Role %d (%q) is left to the server, so a plan will not show changes to it. %s", role.ID, role.Name, err)
			continue
		}
		managed = append(managed, role.Ref())
		t.roles = append(t.roles, teamRole{Role: role})
	}

	keys := shortKeys("role_", managed)
	for i, role := range t.roles {
		t.roles[i].key = keys[role.ID]
	}
	slices.SortFunc(t.roles, func(a, b teamRole) int { return cmp.Compare(a.key, b.key) })
}

func (t *Team) addGroups(server Server, fallback access.Group, roleNames nameCounts) {
	roles := map[access.ID]teamRole{}
	for _, role := range server.Roles {
		roles[role.ID] = teamRole{Role: role}
	}
	for _, role := range t.roles {
		roles[role.ID] = role
	}

	names := countNames(server.Groups)
	var listed []access.Ref
	for _, group := range server.Groups {
		if group.ID == fallback.ID {
			continue
		}
		if !names.identifiesOne(group.Name) {
			t.warnf("User group %d (%q) and its members are left out, because its name does not identify it. Rename it, and add it to the file.", group.ID, group.Name)
			continue
		}

		role := roles[group.RoleID]
		group.RoleName = role.Name
		err := errors.Join(access.GroupKind.ValidateName(group.Name), names.requireUnique(group.Name))
		obstacle := settingsObstacle(group, roleNames)
		if err != nil {
			obstacle = err.Error()
		}
		if obstacle != "" {
			t.warnf("User group %d (%q) is left to the server, apart from its members. %s", group.ID, group.Name, obstacle)
		}
		listed = append(listed, group.Ref())
		t.groups = append(t.groups, &teamGroup{Group: group, roleKey: role.key, isExisting: obstacle != ""})
	}

	keys := shortKeys("group_", listed)
	for _, group := range t.groups {
		group.key = keys[group.ID]
	}
	slices.SortFunc(t.groups, func(a, b *teamGroup) int { return cmp.Compare(a.key, b.key) })
}

// settingsObstacle returns a sentence that says why the file cannot hold a group's role or restrictions, or "".
func settingsObstacle(group access.Group, roleNames nameCounts) string {
	if !roleNames.identifiesOne(group.RoleName) {
		return "Its role is missing, or another role has the same name."
	}
	if group.Properties == nil {
		return "Its restrictions are in a shape that the provider does not know."
	}
	for _, name := range group.Properties.Names() {
		if access.TakesID(name) && !access.IsID(group.Properties[name]) {
			return fmt.Sprintf("Its restriction %q is not a whole number.", name)
		}
	}
	return ""
}

func (t *Team) addPeople(users []access.User) {
	groups := map[access.ID]*teamGroup{}
	for _, group := range t.groups {
		groups[group.ID] = group
	}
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
		case user.Group == 0:
			t.warnf("User %q is left out, because the server shows no group for them.", user.Username)
		case group == nil:
			// This is the fallback group, or one that is left out.
		case user.Username == "" || listedCount[access.FoldName(user.Username)] > 1 || len(index.Matches(user.Username)) > 1:
			group.hasUnlisted = true
			t.warnf("User %d (%q) is left out, because the file needs usernames that differ in more than letter case. Their group %q is therefore not exclusive.",
				user.ID, user.Username, group.Name)
		default:
			group.people = append(group.people, user)
		}
	}
}

// shortKeys returns a key for each record, made from the first few words of its name.
func shortKeys(prefix string, records []access.Ref) map[access.ID]string {
	const maxKeyRunes = 32
	shortened := slices.Clone(records)
	for i, record := range shortened {
		runes := []rune(record.Name)
		if len(runes) > maxKeyRunes {
			name := string(runes[:maxKeyRunes])
			shortened[i].Name = name[:cmp.Or(max(strings.LastIndex(name, " "), 0), len(name))]
		}
	}
	return labels(prefix, shortened)
}
