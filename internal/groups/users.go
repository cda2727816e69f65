package groups

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// userList is the server's users at the time of one read. It is never changed afterwards.
type userList struct {
	// denial is set if the account may not read users. Keeping it here makes the run ask only once.
	denial error

	// sorted and the values of byGroup are sorted by username.
	sorted  []access.User
	byID    map[access.ID]access.User
	byGroup map[access.ID][]access.User
	byName  access.UserIndex

	// unreadable describes each field of a user that the provider could not read.
	unreadable []string
	// unreadableIDsAndGroups is the part of unreadable that is about an ID or a group.
	unreadableIDsAndGroups                []string
	hasUserWithoutID, hasUserWithoutGroup bool
}

func (s *Store) loadUsers(ctx context.Context) (userList, error) {
	records, err := s.client.Users.List(ctx)
	if api.ClassOf(err) == api.Denied {
		return userList{denial: err}, nil
	}
	if err != nil {
		return userList{}, err
	}

	var list userList
	for _, record := range records {
		list.noteUnreadable(record)
		if record.ID != 0 {
			list.sorted = append(list.sorted, toUser(record))
		}
	}
	slices.Sort(list.unreadable)
	slices.SortFunc(list.sorted, access.CompareUsers)

	list.byName = access.NewUserIndex(list.sorted)
	list.byID = make(map[access.ID]access.User, len(list.sorted))
	list.byGroup = map[access.ID][]access.User{}
	for _, user := range list.sorted {
		list.byID[user.ID] = user
		list.byGroup[user.Group] = append(list.byGroup[user.Group], user)
	}
	return list, nil
}

func (l *userList) noteUnreadable(record api.User) {
	note := func(field string) string {
		description := fmt.Sprintf("the %s of %q (ID %d)", field, record.Username, record.ID)
		l.unreadable = append(l.unreadable, description)
		return description
	}
	if record.ID == 0 {
		l.hasUserWithoutID = true
		l.unreadableIDsAndGroups = append(l.unreadableIDsAndGroups, note("ID"))
	}
	if record.Group == nil {
		l.hasUserWithoutGroup = true
		l.unreadableIDsAndGroups = append(l.unreadableIDsAndGroups, note("group"))
	}
	if record.Enabled == nil {
		note("status")
	}
}

func toUser(record api.User) access.User {
	user := access.User{ID: record.ID, Username: record.Username, FullName: record.FullName, Enabled: record.Enabled}
	user.HasUnreadableSubgroups = record.Subgroups.IsPresent && !record.Subgroups.IsKnown
	if record.Group != nil {
		user.Group = *record.Group
	}
	if record.Subgroups.IsKnown {
		user.Subgroups = []access.ID{}
	}
	for _, subgroup := range record.Subgroups.Entries {
		user.Subgroups = append(user.Subgroups, subgroup.ID)
	}
	return user
}

// requireUsers returns the cached list, and treats a denial as an error.
func (s *Store) requireUsers(ctx context.Context) (userList, error) {
	list, err := s.users.Get(ctx)
	return list, cmp.Or(err, list.denial)
}

// FindUser finds a user by username. See access.UserIndex.Find for how names are matched.
func (s *Store) FindUser(ctx context.Context, username string) (access.User, error) {
	list, err := s.requireUsers(ctx)
	if err != nil {
		return access.User{}, err
	}
	return list.byName.Find(username)
}

// GetUser finds a user by ID, or returns access.ErrGone. The user's group reflects this run's moves.
func (s *Store) GetUser(ctx context.Context, id access.ID) (access.User, error) {
	list, err := s.requireUsers(ctx)
	if err != nil {
		return access.User{}, err
	}
	user, exists := list.byID[id]
	if !exists && list.hasUserWithoutID {
		return access.User{}, fmt.Errorf("the server lists no user %d, but that proves nothing while the provider cannot read %s",
			id, access.JoinWords(list.unreadable))
	}
	if !exists {
		return access.User{}, access.ErrGone
	}
	user.Group = cmp.Or(movedTo(s.positions.Load(id)), user.Group)
	return user, nil
}

// IsOwnAccount reports whether the provider signs in as this user. It goes by the list of users if the run has read it.
func (s *Store) IsOwnAccount(username string) bool {
	return s.users.Cached().byName.IsAccount(s.client.Account(), username)
}
