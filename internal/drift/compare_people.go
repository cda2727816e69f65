package drift

import (
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

var hasUntil = prose.Words("The person has a line with until, and only you can tell which of their lines to change.")

func (c *comparer) comparePeople() {
	users := c.server.Server.UserIndex()
	// isCompared has the users that a line in force is about, and those whose expired line is a difference.
	isCompared := map[access.ID]bool{}

	for _, username := range inOrderOfFiles(c.files.TemporaryLines) {
		c.compareTemporaryLine(username, users.Matches(username), isCompared)
	}
	for _, username := range inOrderOfFiles(c.files.PersonLines) {
		temporary, isTemporary := c.files.TemporaryPeople[username]
		matches := users.Matches(username)
		isOverridden := isTemporary && !temporary.Until.HasPassed(c.options.Now)
		if !isOverridden && (len(matches) != 1 || !isCompared[matches[0].ID]) {
			c.compareLine(entry{kind: PersonKind, name: username, place: c.files.PersonLines[username]}, c.files.People[username], matches, isCompared)
		}
	}
	c.findUnlisted(users, isCompared)
}

func (c *comparer) compareTemporaryLine(username string, matches []access.User, isCompared map[access.ID]bool) {
	line := c.files.TemporaryPeople[username]
	e := entry{kind: PersonKind, name: username, place: c.files.TemporaryLines[username]}
	if !line.Until.HasPassed(c.options.Now) {
		c.compareLine(e, line.Group, matches, isCompared)
		return
	}

	c.Warnings = append(c.Warnings, prose.Sentence("%s: The line for %s has expired. Its last day was %s. Delete it.",
		prose.Code(yamlfile.Place(e.place.Path, e.place.Line)), prose.Name(username), prose.Words(line.Until.String())))

	// The group need not be exclusive, so nothing else would show that the access has outlived its day.
	name := c.files.Groups[line.Group].ServerName()
	endsThereAnyway := c.files.People[username] == line.Group || name == c.files.FallbackGroup
	if len(matches) == 1 && c.isIn(matches[0], name) && !endsThereAnyway {
		isCompared[matches[0].ID] = true
		c.addLeft(e, prose.Sentence("is still in %s, but their line expired after %s", prose.Name(name), prose.Words(line.Until.String())),
			prose.Words("Access with until ends at the first apply after its last day, not by itself. Apply."))
	}
}

func (c *comparer) isIn(user access.User, groupName string) bool {
	group, exists := c.groupsByID[user.Group]
	return exists && access.SameText(group.Name, groupName)
}

// compareLine compares the line that is in force for a person.
func (c *comparer) compareLine(e entry, groupKey string, matches []access.User, isCompared map[access.ID]bool) {
	for _, user := range matches {
		isCompared[user.ID] = true
	}
	want := c.files.Groups[groupKey].ServerName()

	switch {
	case len(matches) == 0 && c.files.SkipMissingUsers:
		// The account is yet to be made.
	case len(matches) == 0:
		c.addForPerson(e, prose.Words("has no account"), func(w *writer) error { return w.removePerson(e.name) })
	case len(matches) > 1:
		c.addLeft(e, prose.Words("matches several accounts"), prose.Words("Write the username exactly, or rename an account."))
	case !c.isIn(matches[0], want):
		c.addMove(e, matches[0], want)
	}
}

func (c *comparer) addMove(e entry, user access.User, want string) {
	group, exists := c.groupsByID[user.Group]
	if !exists {
		c.addLeft(e, prose.Sentence("is in no group that the server lists, not in %s", prose.Name(want)), prose.Words("Everyone needs a group. Apply."))
		return
	}

	summary := prose.Sentence("is in %s, not in %s", prose.Name(group.Name), prose.Name(want))
	_, hasEntry := c.groupKeys[access.Normalize(group.Name)]
	switch {
	case group.ID == c.server.Fallback.ID:
		c.addForPerson(e, summary, func(w *writer) error { return w.removePerson(e.name) })
	case len(c.groupsNamed[access.Normalize(group.Name)]) == 1 && (hasEntry || c.isNewGroup[group.ID]):
		c.addForPerson(e, summary, func(w *writer) error { return w.movePerson(e.name, user, group.Name) })
	default:
		// Deleting the line would make the next apply send the person to the fallback group.
		c.addLeft(e, summary, prose.Words("The files have no entry that identifies that group. Add one with existing_group."))
	}
}

// addForPerson is like add, but leaves alone anyone who has a line with until.
func (c *comparer) addForPerson(e entry, summary prose.Text, fix fix) {
	if _, isTemporary := c.files.TemporaryPeople[e.name]; isTemporary {
		c.addLeft(e, summary, hasUntil)
		return
	}
	c.add(e, summary, fix)
}

// findUnlisted finds those whom no line is about, in an exclusive group or in one that no file mentions.
func (c *comparer) findUnlisted(users access.UserIndex, isCompared map[access.ID]bool) {
	var unlisted []access.User
	for _, user := range c.server.Server.SortedUsers() {
		key := c.groupKeys[access.Normalize(c.groupsByID[user.Group].Name)]
		isIntruder := c.files.Groups[key].IsExclusive && !users.IsAccount(c.options.Account, user.Username)
		if !isCompared[user.ID] && (isIntruder || c.isNewGroup[user.Group]) {
			unlisted = append(unlisted, user)
		}
	}

	// The files cannot have two usernames that differ only in letter case.
	spellings := map[string]int{}
	for username := range c.files.People {
		spellings[access.FoldName(username)]++
	}
	temporary := map[string]bool{}
	for username := range c.files.TemporaryPeople {
		temporary[access.FoldName(username)] = true
	}
	for _, user := range unlisted {
		spellings[access.FoldName(user.Username)]++
	}

	for _, user := range unlisted {
		group := c.groupsByID[user.Group]
		e := entry{kind: PersonKind, name: user.Username}
		summary := prose.Sentence("is in the exclusive group %s without being listed", prose.Name(group.Name))
		if c.isNewGroup[group.ID] {
			summary = prose.Sentence("is in %s, which is in no file", prose.Name(group.Name))
		}

		folded := access.FoldName(user.Username)
		switch {
		case temporary[folded]:
			c.addLeft(e, summary, hasUntil)
		case strings.TrimSpace(user.Username) == "" || spellings[folded] > 1 || len(users.Matches(user.Username)) > 1:
			c.addLeft(e, summary, prose.Words("The files need usernames that differ in more than letter case. Rename the account."))
		case len(c.groupsNamed[access.Normalize(group.Name)]) > 1:
			c.addLeft(e, summary, prose.Words("Several groups have that name."))
		default:
			c.add(e, summary, func(w *writer) error { return w.addPerson(user, group.Name) })
		}
	}
}
