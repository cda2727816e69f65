package groups

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// Facts are what a plan's warnings say of a group.
type Facts struct {
	// Members are usernames, or IDs where the server gives no more. They are nil if they cannot be read.
	Members, Properties, Preferences []string
}

// Facts reads the group. A warning is not worth failing a plan for, so a failure gives none.
func (s *Store) Facts(ctx context.Context, id access.ID) (facts Facts) {
	record, err := s.records.Read(ctx, id)
	if err != nil {
		return facts
	}
	facts = settingsOf(record)
	if members, err := s.membersOf(ctx, record); err == nil {
		facts.Members = []string{}
		for _, member := range members {
			facts.Members = append(facts.Members, cmp.Or(member.Name, member.ID.String()))
		}
	}
	return facts
}

// Predecessor is what a group of this name had, if this run has destroyed one.
func (s *Store) Predecessor(name string) Facts {
	return settingsOf(s.emptied.Load(access.FoldName(name)))
}

func settingsOf(record api.Group) (facts Facts) {
	facts.Properties = access.Properties(record.Values()).Names()
	for _, entry := range entriesOf(record.Rest[api.GroupPreferences]) {
		var preference struct{ PreferenceName api.Text }
		_ = json.Unmarshal(entry, &preference) // one without a name is shown whole
		facts.Preferences = append(facts.Preferences, cmp.Or(string(preference.PreferenceName), shown(entry)))
	}
	return facts
}

// SubgroupUse warns that users have the group as a subgroup, which adds to what they see. It is nil if none is known to.
func (s *Store) SubgroupUse(ctx context.Context, group access.Group) *access.Problem {
	list, _ := s.users.Get(ctx) // a warning is not worth failing a plan for
	count := 0
	for _, user := range list.sorted {
		if slices.Contains(user.Subgroups, group.ID) {
			count++
		}
	}
	if count == 0 {
		return nil
	}
	return access.Problemf("This may take data away from users",
		"User group %q is a subgroup of %d of the server's users. A subgroup adds to what they may see, so destroying it takes that away. "+
			"Give them another subgroup first.", group.Name, count)
}

// Lockout warns that the group holds the provider's own account. It is nil unless that can be told.
func (s *Store) Lockout(ctx context.Context, group access.Group) *access.Problem {
	list, err := s.requireUsers(ctx)
	holds := slices.ContainsFunc(list.sorted, func(u access.User) bool { return u.Group == group.ID && s.IsOwnAccount(u.Username) })
	if err != nil {
		record, _ := s.records.Read(ctx, group.ID) // a warning is not worth failing a plan for
		holds = slices.ContainsFunc(record.Members.Entries, func(m api.Member) bool { return s.IsOwnAccount(m.Name) })
	}
	if !holds {
		return nil
	}
	return access.Problemf("This may lock the provider out",
		"The plan gives another role to user group %q, which holds the provider's own account. If that role lacks read and update on AAA/UserGroups and AAA/Roles, "+
			"the provider cannot undo this. Check the role before you apply.", group.Name).On(access.FieldRoleID)
}

// PeopledHolders names the groups that hold a role and are known to have members.
func (s *Store) PeopledHolders(ctx context.Context, role access.ID) (names []string) {
	groups, _ := s.records.Known(ctx) // a warning is not worth failing a plan for
	for _, group := range groups {
		if access.ID(group.RoleID) == role && len(s.Facts(ctx, access.ID(group.ID)).Members) > 0 {
			names = append(names, group.Label())
		}
	}
	slices.Sort(names)
	return names
}
