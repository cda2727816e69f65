package groups

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
)

// Directory is the server's users, with this run's moves applied.
type Directory struct {
	// Denial is set if the account may not read users. The directory is then empty.
	Denial error
	// Warning names the users whose records the provider could not read completely, if there are any.
	Warning *access.Problem

	list      userList
	positions map[access.ID]moves.Position
}

// Users returns the directory. All callers share one list.
func (s *Store) Users(ctx context.Context) (Directory, error) {
	list, err := s.users.Get(ctx)
	if err != nil {
		return Directory{}, err
	}
	directory := Directory{Denial: list.denial, list: list, positions: s.positions.Snapshot()}
	if len(list.unreadable) > 0 {
		directory.Warning = access.Problemf("Some users cannot be read completely",
			"The provider cannot read %s. An unreadable status is shown as null, and a user without a readable ID or group is not listed in any group. "+
				"Look at those accounts in the web interface.", access.JoinWords(list.unreadable))
	}
	return directory, nil
}

// All returns every user, sorted by username.
func (d Directory) All() []access.User {
	users := slices.Clone(d.list.sorted)
	for i, user := range users {
		users[i].Group = cmp.Or(movedTo(d.positions[user.ID]), user.Group)
	}
	return users
}

// UnreadableIDsAndGroups describes each user whose ID or primary group cannot be read.
func (d Directory) UnreadableIDsAndGroups() []string {
	return slices.Sorted(slices.Values(d.list.unreadableIDsAndGroups))
}

// InGroup returns the users whose primary group this is, sorted by username.
func (d Directory) InGroup(group access.ID) []access.User {
	var users []access.User
	for _, user := range d.list.byGroup[group] {
		if movedTo(d.positions[user.ID]) == 0 {
			users = append(users, user)
		}
	}
	for id, at := range d.positions {
		user, exists := d.list.byID[id]
		if exists && movedTo(at) == group {
			user.Group = group
			users = append(users, user)
		}
	}
	slices.SortFunc(users, access.CompareUsers)
	return users
}

// Lookup returns the user that a username means. It returns access.ErrGone if no user matches,
// and a problem if several do. Unlike Store.FindUser, it spends no time on a suggestion.
func (d Directory) Lookup(username string) (access.User, error) {
	if len(d.list.byName.Matches(username)) == 0 {
		if d.list.hasUserWithoutID {
			return access.User{}, fmt.Errorf("the server lists no user %q, but that proves nothing while the provider cannot read %s",
				username, access.JoinWords(d.list.unreadable))
		}
		return access.User{}, access.ErrGone
	}
	user, err := d.list.byName.Find(username)
	user.Group = cmp.Or(movedTo(d.positions[user.ID]), user.Group)
	return user, err
}
