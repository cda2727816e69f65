package acceptance

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// teamEditor makes random edits to a team's data file and, as an administrator might, to the server.
type teamEditor struct {
	*project
	random *rand.Rand
	file   teamFile
	// unmanaged is what the server should hold apart from the file.
	unmanaged serverAccess
	usernames []string
	nameCount int
	style     string
	// isExclusive means that the people are in memberships resources, whose groups are all exclusive.
	isExclusive bool
	// groupWithStranger is the key of the group that has someone unlisted since the last apply. It cannot be destroyed.
	groupWithStranger string
}

func newTeamEditor(p *project, random *rand.Rand, style string) *teamEditor {
	lobby := sandbox.Group{Name: "Lobby", RoleID: 2}
	if p.Dialect.Has(dialects.PropertyListMissing) {
		// Such a server lets a group have only those properties that some group already has.
		lobby.Properties = sandbox.Restricted(map[string]string{sandbox.PropertyNames[0]: "9", sandbox.PropertyNames[1]: "9"})
	}
	lobby.ID = p.SaveGroup(lobby)

	e := &teamEditor{project: p, random: random, style: style, isExclusive: style == "memberships" || style == "module"}
	e.file = teamFile{Roles: map[string]*teamRole{}, Groups: map[string]*teamGroup{}, People: map[string]string{}, Grants: []teamGrant{}, InSecond: map[string]bool{}}
	for n := range 10 {
		e.usernames = append(e.usernames, fmt.Sprint("user", n))
		p.SaveUser(sandbox.User{Username: e.usernames[n], Group: lobby.ID})
	}
	guests := sandbox.Group{Name: "Guests", RoleID: 2, Properties: sandbox.Restricted(map[string]string{deviceGroup: "9"})}
	p.SaveUser(sandbox.User{Username: "guest", Group: p.SaveGroup(guests)})
	p.AddGroup("Foyer", pick(random, 2, 4))
	e.unmanaged = readAccess(p.Bed)

	for range 3 {
		e.addTeam()
		e.addJoiner()
		e.addJoiner()
		e.changeSingleGrants()
		e.changeSingleGrants()
	}
	return e
}

func pick[T any](random *rand.Rand, choices ...T) T {
	return choices[random.IntN(len(choices))]
}

func pickKey[V any](random *rand.Rand, choices map[string]V) string {
	return pick(random, slices.Sorted(maps.Keys(choices))...)
}

func (e *teamEditor) newName(stem string) string {
	e.nameCount++
	return fmt.Sprint(stem, e.nameCount)
}

func (e *teamEditor) randomPermissions() rows {
	permissions := rows{}
	for _, key := range []string{"device/Devices", "device/Zones", "vision/Api", "AAA/Roles"} {
		if e.random.IntN(3) == 0 {
			permissions[key] = pick(e.random, "r", "r", "ru", "crud")
		}
	}
	return permissions
}

func (e *teamEditor) randomProperties() map[string]string {
	properties := map[string]string{}
	for _, name := range sandbox.PropertyNames[:2] {
		if e.random.IntN(2) == 0 {
			properties[name] = pick(e.random, "4", "7", "4", "1")
		}
	}
	return properties
}

// editFile makes one edit to the file, and returns its name.
func (e *teamEditor) editFile() string {
	edits := map[string]func(){
		"new team":            e.addTeam,
		"joiner":              e.addJoiner,
		"leaver":              e.removeLeaver,
		"move":                e.movePerson,
		"rename a role":       func() { e.file.Roles[pickKey(e.random, e.file.Roles)].Name = e.newName("Role ") },
		"rename a group":      func() { e.file.Groups[pickKey(e.random, e.file.Groups)].Name = e.newName("Group ") },
		"role's permissions":  func() { e.file.Roles[pickKey(e.random, e.file.Roles)].Permissions = e.randomPermissions() },
		"single grants":       e.changeSingleGrants,
		"changed restriction": func() { e.file.Groups[pickKey(e.random, e.file.Groups)].Properties = e.randomProperties() },
		"merge of groups":     e.mergeGroups,
		"retired role":        e.retireRole,
		"reordered list":      e.reorderGrants,
	}
	name := pickKey(e.random, edits)
	edits[name]()
	return name
}

func (e *teamEditor) addTeam() {
	key := e.newName("team")
	e.file.Roles[key] = &teamRole{Name: e.newName("Role "), Permissions: e.randomPermissions()}
	e.file.Groups[key] = &teamGroup{Name: e.newName("Group "), Role: key, Properties: e.randomProperties()}
	e.file.InSecond[key] = e.style == "memberships" && e.random.IntN(2) == 0
}

func (e *teamEditor) addJoiner() {
	username := pick(e.random, e.usernames...)
	e.file.People[username] = pickKey(e.random, e.file.Groups)
}

func (e *teamEditor) removeLeaver() {
	if len(e.file.People) > 1 {
		delete(e.file.People, pickKey(e.random, e.file.People))
	}
}

func (e *teamEditor) movePerson() {
	e.file.People[pickKey(e.random, e.file.People)] = pickKey(e.random, e.file.Groups)
}

// changeSingleGrants inserts a grant anywhere in the list or, if it is listed, removes or changes it.
func (e *teamEditor) changeSingleGrants() {
	if e.style == "module" {
		return
	}
	role := pick(e.random, e.Role("Anonymous"), e.Role("API"), e.Role("Operator"))
	grant := teamGrant{RoleID: role.ID, RoleName: role.Name, Permission: pick(e.random, "AAA/Tenant", "vision/Menus"), Letters: pick(e.random, "r", "u", "ru")}
	position := slices.IndexFunc(e.file.Grants, func(g teamGrant) bool { return g.RoleID == grant.RoleID && g.Permission == grant.Permission })
	switch {
	case position < 0:
		e.file.Grants = slices.Insert(e.file.Grants, e.random.IntN(len(e.file.Grants)+1), grant)
	case e.random.IntN(3) == 0:
		e.file.Grants[position] = grant
	default:
		e.file.Grants = slices.Delete(e.file.Grants, position, position+1)
	}
}

func (e *teamEditor) reorderGrants() {
	grants := e.file.Grants
	e.random.Shuffle(len(grants), func(i, j int) { grants[i], grants[j] = grants[j], grants[i] })
}

func (e *teamEditor) mergeGroups() {
	merged := pickKey(e.random, e.file.Groups)
	if len(e.file.Groups) < 2 || merged == e.groupWithStranger {
		return
	}
	delete(e.file.Groups, merged)
	into := pickKey(e.random, e.file.Groups)
	for username, group := range e.file.People {
		if group == merged {
			e.file.People[username] = into
		}
	}
}

func (e *teamEditor) retireRole() {
	if len(e.file.Roles) < 2 {
		return
	}
	retired := pickKey(e.random, e.file.Roles)
	delete(e.file.Roles, retired)
	successor := pickKey(e.random, e.file.Roles)
	for _, group := range e.file.Groups {
		if group.Role == retired {
			group.Role = successor
		}
	}
}

// editServer changes something that the last apply wrote, as the web interface would, and returns
// the name of the edit. It must come before the step's edits to the file.
func (e *teamEditor) editServer() string {
	roleName := e.file.Roles[pickKey(e.random, e.file.Roles)].Name
	groupKey := pickKey(e.random, e.file.Groups)
	groupName := e.file.Groups[groupKey].Name
	username := pickKey(e.random, e.file.People)

	edits := map[string]func(){
		"role's permissions": func() { e.EditRole(roleName, func(r *sandbox.Role) { r.Grants = e.randomPermissions() }) },
		"role's name":        func() { e.EditRole(roleName, func(r *sandbox.Role) { r.Name = e.newName("Outside ") }) },
		"group's name":       func() { e.editGroup(groupName, func(g *sandbox.Group) { g.Name = e.newName("Outside ") }) },
		"group's role":       func() { e.editGroup(groupName, func(g *sandbox.Group) { g.RoleID = 1 }) },
		"restriction": func() {
			e.editGroup(groupName, func(g *sandbox.Group) { g.Properties = sandbox.Restricted(e.randomProperties()) })
		},
		"subgroup": func() {
			guest := e.user("guest")
			guest.Subgroups = []int{e.Group(groupName).ID}
			e.SaveUser(guest)
		},
		"single grant": func() { e.EditRole("Operator", func(r *sandbox.Role) { delete(r.Grants, "AAA/Tenant") }) },
		"user's group": func() { e.promote(username) },
		"promoted leaver": func() {
			e.promote(username)
			e.removePerson(username)
		},
		"deleted account": func() {
			e.RemoveUser(e.user(username).ID)
			e.usernames = slices.DeleteFunc(e.usernames, func(other string) bool { return other == username })
			delete(e.unmanaged.Users, username)
			e.removePerson(username)
		},
		"user's name": func() {
			renamed := e.newName("renamed")
			e.renameUser(username, renamed)
			e.usernames[slices.Index(e.usernames, username)] = renamed
			e.file.People[renamed] = e.file.People[username]
			e.unmanaged.Users[renamed] = e.unmanaged.Users[username]
			e.groupWithStranger = e.file.People[username]
			delete(e.file.People, username)
			delete(e.unmanaged.Users, username)
		},
	}
	if e.isExclusive {
		// Member resources cannot see an intruder, who would then block a later merge.
		edits["intruder"] = func() {
			intruder := e.newName("intruder")
			e.SaveUser(sandbox.User{Username: intruder, Group: e.Group(groupName).ID})
			e.unmanaged.Users[intruder] = e.file.fallbackOf(groupKey)
			e.groupWithStranger = groupKey
		}
		// One resource may then find them unlisted, while the other removes their entry.
		edits["leaver in another exclusive group"] = func() {
			e.moveUser(username, groupName)
			e.removePerson(username)
		}
	}
	name := pickKey(e.random, edits)
	edits[name]()
	return "web interface: " + name
}

// promote moves a user to Administrators. If the same step removes them from the file, a member
// resource leaves them there, and a memberships resource sends them to the fallback group.
func (e *teamEditor) promote(username string) {
	e.moveUser(username, "Administrators")
	if !e.isExclusive {
		e.unmanaged.Users[username] = "Administrators"
	}
}

// removePerson never leaves the file without people, because other edits pick one of them.
func (e *teamEditor) removePerson(username string) {
	delete(e.file.People, username)
	if len(e.file.People) == 0 {
		e.addJoiner()
	}
}

// groupKeys returns the file's key for each group that it manages, by the group's ID. Call it after an apply.
func (e *teamEditor) groupKeys() map[int]string {
	keys := map[int]string{}
	for key, group := range e.file.Groups {
		keys[e.Group(group.Name).ID] = key
	}
	return keys
}

// save writes the file, and returns what the server should hold after an apply.
func (e *teamEditor) save() serverAccess {
	text, err := json.MarshalIndent(e.file, "", " ")
	testbed.Must(e.t, err)
	testbed.Must(e.t, e.Write("team.json", string(text)))
	testbed.Must(e.t, e.Write("access.yaml", e.file.asYAML()))

	e.groupWithStranger = ""
	for username, group := range e.file.People {
		// The apply will place this user, so a later removal sends them to the fallback group.
		e.unmanaged.Users[username] = e.file.fallbackOf(group)
	}
	return e.file.appliedTo(e.unmanaged)
}
