package groups

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/once"
)

// Users reads the server's users, once for all who ask.
type Users struct{ all *once.Read[userList] }

// userList has a denial in place of users, so that it too is asked for only once.
type userList struct {
	users  []api.User
	denial error
	// byGroup sorts the users once, however many data sources ask.
	byGroup func() map[access.ID][]access.User
}

func newUsers(client *api.Client) *Users {
	return &Users{once.NewRead(func(ctx context.Context) (userList, error) {
		users, err := client.Users.List(ctx)
		if api.MeaningOf(err) == api.Denied {
			return userList{denial: err}, nil
		}
		return userList{users: users, byGroup: sync.OnceValue(func() map[access.ID][]access.User { return byPrimaryGroup(users) })}, err
	})}
}

// ByGroup has the users of each primary group, by username. It is nil if the account may not read users.
// Callers share the result, and must not change it.
func (u *Users) ByGroup(ctx context.Context) (map[access.ID][]access.User, error) {
	list, err := u.all.Get(ctx)
	if err != nil || list.denial != nil {
		return nil, err
	}
	return list.byGroup(), nil
}

func byPrimaryGroup(users []api.User) map[access.ID][]access.User {
	byGroup := map[access.ID][]access.User{}
	for _, user := range slices.SortedFunc(slices.Values(users), func(a, b api.User) int { return cmp.Or(cmp.Compare(a.Username, b.Username), cmp.Compare(a.ID, b.ID)) }) {
		group := access.ID(user.UserGroup.ID)
		byGroup[group] = append(byGroup[group], access.User{
			ID: access.ID(user.ID), Username: string(user.Username), FullName: string(user.FullName), Enabled: user.IsEnabled(),
		})
	}
	return byGroup
}

// membersOf is certain, or fails. The record must be from a read of that one group: in a list, [] proves nothing.
func (u *Users) membersOf(ctx context.Context, record api.Group) ([]api.Member, error) {
	if record.Members.Certain {
		return record.Members.Entries, nil
	}
	list, err := u.all.Fresh(ctx)
	if err = cmp.Or(err, list.denial); err != nil {
		return nil, fmt.Errorf("its members are in a shape that the provider does not know, and the users could not be read instead: %w", err)
	}
	var members []api.Member
	for _, user := range list.users {
		if user.UserGroup.ID == record.ID {
			members = append(members, api.Member{ID: user.ID, Name: string(user.Username)})
		}
	}
	return members, nil
}

// SubgroupUse warns that users have the group as a subgroup, where it restricts them. It is nil if none is known to.
func (u *Users) SubgroupUse(ctx context.Context, group access.Group) *access.Problem {
	list, _ := u.all.Get(ctx) // a warning is not worth failing a plan for
	count := 0
	for _, user := range list.users {
		if slices.ContainsFunc(user.Subgroups.Entries, func(m api.Member) bool { return access.ID(m.ID) == group.ID }) {
			count++
		}
	}
	if count == 0 {
		return nil
	}
	return access.Problemf("This may widen what users can see",
		"User group %q is a subgroup of %d of the server's users, and destroying it lifts its restrictions from them. Give them another subgroup first.", group.Name, count)
}

// Lockout warns that the group holds the provider's own account. It is nil unless that can be told.
func (s *Store) Lockout(ctx context.Context, group access.Group) *access.Problem {
	account := s.client.Account()
	list, err := s.all.Get(ctx) // a warning is not worth failing a plan for
	holds := slices.ContainsFunc(list.users, func(u api.User) bool {
		return access.ID(u.UserGroup.ID) == group.ID && strings.EqualFold(string(u.Username), account)
	})
	if err != nil || list.denial != nil {
		record, _ := s.records.Read(ctx, group.ID)
		holds = slices.ContainsFunc(record.Members.Entries, func(m api.Member) bool { return strings.EqualFold(m.Name, account) })
	}
	if !holds || account == "" {
		return nil
	}
	return access.Problemf("This may lock the provider out",
		"The plan gives another role to user group %q, which holds the provider's own account. If that role lacks read and update on AAA/UserGroups and AAA/Roles, "+
			"the provider cannot undo this. Check the role before you apply.", group.Name).On(access.FieldRoleID)
}
