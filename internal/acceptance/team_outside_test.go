package acceptance

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// This file works out, from the sandbox's contents alone, who was moved and what was changed by hand.

// moment is the sandbox's contents at one time, by ID.
type moment struct {
	roles  map[int]sandbox.Role
	groups map[int]sandbox.Group
	users  map[int]sandbox.User
}

func (p *project) now() moment {
	m := moment{roles: map[int]sandbox.Role{}, groups: map[int]sandbox.Group{}, users: map[int]sandbox.User{}}
	for _, role := range p.Roles() {
		m.roles[role.ID] = role
	}
	for _, group := range p.Groups() {
		m.groups[group.ID] = group
	}
	for _, user := range p.Users() {
		m.users[user.ID] = user
	}
	return m
}

// checkMoves compares a review's moves with those of the apply, including those between groups with equal access.
func (p *project) checkMoves(report reviewreport.Report, before, after moment) {
	var happened, reported []string
	for id, user := range before.users {
		if after.users[id].Group != user.Group {
			happened = append(happened, fmt.Sprint(user.Username, ": ", before.groups[user.Group].Name, " to ", after.groups[after.users[id].Group].Name))
		}
	}
	for _, move := range report.Moves {
		reported = append(reported, fmt.Sprint(move.User, ": ", *move.FromGroup, " to ", *move.ToGroup))
	}
	slices.Sort(happened)
	slices.Sort(reported)
	testbed.Equal(p.t, "moves", reported, happened)
}

// managed is what the last apply left in state.
type managed struct {
	moment
	roleNames, groupNames, usernames []string
	grants                           []teamGrant
}

func (e *teamEditor) managedNow() managed {
	m := managed{moment: e.now(), usernames: slices.Collect(maps.Keys(e.file.People)), grants: slices.Clone(e.file.Grants)}
	for _, role := range e.file.Roles {
		m.roleNames = append(m.roleNames, role.Name)
	}
	for _, group := range e.file.Groups {
		m.groupNames = append(m.groupNames, group.Name)
	}
	return m
}

// facts are the single things that can be said of a record, such as "name" or "device/Devices r".
type facts map[string]string

func roleFacts(role sandbox.Role, isManaged func(key string) bool) facts {
	all := facts{"name": role.Name}
	for key, letters := range role.Grants {
		for _, letter := range strings.Split(letters, "") {
			if isManaged(key) {
				all[key+" "+letter] = "granted"
			}
		}
	}
	return all
}

func groupFacts(group sandbox.Group) facts {
	all := facts{"name": group.Name, "role": fmt.Sprint(group.RoleID)}
	maps.Copy(all, group.Restrictions())
	return all
}

// outsideLines has one line for each record that was changed by hand.
type outsideLines []string

func (l *outsideLines) add(kind, name string, isUndone bool) {
	*l = append(*l, fmt.Sprint(kind, " ", name, ", undone: ", isUndone))
}

func (l *outsideLines) compare(kind string, applied, planned, final facts) {
	isChanged, isUndone := false, false
	for _, all := range []facts{applied, planned} {
		for fact := range all {
			if applied[fact] != planned[fact] {
				isChanged = true
				isUndone = isUndone || final[fact] != planned[fact] || final["name"] == "" && kind != "role"
			}
		}
	}
	if isChanged {
		l.add(kind, planned["name"], isUndone)
	}
}

// checkOutsideChanges takes the server after the last apply, when the plan was made, and after its apply.
func (e *teamEditor) checkOutsideChanges(report reviewreport.Report, applied managed, planned, final moment) {
	var want, reported outsideLines
	for id, role := range applied.roles {
		isManaged := func(key string) bool {
			isSingleGrant := slices.ContainsFunc(applied.grants, func(g teamGrant) bool { return g.RoleID == id && g.Permission == key })
			return isSingleGrant || slices.Contains(applied.roleNames, role.Name)
		}
		want.compare("role", roleFacts(role, isManaged), roleFacts(planned.roles[id], isManaged), roleFacts(final.roles[id], isManaged))
	}
	for id, group := range applied.groups {
		want.compare("user group", groupFacts(group), groupFacts(planned.groups[id]), groupFacts(final.groups[id]))
	}

	for id, user := range applied.users {
		current, exists := planned.users[id]
		isListed := slices.Contains(applied.usernames, user.Username)
		switch {
		case !isListed:
		case !exists, e.isExclusive && current.Username != user.Username:
			want.add("user", user.Username, false)
		case current.Username != user.Username:
			want.add("user", current.Username, false)
		case current.Group != user.Group:
			want.add("user", user.Username, final.users[id].Group != current.Group)
		}
	}
	for id, user := range planned.users {
		isInManagedGroup := slices.Contains(applied.groupNames, applied.groups[user.Group].Name)
		if e.isExclusive && isInManagedGroup && !slices.Contains(applied.usernames, user.Username) {
			want.add("user", user.Username, final.users[id].Group != user.Group)
		}
	}

	for _, outside := range report.OutsideChanges {
		reported.add(outside.Kind, outside.Name, outside.Undone)
	}
	slices.Sort(want)
	slices.Sort(reported)
	testbed.Equal(e.t, "outside changes", reported, want)
}

// keepChangesMadeByHand requires that an apply after drift -write sends nothing. It renames no role or group,
// because only a person can tell a rename from a deletion.
func (e *teamEditor) keepChangesMadeByHand() {
	groupName := e.file.Groups[pickKey(e.random, e.file.Groups)].Name
	newRole := e.SaveRole(sandbox.Role{Name: "Made by hand", Grants: e.randomPermissions()})
	e.AddGroup("Incident", newRole)
	e.EditRole(e.file.Roles[pickKey(e.random, e.file.Roles)].Name, func(r *sandbox.Role) { r.Grants = e.randomPermissions() })
	e.editGroup(groupName, func(g *sandbox.Group) {
		g.RoleID = pick(e.random, g.RoleID, newRole, 1)
		g.Properties = sandbox.Restricted(e.randomProperties())
	})
	for range 4 {
		e.moveUser(pick(e.random, e.usernames...), pick(e.random, groupName, "Incident", "Lobby", "Administrators"))
	}

	e.commandExits(3, "drift")
	e.commandExits(0, "drift", "-write")
	e.TakeRequests()
	e.apply()
	testbed.Equal(e.t, "writes after drift -write", e.Writes(), 0)
	e.commandExits(0, "drift")
}
