package groups

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// userList has a denial in place of users, so that it too is asked for only once.
type userList struct {
	denial error
	// sorted is by username, and the maps have places in it.
	sorted []access.User
	byID   map[access.ID]int
	byName map[string][]int
	// unplaced has the users whose ID or group cannot be read.
	unplaced []access.User
	oddities []string
}

func (s *Store) loadUsers(ctx context.Context) (userList, error) {
	records, err := s.client.Users.List(ctx)
	if api.MeaningOf(err) == api.Denied {
		return userList{denial: err}, nil
	}
	slices.SortFunc(records, func(a, b api.User) int { return cmp.Or(cmp.Compare(a.Username, b.Username), cmp.Compare(a.ID, b.ID)) })
	list := userList{byID: map[access.ID]int{}, byName: map[string][]int{}}
	for _, record := range records {
		user := userOf(record)
		for what, isOdd := range map[string]bool{"ID": user.ID == 0, "group": record.Group == nil, "status": user.Enabled == nil} {
			if isOdd {
				list.oddities = append(list.oddities, fmt.Sprintf("the %s of %q (ID %d)", what, user.Username, user.ID))
			}
		}
		if user.ID == 0 || record.Group == nil {
			list.unplaced = append(list.unplaced, user)
		}
		if folded := access.FoldName(user.Username); user.ID != 0 {
			list.byID[user.ID], list.byName[folded] = len(list.sorted), append(list.byName[folded], len(list.sorted))
			list.sorted = append(list.sorted, user)
		}
	}
	slices.Sort(list.oddities)
	return list, err
}

func userOf(record api.User) access.User {
	user := access.User{ID: access.ID(record.ID), Username: record.Username, FullName: record.FullName, Enabled: record.Enabled}
	if record.Group != nil {
		user.Group = access.ID(*record.Group)
	}
	if record.Subgroups.Certain {
		user.Subgroups = []access.ID{}
	}
	for _, group := range record.Subgroups.Entries {
		user.Subgroups = append(user.Subgroups, access.ID(group.ID))
	}
	return user
}

// Directory is the server's users as this run has left them.
type Directory struct {
	// Users is sorted by username. Denial says why it is nil, if the account may not read them.
	Users  []access.User
	Denial error
	// Warning names the records that cannot be read whole.
	Warning *access.Problem
}

// Users shares one list among all who ask.
func (s *Store) Users(ctx context.Context) (Directory, error) {
	list, err := s.users.Get(ctx)
	if err != nil || list.denial != nil {
		return Directory{Denial: list.denial}, err
	}
	directory := Directory{Users: append([]access.User{}, list.sorted...)}
	for id, move := range s.moved.Snapshot() {
		if at, exists := list.byID[id]; exists {
			directory.Users[at].Group = move.to
		}
	}
	if len(list.oddities) > 0 {
		directory.Warning = access.Problemf("Some users cannot be read whole",
			"The provider cannot read %s. An unreadable status is null, and a user without a readable ID or group is among no group's users. "+
				"Look at those accounts in the web interface.", access.JoinWords(list.oddities))
	}
	return directory, nil
}

func (s *Store) requireUsers(ctx context.Context) (userList, error) {
	list, err := s.users.Get(ctx)
	return list, cmp.Or(err, list.denial)
}

// FindUser finds a user by name.
func (s *Store) FindUser(ctx context.Context, username string) (access.User, error) {
	list, err := s.requireUsers(ctx)
	if err != nil {
		return access.User{}, err
	}
	var candidates []access.User
	for _, at := range list.byName[access.FoldName(username)] {
		candidates = append(candidates, list.sorted[at])
	}
	return access.FindUser(username, candidates, func() (names []string) {
		for _, user := range list.sorted {
			names = append(names, user.Username)
		}
		return names
	})
}

// User finds a user by ID, or fails with access.ErrGone.
func (s *Store) User(ctx context.Context, id access.ID) (access.User, error) {
	list, err := s.requireUsers(ctx)
	if err != nil {
		return access.User{}, err
	}
	at, exists := list.byID[id]
	if !exists && slices.ContainsFunc(list.unplaced, func(u access.User) bool { return u.ID == 0 }) {
		return access.User{}, fmt.Errorf("the server lists no user %d, but that proves nothing while the provider cannot read %s", id, access.JoinWords(list.oddities))
	}
	if !exists {
		return access.User{}, access.ErrGone
	}
	user := list.sorted[at]
	user.Group = cmp.Or(s.moved.Load(id).to, user.Group)
	return user, nil
}

// IsOwnAccount reports whether the provider signs in under that name.
func (s *Store) IsOwnAccount(username string) bool {
	return username != "" && strings.EqualFold(username, s.client.Account())
}
