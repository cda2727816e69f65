package sandbox

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/dialects"
)

func (s *Sandbox) listGroups(r *http.Request) response {
	return list(s, r, byID(s.groups.seenBy(r)), s.listedGroup, columns[Group]{
		"UserGroupID":   func(g Group) string { return strconv.Itoa(g.ID) },
		"UserGroupName": func(g Group) string { return g.Name },
		"RoleID":        func(g Group) string { return strconv.Itoa(g.RoleID) },
		"RoleName":      func(g Group) string { return s.roles.now[g.RoleID].Name },
	})
}

func (s *Sandbox) listUsers(r *http.Request) response {
	return list(s, r, slices.Clone(s.users), s.userRecord, columns[User]{
		"UserID":   func(u User) string { return strconv.Itoa(u.ID) },
		"UserName": func(u User) string { return u.Username },
	})
}

func (s *Sandbox) readGroup(_ *http.Request, group Group) response {
	return success(s, "Loaded 1 entries", 1, s.wholeGroup(group))
}

func (s *Sandbox) deleteGroup(_ *http.Request, group Group) response {
	if len(s.members(group.ID)) > 0 && !s.options.Dialect.Has(dialects.DeleteMembersDone) {
		return s.refuse("message", errors.New("the group has members"))
	}
	s.groups.remember(group.ID)
	delete(s.groups.now, group.ID)

	// A group that is made again is nobody's subgroup, even if it gets the same ID.
	for i, user := range s.users {
		s.users[i].Subgroups = slices.DeleteFunc(slices.Clone(user.Subgroups), func(id int) bool { return id == group.ID })
	}
	return success[groupRecord](s, "Deleted record", 0)
}

// groupWrite is the body of a POST or a PUT. A nil field was left out.
type groupWrite struct {
	UserGroupName, Note     *string
	RoleID                  *int
	Users                   *[]int
	Properties, Preferences *[]map[string]json.RawMessage
}

func (s *Sandbox) createGroup(r *http.Request) response { return s.writeGroup(r, Group{}) }

func (s *Sandbox) writeGroup(r *http.Request, group Group) response {
	var sent groupWrite
	if err := decodeStrictly(r, &sent); err != nil {
		return s.refuse("message", err)
	}
	if group.ID == 0 && (sent.UserGroupName == nil || sent.RoleID == nil || sent.Users == nil || sent.Properties == nil || sent.Preferences == nil) {
		return s.refuse("message", errors.New("UserGroupName, RoleID, Users, Properties and Preferences are required"))
	}

	priorProperties := group.Properties
	if s.options.Dialect.Has(dialects.GroupPutEmpties) {
		// This dialect empties whatever the request leaves out.
		group = Group{ID: group.ID, Name: group.Name, RoleID: group.RoleID}
		sent.Users = cmp.Or(sent.Users, &[]int{})
	}
	group.Name = s.stored(*cmp.Or(sent.UserGroupName, &group.Name))
	group.RoleID = *cmp.Or(sent.RoleID, &group.RoleID)
	group.Note = *cmp.Or(sent.Note, &group.Note)
	group.Preferences = settingsText(sent.Preferences, group.Preferences)
	if sent.Properties != nil {
		properties, err := s.storedProperties(priorProperties, *sent.Properties)
		if err != nil {
			return s.refuse("Properties", err)
		}
		group.Properties = properties
	}

	field, err := s.checkGroup(group, sent)
	if err != nil {
		return s.refuse(field, err)
	}

	message := "Updated record"
	if group.ID == 0 {
		group.ID = s.groups.claim(0)
		message = "Added record"
	}
	s.groups.remember(group.ID)
	s.groups.now[group.ID] = group
	if sent.Users != nil {
		s.setMembers(group.ID, *sent.Users)
	}
	return writeReply(s, message, s.bareGroup(group), s.wholeGroup(group))
}

func (s *Sandbox) checkGroup(group Group, sent groupWrite) (field string, err error) {
	isTaken := slices.ContainsFunc(byID(s.groups.now), func(g Group) bool { return g.ID != group.ID && strings.EqualFold(g.Name, group.Name) })
	if err := s.checkName(group.Name, isTaken); err != nil {
		return "UserGroupName", err
	}
	_, roleExists := s.roles.now[group.RoleID]
	if !roleExists {
		return "RoleID", fmt.Errorf("no role has the ID %d", group.RoleID)
	}
	isMissing := func(user int) bool {
		_, exists := s.userAt(user)
		return !exists
	}
	if sent.Users != nil && slices.ContainsFunc(*sent.Users, isMissing) {
		return "Users", errors.New("a user does not exist")
	}
	return "", nil
}

func (s *Sandbox) setMembers(groupID int, ids []int) {
	isListed := make(map[int]bool, len(ids))
	for _, id := range ids {
		isListed[id] = true
	}
	for i, user := range s.users {
		if isListed[user.ID] {
			s.users[i].Group = groupID
		} else if user.Group == groupID && !s.options.Dialect.Has(dialects.LeftOutStays) {
			s.users[i].Group = 0
		}
	}
}

// settingsText returns properties or preferences as a Group stores them. If sent is nil, it returns unsent.
func settingsText(sent *[]map[string]json.RawMessage, unsent string) string {
	if sent == nil {
		return unsent
	}
	if len(*sent) == 0 {
		return ""
	}
	for _, setting := range *sent {
		delete(setting, "Required")
	}
	text, _ := json.Marshal(*sent) // This cannot fail, because the value was decoded from JSON.
	return string(text)
}
