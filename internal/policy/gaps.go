package policy

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// Gap is something that the server does not show about a person. Its text follows the person's name.
type Gap string

// The gaps.
const (
	UnknownGroup           Gap = "whose group is missing from the server's list"
	UnknownRole            Gap = "whose role is missing from the server's list"
	UnknownSubgroup        Gap = "whose subgroup is missing from the server's list"
	UnreadableSubgroups    Gap = "whose subgroups are in an unknown shape"
	UnreadableRestrictions Gap = "whose restrictions are in an unknown shape"
)

// HiddenField is the name of the setting that makes the rules ignore what the server does not show.
const HiddenField = "ignore_hidden_permissions"

// HiddenHint ends a message about a permission that the server does not show.
var HiddenHint = prose.Sentence("To judge only what the server shows, set %s in the policy.", prose.Code(HiddenField+": true"))

// IgnoresHiddenNote tells the reader of a report what that setting leaves out.
var IgnoresHiddenNote = prose.Sentence("The policy sets %s, so its rules do not judge a permission without operations, such as %s, where the server does not show who has it.",
	prose.Code(HiddenField), prose.Code("global/SUPER"))

// Gaps collects the people about whom the server does not show enough.
type Gaps struct {
	people map[Gap][]Person
	seen   map[personKey]bool
}

// Add notes a person's gap, unless it is empty.
func (g *Gaps) Add(person Person, gap Gap) {
	if gap == "" || g.seen[person.key()] {
		return
	}
	if g.people == nil {
		g.people, g.seen = map[Gap][]Person{}, map[personKey]bool{}
	}
	g.seen[person.key()] = true
	g.people[gap] = append(g.people[gap], person)
}

// People returns, for each kind of gap, words such as "ana and bo, whose subgroups are in an unknown shape".
func (g *Gaps) People() []prose.Text {
	var texts []prose.Text
	for _, gap := range slices.Sorted(maps.Keys(g.people)) {
		texts = append(texts, prose.Sentence("%s, %s", prose.ListOf(g.people[gap], Person.Name), prose.Words(string(gap))))
	}
	return texts
}

// Texts says that a rule cannot be judged, in one message for each kind of gap.
func (g *Gaps) Texts(rule *Rule) []prose.Text {
	var texts []prose.Text
	for _, who := range g.People() {
		texts = append(texts, prose.Sentence("The rule %s cannot be judged for %s. Correct that in the web interface, or check them there and add an exception for each.",
			prose.Name(rule.Name), who))
	}
	return texts
}

// UnreadableUsers says that nobody knows the access of some users. It is empty if there are none.
func UnreadableUsers(server access.Snapshot) prose.Text {
	if len(server.UnreadableUsers) == 0 {
		return prose.Text{}
	}
	return prose.Sentence("Some users' access is unknown, because these fields cannot be read: %s. Correct those accounts in the web interface.",
		prose.ListOf(server.UnreadableUsers, prose.Code))
}

// personKey is the same for one user in any group, and for the stand-in of one group.
type personKey struct {
	user, group access.ID
	username    string
}

func (p Person) key() personKey {
	key := personKey{user: p.User.ID, username: p.User.Username}
	if key == (personKey{}) {
		key.group = p.Group.ID
	}
	return key
}

// OnePerPerson keeps one item for each user, and one for each group's stand-in. That is the first one,
// unless isBetter prefers a later one.
func OnePerPerson[T any](items []T, personOf func(T) Person, isBetter func(later, first T) bool) []T {
	var kept []T
	positions := map[personKey]int{}
	for _, item := range items {
		key := personOf(item).key()
		position, isKept := positions[key]
		switch {
		case !isKept:
			positions[key] = len(kept)
			kept = append(kept, item)
		case isBetter(item, kept[position]):
			kept[position] = item
		}
	}
	return kept
}
