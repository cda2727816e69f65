package policy

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// Person is someone's access at one moment.
type Person struct {
	// User is the zero value for the stand-in of a group. People who sign in through an identity
	// provider may have no account, so a group without members is judged as if it had one.
	User access.User
	// Group is the primary group. It is the zero value if the user has none, or the server does not list it.
	Group access.Group
	// Role is nil if there is no group, or the server does not list the group's role.
	Role *Role
	// Subgroups has those of the user's subgroups that the server lists.
	Subgroups []access.Group
}

// Role is a role as the rules see it. The people who have a role should share one, because it remembers
// what each rule has matched. A role can have hundreds of grants, and thousands of users.
type Role struct {
	access.Role
	// withHidden is the role as it may really be. It is nil if the server hides nothing of this role.
	withHidden *Role
	matched    map[*Patterns]access.Grants
}

// NewRole takes a role that has only effective grants.
func NewRole(role access.Role, server access.Snapshot) *Role {
	result := &Role{Role: role, matched: map[*Patterns]access.Grants{}}
	hidden := server.HiddenGrants()
	// A role that a plan creates has only what the plan gives it.
	if _, exists := server.Roles[role.ID]; exists && len(hidden) > 0 {
		role.Grants = role.Grants.Union(hidden)
		result.withHidden = &Role{Role: role, matched: map[*Patterns]access.Grants{}}
	}
	return result
}

// match returns the role's grants that the patterns stand for. The receiver may be nil.
func (r *Role) match(patterns *Patterns) access.Grants {
	if r == nil {
		return nil
	}
	if r.matched[patterns] == nil {
		r.matched[patterns] = patterns.Match(r.Grants)
	}
	return r.matched[patterns]
}

// withHiddenGrants returns the person as if their role had every permission that the server does not show.
func (p Person) withHiddenGrants() Person {
	if p.Role != nil && p.Role.withHidden != nil {
		p.Role = p.Role.withHidden
	}
	return p
}

// Name returns the username, or says which group the person stands in for.
func (p Person) Name() prose.Text {
	if p.User.ID == 0 && p.User.Username == "" {
		return prose.Sentence("anyone in %s", prose.Group(p.Group))
	}
	return prose.User(p.User)
}

// HasUnknownGroup reports whether the user has a primary group that the server does not list.
func (p Person) HasUnknownGroup() bool {
	return p.User.Group != 0 && p.Group.ID == 0
}

// HasUnknownRole reports whether the person has a group, and the server does not show its role.
func (p Person) HasUnknownRole() bool {
	return p.HasUnknownGroup() || p.Group.ID != 0 && p.Role == nil
}

// Groups returns the groups whose data the person sees.
func (p Person) Groups() []access.Group {
	if p.Group.ID == 0 {
		return nil
	}
	return append([]access.Group{p.Group}, p.Subgroups...)
}

// GroupsWithout returns those of the person's groups that are known to lack a restriction. One is enough to lift it for them.
func (p Person) GroupsWithout(restriction string) []access.Group {
	return slices.DeleteFunc(p.Groups(), func(group access.Group) bool {
		return group.Properties == nil || group.Properties.Restricts(restriction)
	})
}

// GapInRestrictions says why the person's restrictions are not known. It is empty if they are.
func (p Person) GapInRestrictions() Gap {
	switch {
	case p.HasUnknownGroup():
		return UnknownGroup
	case p.Group.ID == 0:
		// Someone without a group has no access.
		return ""
	case p.User.HasUnreadableSubgroups:
		return UnreadableSubgroups
	case len(p.Subgroups) < len(p.User.Subgroups):
		return UnknownSubgroup
	case slices.ContainsFunc(p.Groups(), func(group access.Group) bool { return group.Properties == nil }):
		return UnreadableRestrictions
	default:
		return ""
	}
}

// People returns every user by username, and then a stand-in for each group without members.
func People(server access.Snapshot) []Person {
	roles := make(map[access.ID]*Role, len(server.Roles))
	for id, role := range server.Roles {
		role.Grants = server.GrantsOfRole(id)
		roles[id] = NewRole(role, server)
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
