package drift

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/team"
)

// Options are the facts of a comparison, apart from the two teams.
type Options struct {
	// ListedOnly leaves out the roles and groups that no file mentions.
	ListedOnly bool
	// Account is the name of the provider's own account, which is never an intruder.
	Account string
	// Now decides which lines with until have expired.
	Now time.Time
}

// comparer finds the differences between one set of files and one server.
type comparer struct {
	Comparison
	files   team.Files
	server  *export.Team
	options Options

	// rolesNamed and groupsNamed have the server's records by exact name.
	rolesNamed  map[string][]export.Role
	groupsNamed map[string][]export.Group
	groupsByID  map[access.ID]export.Group
	// groupKeys has the key of each entry of groups, by the name of its group.
	groupKeys map[string]string
	// isNewGroup has the groups that are a difference because no file mentions them.
	isNewGroup map[access.ID]bool
	// hiddenGrants has the permissions that any role may have without the server showing it.
	hiddenGrants access.Grants
}

// Compare returns how a server differs from the files. It returns an error if the server does not show
// something that the files have an opinion on.
func Compare(files team.Files, server *export.Team, options Options) (Comparison, error) {
	if err := requireComplete(server.Server); err != nil {
		return Comparison{}, err
	}
	c := &comparer{
		files:        files,
		server:       server,
		options:      options,
		rolesNamed:   map[string][]export.Role{},
		groupsNamed:  map[string][]export.Group{},
		groupsByID:   map[access.ID]export.Group{},
		groupKeys:    map[string]string{},
		isNewGroup:   map[access.ID]bool{},
		hiddenGrants: server.Server.HiddenGrants(),
	}
	for _, role := range server.Roles {
		c.rolesNamed[access.Normalize(role.Name)] = append(c.rolesNamed[access.Normalize(role.Name)], role)
	}
	for _, group := range server.Groups {
		c.groupsNamed[access.Normalize(group.Name)] = append(c.groupsNamed[access.Normalize(group.Name)], group)
		c.groupsByID[group.ID] = group
	}
	for key, group := range files.Groups {
		c.groupKeys[group.ServerName()] = key
	}

	// Write goes in the same order, so that a group finds its new role, and a person their new group.
	c.compareRoles()
	if err := c.compareGroups(); err != nil {
		return Comparison{}, err
	}
	c.comparePeople()
	return c.Comparison, nil
}

// requireComplete refuses a list that no server can have. The account that reads them is a user, in a
// group, with a role. Taking such a list at its word would make -write delete everyone.
func requireComplete(server access.Snapshot) error {
	switch {
	case len(server.Roles) == 0 || len(server.Groups) == 0 || len(server.Users) == 0:
		return errors.New("the server lists no role, no user group or no user at all, which cannot be true. Run check, to see what this account may read")
	case len(server.UnreadableUsers) > 0:
		return fmt.Errorf("not every user can be compared, because the provider cannot read %s. Correct those accounts in the web interface",
			access.JoinWords(server.UnreadableUsers))
	default:
		return nil
	}
}

// inOrderOfFiles returns the keys of some entries, by file and line.
func inOrderOfFiles(places map[string]team.Place) []string {
	return slices.SortedFunc(maps.Keys(places), func(a, b string) int {
		return cmp.Or(cmp.Compare(places[a].Path, places[b].Path), cmp.Compare(places[a].Index, places[b].Index))
	})
}

// entry is the subject of a difference.
type entry struct {
	kind  Kind
	name  string
	place team.Place
}

// add records a difference that the fix removes. The summary follows the entry's name.
func (c *comparer) add(e entry, summary prose.Text, fix fix) {
	c.Differences = append(c.Differences, e.difference(summary, fix))
}

// addLeft records a difference that only a person can remove.
func (c *comparer) addLeft(e entry, summary, because prose.Text) {
	difference := e.difference(summary, nil)
	difference.LeftBecause = because
	c.Differences = append(c.Differences, difference)
}

func (e entry) difference(summary prose.Text, fix fix) Difference {
	noun := map[Kind]string{RoleKind: "Role", GroupKind: "Group", PersonKind: "User"}[e.kind]
	return Difference{Kind: e.kind, Name: e.name, Place: e.place, Summary: prose.Sentence("%s %s %s.", prose.Words(noun), prose.Name(e.name), summary), fix: fix}
}

// requireOne reports whether an entry's name means exactly one record, and adds a difference if not.
func (c *comparer) requireOne(e entry, count int) bool {
	switch {
	case count == 0:
		c.addLeft(e, prose.Words("is not on the server"),
			prose.Words("That may be a rename, a deletion, or an edit that is not applied yet. Correct or delete this entry, or apply it."))
		c.Differences[len(c.Differences)-1].isMissingName = true
	case count > 1:
		c.addLeft(e, prose.Words(fmt.Sprintf("is on the server %d times", count)), prose.Words("Rename or delete all but one in the web interface."))
	}
	return count == 1
}
