// Package policy reads the file that says what nobody may have, and judges people by it.
//
// Package audit judges the server as it is. Package review compares each person before and after a plan.
// Start reading at Judge.
//
// The package does no I/O, and imports only access and yamlfile.
package policy

import (
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
)

// Policy is a policy file.
type Policy struct {
	Rules []Rule
	// MaxUsersLosingAccess is nil if the file sets no limit.
	MaxUsersLosingAccess *int
}

// Rule says what nobody may have. It has either Patterns or a Restriction.
type Rule struct {
	Name string
	Line int

	// Patterns has the entries of forbid or, if NeedsAll is true, those of forbid_together.
	Patterns Patterns
	NeedsAll bool
	// Restriction is the property that require_restriction names.
	Restriction string

	Exceptions []Exception
}

// Exception frees one user from a rule, or everyone whose primary group has a name.
type Exception struct {
	Line int
	// Exactly one of User and Group is set.
	User, Group string
	// Until is the last day of the exception, or the zero time.
	Until  time.Time
	Reason string
}

func (e Exception) hasExpired(now time.Time) bool {
	return !e.Until.IsZero() && !now.Before(e.Until.AddDate(0, 0, 1))
}

// NeedsProperties reports whether a rule is about the properties of groups.
func (p Policy) NeedsProperties() bool {
	return slices.ContainsFunc(p.Rules, func(rule Rule) bool { return rule.Restriction != "" })
}

// Person is someone's access at one moment.
type Person struct {
	// User is the zero value for the stand-in of a group. People who sign in through an identity
	// provider may have no account, so a group without members is judged as if it had one.
	User access.User
	// Group is the primary group. It is the zero value for someone who has none, and so has no access.
	Group access.Group
	// Role is the group's role. It must not have a row that grants nothing.
	Role      access.Role
	Subgroups []access.Group
}

// Groups returns the groups whose data the person sees.
func (p Person) Groups() []access.Group {
	if p.Group.ID == 0 {
		return nil
	}
	return append([]access.Group{p.Group}, p.Subgroups...)
}

// GroupsWithout returns those of the person's groups that lack a restriction. One is enough to lift it for them.
func (p Person) GroupsWithout(restriction string) []access.Group {
	return slices.DeleteFunc(p.Groups(), func(group access.Group) bool { return group.Properties.Restricts(restriction) })
}

// People returns every user by username, and then a stand-in for each group without members.
func People(server access.Snapshot) []Person {
	roles := make(map[access.ID]access.Role, len(server.Roles))
	for id, role := range server.Roles {
		role.Grants = server.GrantsOfRole(id)
		roles[id] = role
	}

	var people []Person
	hasMembers := map[access.ID]bool{}
	for _, user := range server.SortedUsers() {
		group := server.Groups[user.Group]
		hasMembers[group.ID] = true
		people = append(people, Person{User: user, Group: group, Role: roles[group.RoleID], Subgroups: server.SubgroupsOf(user)})
	}
	for _, group := range server.SortedGroups() {
		if !hasMembers[group.ID] {
			people = append(people, Person{Group: group, Role: roles[group.RoleID]})
		}
	}
	return people
}
