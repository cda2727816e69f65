package provider_test

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// facts describes a server, or what a resource's state says about it, in a form that can be compared.
// A missing key is the same as an empty value.
type facts map[string]string

// unknownFact is the value of a fact that state leaves open.
const unknownFact = "?"

func grantFact(role, key string) string       { return "role " + role + " grants " + key }
func groupFact(group, property string) string { return "group " + group + " has " + property }
func userFact(username string) string         { return "user " + username + " is in" }

func serverFacts(bed *testbed.Bed) facts {
	all := facts{}
	for _, role := range bed.Roles() {
		// Appending makes a second record of the same name show.
		all["role "+role.Name] += "exists"
		for key, letters := range role.Grants {
			all[grantFact(role.Name, key)] = letters
		}
	}
	for _, group := range bed.Groups() {
		all["group "+group.Name] += "exists"
		all[groupFact(group.Name, "role")] = strconv.Itoa(group.RoleID)
		all[groupFact(group.Name, "other settings")] = group.Preferences + group.Note
		for name, value := range group.Restrictions() {
			all[groupFact(group.Name, name)] = value
		}
	}
	for _, user := range bed.Users() {
		all[userFact(user.Username)] = groupName(bed, fmt.Sprint(user.Group))
	}
	return all
}

func groupName(bed *testbed.Bed, id string) string {
	for _, group := range bed.Groups() {
		if strconv.Itoa(group.ID) == id {
			return group.Name
		}
	}
	return ""
}

func roleName(bed *testbed.Bed, id string) string {
	for _, role := range bed.Roles() {
		if strconv.Itoa(role.ID) == id {
			return role.Name
		}
	}
	return ""
}

func letters(flags map[string]bool) string {
	var granted strings.Builder
	for _, operation := range []string{"create", "read", "update", "delete"} {
		if flags[operation] {
			granted.WriteString(operation[:1])
		}
	}
	return granted.String()
}

// stateFacts returns what the resource's state says about the server.
func (i *instance) stateFacts() facts {
	said := facts{}
	if i.state.IsNull() {
		return said
	}
	state := i.attributes()
	switch i.typeName {
	case roleType:
		said["role "+*state.Name] = "exists"
		for key := range i.bed.Offers() {
			said[grantFact(*state.Name, key)] = letters(state.Permissions[key])
			if state.Permissions == nil {
				said[grantFact(*state.Name, key)] = unknownFact
			}
		}
	case grantType:
		fact := grantFact(roleName(i.bed, *state.RoleID), *state.Permission)
		said[fact] = unknownFact
		if state.Read != nil {
			said[fact] = letters(map[string]bool{"create": *state.Create, "read": *state.Read, "update": *state.Update, "delete": *state.Delete})
		}
	case groupType:
		said["group "+*state.Name] = "exists"
		said[groupFact(*state.Name, "role")] = *state.RoleID
		for _, name := range sandbox.PropertyNames {
			said[groupFact(*state.Name, name)] = state.Properties[name]
		}
	case memberType:
		said[userFact(*state.Username)] = unknownFact
		if state.GroupID != nil {
			said[userFact(*state.Username)] = groupName(i.bed, *state.GroupID)
		}
	case membershipsType:
		for username, group := range state.Members {
			said[userFact(username)] = *cmp.Or(group, new(unknownFact))
		}
	}
	return said
}
