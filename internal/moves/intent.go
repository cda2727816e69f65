// Package moves holds the rules that say which user ends up in which group.
//
// The prior and the planned entries of a resource become intents. Settle decides what one intent
// does, given where the user is. Outcomes tries a user's intents in every order, for a caller that
// has to predict an apply. The two resources that move users, and the review of a plan, all use these.
//
// The package does no I/O, and imports only access.
package moves

import "terraform-provider-unifiedassurance/internal/access"

// Kind says what a plan has done to a user's entry.
type Kind int

// The kinds of intent.
const (
	// Place is for an entry that is new or has changed.
	Place Kind = iota
	// Keep is for an entry that shows no change.
	Keep
	// Release is for a listed entry that is removed from a memberships resource.
	Release
	// ReleaseIfAssigned is for the user whom a member resource gives up.
	ReleaseIfAssigned
	// Evict is for a removed entry that nobody wrote: a refresh found the user in an exclusive group.
	Evict
)

// GivesUp reports whether the resource will no longer have the user. To is then its fallback group.
func (k Kind) GivesUp() bool {
	return k != Place && k != Keep
}

// Intent is what one resource wants for one user.
type Intent struct {
	Kind Kind
	// User.Group is where the caller last saw the user.
	User access.User
	// From is the group that the prior state has the user in. For ReleaseIfAssigned, it is the group
	// that the last apply put them in. Its ID is zero if that is not known.
	From access.Ref
	// To is the planned group, or the fallback group. If it has a name, a write checks that name.
	To access.Ref
	// Exclusive has the groups that the plan makes exclusive. Only Evict needs it.
	Exclusive map[access.ID]bool
}

// Entry is what a resource's state or plan says about one user.
type Entry struct {
	User  access.User
	Group access.Ref
	// HasUnknownGroup means that the planned group is known only after apply.
	HasUnknownGroup bool
	// IsUnlisted means that a refresh added the entry.
	IsUnlisted bool
}

// Member is the change of a member resource. Prior is the zero Entry for a create, and Planned for a destroy.
type Member struct {
	Prior, Planned Entry
	// Assigned is the group that the last apply put the user in. It is zero after an import, and after
	// a move whose result is unknown.
	Assigned access.Ref
	Fallback access.Ref
}

// Intents returns up to two intents. If the resource changes its user, the old one is given up first.
func (m Member) Intents() []Intent {
	var intents []Intent
	isSameUser := m.Prior.User.ID == m.Planned.User.ID
	if m.Prior.User.ID != 0 && !isSameUser {
		intents = append(intents, Intent{Kind: ReleaseIfAssigned, User: m.Prior.User, From: m.Assigned, To: m.Fallback})
	}
	if m.Planned.User.ID != 0 {
		isUnchanged := isSameUser && m.Prior.Group.ID == m.Planned.Group.ID
		intents = append(intents, listed(m.Planned, isUnchanged))
	}
	return intents
}

// Memberships is the change of a memberships resource. A create has no prior entries, and a destroy
// has neither planned entries nor exclusive groups.
type Memberships struct {
	Prior, Planned []Entry
	Exclusive      map[access.ID]bool
	Fallback       access.Ref
}

// Intents returns one intent for each planned entry, and then one for each removed entry.
//
// It compares users rather than the keys of the map, so that another spelling of a username changes
// nothing. It compares groups by name, because names are all that the plan shows.
func (m Memberships) Intents() []Intent {
	prior := make(map[access.ID]Entry, len(m.Prior))
	for _, entry := range m.Prior {
		prior[entry.User.ID] = entry
	}

	var intents []Intent
	for _, planned := range m.Planned {
		before, isInState := prior[planned.User.ID]
		isUnchanged := isInState && before.Group.Name == planned.Group.Name
		intents = append(intents, listed(planned, isUnchanged))
		delete(prior, planned.User.ID)
	}

	for _, entry := range m.Prior {
		_, isRemoved := prior[entry.User.ID]
		if !isRemoved {
			continue
		}
		intent := Intent{Kind: Release, User: entry.User, From: entry.Group, To: m.Fallback}
		if entry.IsUnlisted {
			intent.Kind = Evict
			intent.Exclusive = m.Exclusive
		}
		intents = append(intents, intent)
	}
	return intents
}

func listed(planned Entry, isUnchanged bool) Intent {
	if isUnchanged && !planned.HasUnknownGroup {
		return Intent{Kind: Keep, User: planned.User, From: planned.Group, To: planned.Group}
	}
	return Intent{Kind: Place, User: planned.User, To: planned.Group}
}

// Unlisted returns the users who are in an exclusive group and have none of the entries.
// The provider's own account is never among them, because evicting it could lock the provider out.
func Unlisted(users []access.User, entries []Entry, exclusive map[access.ID]bool, isOwnAccount func(username string) bool) []access.User {
	hasEntry := make(map[access.ID]bool, len(entries))
	for _, entry := range entries {
		hasEntry[entry.User.ID] = true
	}
	var unlisted []access.User
	for _, user := range users {
		if exclusive[user.Group] && !hasEntry[user.ID] && !isOwnAccount(user.Username) {
			unlisted = append(unlisted, user)
		}
	}
	return unlisted
}
