package audit

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

// entry is all that a report says about one user. Its JSON is a released format.
type entry struct {
	Username string `json:"username"`
	FullName string `json:"full_name"`
	// Enabled is nil if the status cannot be read.
	Enabled   *bool   `json:"enabled"`
	UserGroup *string `json:"user_group"`
	Role      *string `json:"role"`
	// The remaining fields are nil if the server does not show them.
	Subgroups    []string            `json:"subgroups"`
	Restrictions map[string][]string `json:"restrictions"`
	Permissions  *permissions        `json:"permissions"`
}

// permissions is what a role grants. The entries of its users share one, so that it is encoded only once.
type permissions struct {
	grants  access.Grants
	encoded []byte
}

func newPermissions(grants access.Grants) *permissions {
	operations := make(map[access.Key][]string, len(grants))
	for key, grant := range grants {
		operations[key] = grant.Names()
	}
	encoded, _ := json.Marshal(operations) // Maps and lists of strings always encode.
	return &permissions{grants: grants, encoded: encoded}
}

func decodePermissions(encoded []byte) (*permissions, error) {
	var operations map[access.Key][]string
	if err := json.Unmarshal(encoded, &operations); err != nil || operations == nil {
		return nil, err
	}
	grants := access.Grants{}
	for key, names := range operations {
		var grant access.Grant
		for _, name := range names {
			op, err := access.ParseOperation(key, name)
			if err != nil {
				return nil, fmt.Errorf("an entry has the operation %q", name)
			}
			grant[op] = true
		}
		grants[key] = grant
	}
	return newPermissions(grants), nil
}

func (p *permissions) MarshalJSON() ([]byte, error) {
	return p.encoded, nil
}

// listUsers returns the people with their entries, and leaves out the stand-ins of groups.
func listUsers(people []policy.Person) []listedUser {
	// Someone without a group has no role, and is known to have no permission.
	ofRole := map[*policy.Role]*permissions{nil: newPermissions(nil)}
	var users []listedUser
	for _, person := range people {
		if person.User.ID == 0 {
			continue
		}
		e := entry{
			Username:     person.User.Username,
			FullName:     person.User.FullName,
			Enabled:      person.User.Enabled,
			Subgroups:    subgroupsOf(person),
			Restrictions: restrictionsOf(person),
		}
		if person.Group.ID != 0 {
			e.UserGroup = &person.Group.Name
		}
		if person.Role != nil {
			e.Role = &person.Role.Name
		}
		if ofRole[person.Role] == nil {
			ofRole[person.Role] = newPermissions(person.Role.Grants)
		}
		if !person.HasUnknownRole() {
			e.Permissions = ofRole[person.Role]
		}
		users = append(users, listedUser{Person: person, entry: e})
	}
	return users
}

// restrictionsOf returns the values of each property that restricts a person. People see all that any of
// their groups may see, so a property restricts them only if all of their groups have it.
// The result is nil if the server does not show enough.
func restrictionsOf(person policy.Person) map[string][]string {
	if person.GapInRestrictions() != "" {
		return nil
	}
	restrictions := map[string][]string{}
	for name := range person.Group.Properties {
		if len(person.GroupsWithout(name)) > 0 {
			continue
		}
		var values []string
		for _, group := range person.Groups() {
			values = append(values, group.Properties[name])
		}
		slices.Sort(values)
		restrictions[name] = slices.Compact(values)
	}
	return restrictions
}

// subgroupsOf returns the sorted names of a person's subgroups, or nil if they cannot be read.
func subgroupsOf(person policy.Person) []string {
	if person.User.HasUnreadableSubgroups {
		return nil
	}
	names := []string{}
	for _, subgroup := range person.Subgroups {
		names = append(names, subgroup.Name)
	}
	slices.Sort(names)
	return names
}

func (e entry) equals(other entry) bool {
	return e.Username == other.Username && e.FullName == other.FullName && equalPointers(e.Enabled, other.Enabled) &&
		equalPointers(e.UserGroup, other.UserGroup) && equalPointers(e.Role, other.Role) &&
		e.hasSameSubgroups(other) && e.hasSameRestrictions(other) && e.hasSamePermissions(other)
}

func (e entry) hasSameSubgroups(other entry) bool {
	return (e.Subgroups == nil) == (other.Subgroups == nil) && slices.Equal(e.Subgroups, other.Subgroups)
}

func (e entry) hasSameRestrictions(other entry) bool {
	return (e.Restrictions == nil) == (other.Restrictions == nil) && maps.EqualFunc(e.Restrictions, other.Restrictions, slices.Equal)
}

func (e entry) hasSamePermissions(other entry) bool {
	if e.Permissions == nil || other.Permissions == nil {
		return e.Permissions == other.Permissions
	}
	return slices.Equal(e.Permissions.encoded, other.Permissions.encoded)
}

func equalPointers[T comparable](a, b *T) bool {
	return a == b || a != nil && b != nil && *a == *b
}

func valueOf(text *string) string {
	if text == nil {
		return ""
	}
	return *text
}
