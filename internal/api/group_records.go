package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
)

// Group is a user group, and the one role that it holds.
type Group struct {
	ID       ID
	Name     Text
	RoleID   ID
	RoleName Text
	Members  Members
	// Rest is every other field as it came, Properties and Preferences among them.
	Rest map[string]json.RawMessage
}

// The arrays of a group that a write must send back.
const (
	GroupProperties  = "Properties"
	GroupPreferences = "Preferences"
)

// Key is the ID.
func (g Group) Key() ID { return g.ID }

// Label is the name.
func (g Group) Label() string { return string(g.Name) }

// HasContents reports whether any of the record's arrays has an entry.
func (g Group) HasContents() bool {
	return len(g.Members.Entries)+len(g.Members.Unread)+len(g.Settings()) > 0 || bytes.ContainsRune(g.Rest[GroupPreferences], '{')
}

// Agrees compares the name, the role and, where both records show them, the properties.
func (g Group) Agrees(other Group) bool {
	mine, theirs := g.Values(), other.Values()
	return g.Name == other.Name && g.RoleID == other.RoleID && (mine == nil || theirs == nil || maps.Equal(mine, theirs))
}

func (g Group) missing() string {
	if g.ID == 0 {
		return "UserGroupID"
	}
	return ""
}

// UnmarshalJSON keeps the fields that it does not know.
func (g *Group) UnmarshalJSON(raw []byte) error {
	if err := json.Unmarshal(raw, &g.Rest); err != nil {
		return err
	}
	for name, into := range map[string]json.Unmarshaler{"UserGroupID": &g.ID, "UserGroupName": &g.Name, "RoleID": &g.RoleID, "RoleName": &g.RoleName, "Users": &g.Members} {
		if value, exists := g.Rest[name]; exists {
			if err := into.UnmarshalJSON(value); err != nil {
				return err
			}
		}
		delete(g.Rest, name)
	}
	return nil
}

// Members is a list of references to records.
type Members struct {
	// Certain is false if the list is absent, null or of no known shape. Then there are no entries.
	Certain bool
	Entries []Member
	// Unread has the entries of a list that is not certain, as they came.
	Unread []json.RawMessage
}

// Member has a name only if the server gave one.
type Member struct {
	ID   ID
	Name string
}

// UnmarshalJSON never fails: a group whose members cannot be read can still be read itself.
func (m *Members) UnmarshalJSON(raw []byte) error {
	var entries []json.RawMessage
	if json.Unmarshal(raw, &entries) != nil || entries == nil {
		return nil
	}
	members := make([]Member, len(entries))
	for i, entry := range entries {
		if members[i] = memberOf(entry); members[i].ID == 0 {
			m.Unread = entries
			return nil
		}
	}
	*m = Members{Certain: true, Entries: members}
	return nil
}

func memberOf(entry json.RawMessage) (member Member) {
	var object struct {
		UserID, ID     ID
		Username, Name Text
	}
	if json.Unmarshal(entry, &object) == nil {
		return Member{ID: cmp.Or(object.UserID, object.ID), Name: string(cmp.Or(object.Username, object.Name))}
	}
	_ = member.ID.UnmarshalJSON(entry) // anything but an ID leaves zero
	return member
}

// GroupWrite is the body of a create or an update. A nil Users sends none, which is not the same as [].
type GroupWrite struct {
	Name   string
	RoleID ID
	Users  []ID
	Rest   map[string]json.RawMessage
}

func (GroupWrite) isWrite() {}

// MarshalJSON sends Rest as it came.
func (w GroupWrite) MarshalJSON() ([]byte, error) {
	fields := map[string]any{"UserGroupName": w.Name, "RoleID": w.RoleID}
	if w.Users != nil {
		fields["Users"] = w.Users
	}
	for name, value := range w.Rest {
		fields[name] = value
	}
	return json.Marshal(fields)
}

// NewGroup is the body that creates a group with nothing in it.
func NewGroup(name string, roleID ID) GroupWrite {
	none := json.RawMessage("[]")
	return GroupWrite{Name: name, RoleID: roleID, Users: []ID{}, Rest: map[string]json.RawMessage{GroupProperties: none, GroupPreferences: none}}
}
