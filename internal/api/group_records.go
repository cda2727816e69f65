package api

import (
	"cmp"
	"encoding/json"
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
)

// The arrays of a group, besides its members, that an update must send back.
const (
	GroupProperties  = "Properties"
	GroupPreferences = "Preferences"
)

// Group is a user group as the server sends it.
type Group struct {
	ID       access.ID
	Name     Text
	RoleID   access.ID
	RoleName Text
	Members  RefList
	// OtherFields has every other field exactly as it came, including Properties and Preferences.
	OtherFields map[string]json.RawMessage
}

// GetID returns the group's ID.
func (g Group) GetID() access.ID {
	return g.ID
}

// GetName returns the group's name.
func (g Group) GetName() string {
	return string(g.Name)
}

// HasDetails reports whether the record has any properties. A list may fill in a group's members
// and leave its properties empty, so the other arrays say nothing about this one.
func (g Group) HasDetails() bool {
	return len(g.PropertyEntries()) > 0
}

// WithoutDetails returns the record as if it had no Properties array.
func (g Group) WithoutDetails() Group {
	g.OtherFields = maps.Clone(g.OtherFields)
	delete(g.OtherFields, GroupProperties)
	return g
}

// IsComplete reports whether the record has a Properties array that the provider can read.
func (g Group) IsComplete() bool {
	return g.PropertyEntries() != nil
}

// SameManagedFields reports whether two records have the same name and role and, if both show their
// properties, the same properties. The members are not among the fields that a group's resource manages.
func (g Group) SameManagedFields(other Group) bool {
	if g.Name != other.Name || g.RoleID != other.RoleID {
		return false
	}
	mine, theirs := g.PropertyValues(), other.PropertyValues()
	return mine == nil || theirs == nil || maps.Equal(mine, theirs)
}

func (g Group) missingField() string {
	if g.ID == 0 {
		return "UserGroupID"
	}
	return ""
}

// UnmarshalJSON keeps the fields that it does not know, so that an update can send them back.
func (g *Group) UnmarshalJSON(raw []byte) error {
	if err := json.Unmarshal(raw, &g.OtherFields); err != nil {
		return err
	}
	knownFields := map[string]json.Unmarshaler{
		"UserGroupID":   &g.ID,
		"UserGroupName": &g.Name,
		"RoleID":        &g.RoleID,
		"RoleName":      &g.RoleName,
		"Users":         &g.Members,
	}
	for name, target := range knownFields {
		value, exists := g.OtherFields[name]
		if !exists {
			continue
		}
		if err := target.UnmarshalJSON(value); err != nil {
			return err
		}
		delete(g.OtherFields, name)
	}
	return nil
}

// RefList is an array that refers to other records: a group's members, or a user's subgroups.
// Oracle does not document the shape of its entries.
type RefList struct {
	// IsKnown is false if the array is absent, null or in a shape that the provider does not know.
	IsKnown bool
	// IsPresent is false if the array is absent or null.
	IsPresent bool
	// Entries have a name only if the server gave one. There are none unless IsKnown is true.
	Entries []access.Ref
	// Undecoded has the entries of an array whose shape the provider does not know.
	Undecoded []json.RawMessage
}

// UnmarshalJSON never fails, so that a group with unreadable members can still be read.
func (l *RefList) UnmarshalJSON(raw []byte) error {
	l.IsPresent = string(raw) != "null"
	var entries []json.RawMessage
	if json.Unmarshal(raw, &entries) != nil || entries == nil {
		return nil
	}
	refs := make([]access.Ref, len(entries))
	for i, entry := range entries {
		refs[i] = decodeRef(entry)
		if refs[i].ID == 0 {
			l.Undecoded = entries
			return nil
		}
	}
	*l = RefList{IsKnown: true, IsPresent: true, Entries: refs}
	return nil
}

// decodeRef accepts an object with UserID or id, and a bare ID. For anything else, the ID is zero.
func decodeRef(entry json.RawMessage) access.Ref {
	var object struct {
		UserID, ID     access.ID
		Username, Name Text
	}
	if json.Unmarshal(entry, &object) == nil {
		return access.Ref{ID: cmp.Or(object.UserID, object.ID), Name: string(cmp.Or(object.Username, object.Name))}
	}
	var ref access.Ref
	_ = ref.ID.UnmarshalJSON(entry)
	return ref
}

// GroupBody is the body that creates or updates a group.
type GroupBody struct {
	Name   string
	RoleID access.ID
	// Users is left out of the request if it is nil, which is not the same as sending [].
	Users       []access.ID
	OtherFields map[string]json.RawMessage
}

func (GroupBody) isBody() {}

// NewGroupBody returns the body for a group without members, properties or preferences.
func NewGroupBody(name string, roleID access.ID) GroupBody {
	empty := json.RawMessage("[]")
	return GroupBody{
		Name:        name,
		RoleID:      roleID,
		Users:       []access.ID{},
		OtherFields: map[string]json.RawMessage{GroupProperties: empty, GroupPreferences: empty},
	}
}

// MarshalJSON writes the other fields exactly as they came.
func (b GroupBody) MarshalJSON() ([]byte, error) {
	fields := map[string]any{"UserGroupName": b.Name, "RoleID": b.RoleID}
	if b.Users != nil {
		fields["Users"] = b.Users
	}
	for name, value := range b.OtherFields {
		fields[name] = value
	}
	return json.Marshal(fields)
}
