package sandbox

import (
	"cmp"
	"encoding/json"
	"strconv"

	"terraform-provider-unifiedassurance/internal/dialects"
)

type groupRecord struct {
	UserGroupID                    number
	UserGroupName                  string
	RoleID                         number
	RoleName                       string
	Users, Properties, Preferences json.RawMessage `json:",omitempty"`
	Note                           string          `json:",omitempty"`
}

type userRecord struct {
	UserID                   number
	UserName, FullName       string
	AccountStatus            number
	Subgroups                []number
	UserGroup                reference
	Password, RepeatPassword string
}

type reference struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

func (s *Sandbox) bareGroup(group Group) groupRecord {
	return groupRecord{UserGroupID: s.number(group.ID), UserGroupName: group.Name, RoleID: s.number(group.RoleID), RoleName: s.roles.now[group.RoleID].Name}
}

func (s *Sandbox) wholeGroup(group Group) groupRecord {
	members := []any{}
	for _, user := range s.members(group.ID) {
		members = append(members, s.member(user))
	}
	record := s.bareGroup(group)
	record.Users, _ = json.Marshal(members) // The sandbox's own types always marshal.
	record.Properties = s.shownProperties(group)
	record.Preferences = json.RawMessage(cmp.Or(group.Preferences, "[]"))
	record.Note = group.Note
	return record
}

func (s *Sandbox) member(user User) any {
	dialect := s.options.Dialect
	switch {
	case dialect.Has(dialects.GroupUsersID):
		return reference{strconv.Itoa(user.ID), user.Username}
	case dialect.Has(dialects.GroupUsersBare):
		return s.number(user.ID)
	case dialect.Has(dialects.GroupUsersOther):
		return map[string]string{"login": user.Username}
	}
	return struct {
		UserID   number
		UserName string
	}{s.number(user.ID), user.Username}
}

func (s *Sandbox) listedGroup(group Group) groupRecord {
	record := s.bareGroup(group)
	none := json.RawMessage("[]")
	switch {
	case s.options.Dialect.Has(dialects.ListRowsAbsent):
		// The bare record is all that this dialect lists.
	case s.options.Dialect.Has(dialects.ListRowsEmpty):
		record.Users = none
		record.Properties = none
		record.Preferences = none
	default:
		record = s.wholeGroup(group)
		if s.options.Dialect.Has(dialects.ListPropertiesEmpty) {
			record.Properties = none
		}
	}
	return record
}

func (s *Sandbox) userRecord(user User) userRecord {
	record := userRecord{
		UserID: s.number(user.ID), UserName: user.Username, FullName: user.FullName, AccountStatus: s.number(1), Subgroups: []number{},
		UserGroup: reference{strconv.Itoa(user.Group), s.groups.now[user.Group].Name}, Password: UserPassword, RepeatPassword: UserPassword,
	}
	if user.Disabled {
		record.AccountStatus = s.number(0)
	}
	for _, id := range user.Subgroups {
		record.Subgroups = append(record.Subgroups, s.number(id))
	}
	return record
}
