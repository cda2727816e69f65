package cli_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

var driftSeeds = flag.Int("drift-seeds", 100, "how many random sets of files drift -write is tried on")

var (
	awkwardTexts  = []string{"Plain", "Zoë's", "a: b #c", "007", `say "no", [x]`, "no"}
	operationName = map[rune]string{'c': "create", 'r': "read", 'u': "update", 'd': "delete", 'x': "execute"}
	teamPaths     = []string{"access.yaml", "teams/other.yml"}
)

// randomTeam is a server, the files that describe it, and a record of what was then changed by hand.
type randomTeam struct {
	*folder
	random               *rand.Rand
	roles, groups, users []int
	fileOfGroup          map[int]string
	// changed has the subjects whose lines may change, and deleted those whose comments may go too.
	changed, deleted map[string]bool
}

func pick[Item any](random *rand.Rand, items []Item) Item { return items[random.IntN(len(items))] }

func TestDriftWrite_OnRandomFilesChangesOnlyTheLinesConcerned(t *testing.T) {
	for seed := range *driftSeeds {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(uint64(seed), 0))
			bed := testbed.With(t, sandbox.Options{Dialect: testbed.RandomDialect(random), ExtraPermissions: 3})
			team := &randomTeam{folder: newFolder(t, bed), random: random, fileOfGroup: map[int]string{}, changed: map[string]bool{}, deleted: map[string]bool{}}
			files := team.typeFiles()
			defer func() {
				for _, path := range teamPaths {
					t.Logf("%s was:\n%s\nand is:\n%s", path, files[path].text, team.read(path))
				}
			}()
			team.drift(0)

			for n := range 1 + random.IntN(8) {
				team.changeByHand(100 + n)
			}
			before := bed.Contents()
			team.drift(0, "-write")

			team.drift(0)
			testbed.Equal(t, "the server", bed.Contents(), before)
			for path, file := range files {
				team.checkTheRest(file, team.read(path))
			}
		})
	}
}

func (r *randomTeam) addRole(n int) sandbox.Role {
	role := sandbox.Role{Name: fmt.Sprintf("Role %d", n), Description: pick(r.random, append(awkwardTexts, "", "")), Grants: sandbox.Grants{}}
	for range r.random.IntN(4) {
		role.Grants[sandbox.ExtraKey(r.random.IntN(3))] = pick(r.random, []string{"r", "ru", "cdx"})
	}
	role.ID = r.SaveRole(role)
	r.roles = append(r.roles, role.ID)
	return role
}

func (r *randomTeam) addGroup(n int, path string) sandbox.Group {
	restrictions := map[string]string{}
	for range r.random.IntN(3) {
		restrictions[pick(r.random, sandbox.PropertyNames)] = strconv.Itoa(2 + r.random.IntN(9))
	}
	group := sandbox.Group{Name: fmt.Sprintf("%s %d", pick(r.random, awkwardTexts), n), RoleID: pick(r.random, r.roles), Properties: sandbox.Restricted(restrictions)}
	group.ID = r.SaveGroup(group)
	r.groups, r.fileOfGroup[group.ID] = append(r.groups, group.ID), path
	return group
}

func (r *randomTeam) addUser(n int) sandbox.User {
	user := sandbox.User{Username: pick(r.random, []string{"ana", "00", "o'neil, ", "zoë"}) + strconv.Itoa(n), Group: pick(r.random, r.groups)}
	user.ID = r.SaveUser(user)
	r.users = append(r.users, user.ID)
	return user
}

func (r *randomTeam) entry(subject string, fields ...node) node {
	r.random.Shuffle(len(fields), func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
	fields = slices.DeleteFunc(fields, func(field node) bool {
		return field.text == "" && len(field.children) == 0 && (!field.isMap || r.random.IntN(2) == 0)
	})
	return node{subject: subject, isMap: true, children: fields}
}

func (r *randomTeam) roleEntry(role sandbox.Role) node {
	subject := fmt.Sprint("role", role.ID)
	permissions := node{subject: subject + "/permissions", key: "permissions", isMap: true}
	for _, key := range slices.Sorted(maps.Keys(role.Grants)) {
		operations := node{subject: subject + key, key: key, isList: true}
		for _, letter := range role.Grants[key] {
			operations.children = append(operations.children, node{subject: subject + key, text: operationName[letter]})
		}
		permissions.children = append(permissions.children, operations)
	}
	return r.entry(subject, node{key: "key", text: subject}, node{key: "name", text: role.Name},
		node{subject: subject + "/description", key: "description", text: role.Description}, permissions)
}

func (r *randomTeam) groupEntry(group sandbox.Group) node {
	subject := fmt.Sprint("group", group.ID)
	restrictions := node{subject: subject + "/restrictions", key: "restrictions", isMap: true}
	for _, name := range slices.Sorted(maps.Keys(group.Restrictions())) {
		restrictions.children = append(restrictions.children, node{subject: subject + name, key: name, text: group.Restrictions()[name]})
	}
	role := node{subject: subject + "/role", key: "role", text: fmt.Sprint("role", group.RoleID)}
	if group.RoleID == 1 {
		role.key, role.text = "existing_role", "Administrator"
	}
	return r.entry(subject, node{key: "key", text: subject}, node{key: "name", text: group.Name}, role, restrictions)
}

// typeFiles fills the server, and describes all of it in two files.
func (r *randomTeam) typeFiles() map[string]typedFile {
	// The other built-in records would only make every set of files longer.
	builtIn := r.Contents()
	r.Restore(builtIn.Roles[:1], []sandbox.Group{{ID: 1, Name: "Leavers", RoleID: 1}}, []sandbox.User{{ID: 1, Username: sandbox.Username, Group: 1}})
	r.roles = []int{1}

	sections := map[string][]node{}
	for n := range r.random.IntN(4) {
		path := pick(r.random, teamPaths)
		sections[path+"roles"] = append(sections[path+"roles"], r.roleEntry(r.addRole(n)))
	}
	for n := range 1 + r.random.IntN(3) {
		path := pick(r.random, teamPaths)
		sections[path+"groups"] = append(sections[path+"groups"], r.groupEntry(r.addGroup(n, path)))
	}
	for n := range r.random.IntN(6) {
		user := r.addUser(n)
		subject, path := fmt.Sprint("user", user.ID), r.fileOfGroup[user.Group]
		sections[path+"people"] = append(sections[path+"people"], r.entry(subject,
			node{subject: subject + "/name", key: "username", text: user.Username}, node{subject: subject, key: "group", text: fmt.Sprint("group", user.Group)}))
	}

	files, comments := map[string]typedFile{}, 0
	for _, path := range teamPaths {
		fields := []node{{subject: "sections", key: "people", isList: true, children: sections[path+"people"]}}
		if path == teamPaths[0] {
			fields = append(fields, node{key: "fallback_group", text: "Leavers"}, node{key: "exclusive", text: "true"})
		}
		for _, name := range []string{"roles", "groups"} {
			if len(sections[path+name]) > 0 || r.random.IntN(2) == 0 {
				fields = append(fields, node{subject: "sections", key: name, isList: true, children: sections[path+name]})
			}
		}
		r.random.Shuffle(len(fields), func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
		files[path] = typeFile(r.random, &comments, node{isMap: true, children: fields})
		r.write(path, files[path].text)
	}
	return files
}

func (r *randomTeam) mayChange(subjects ...string) {
	for _, subject := range subjects {
		r.changed[subject], r.changed[subject+"["] = true, true
	}
}

func (r *randomTeam) mayDelete(subjects ...string) {
	for _, subject := range subjects {
		r.deleted[subject], r.deleted[subject+":"] = true, true
	}
}

// changeByHand uses n in the name of anything new.
func (r *randomTeam) changeByHand(n int) {
	r.mayChange("sections")
	switch choice := r.random.IntN(10); {
	case choice == 0:
		r.addRole(n)
	case choice == 1:
		r.addGroup(n, teamPaths[0])
	case choice <= 3 && len(r.roles) > 1:
		r.changeRole(pick(r.random, r.roles[1:]))
	case choice <= 5:
		r.changeGroup(pick(r.random, r.groups))
	case choice <= 8 && len(r.users) > 0:
		r.changeUser(r.random.IntN(len(r.users)))
	default:
		r.addUser(n)
	}
}

func (r *randomTeam) changeRole(id int) {
	role := r.Roles()[slices.IndexFunc(r.Roles(), func(role sandbox.Role) bool { return role.ID == id })]
	subject, key := fmt.Sprint("role", id), sandbox.ExtraKey(r.random.IntN(3))
	switch r.random.IntN(3) {
	case 0:
		role.Description = pick(r.random, append(awkwardTexts, "", "two\nlines"))
		r.mayChange(subject, subject+"/description")
		r.deleted[subject+"/description"] = role.Description == ""
	case 1:
		delete(role.Grants, key)
		r.mayChange(subject, subject+"/permissions")
		r.mayDelete(subject + key)
	default:
		role.Grants[key] = pick(r.random, []string{"r", "crud", "x"})
		r.mayChange(subject, subject+"/permissions", subject+key)
		r.deleted[subject+key] = true
	}
	r.SaveRole(role)
}

func (r *randomTeam) changeGroup(id int) {
	group := r.Groups()[slices.IndexFunc(r.Groups(), func(group sandbox.Group) bool { return group.ID == id })]
	subject, name := fmt.Sprint("group", id), pick(r.random, sandbox.PropertyNames)
	restrictions := map[string]string{}
	maps.Copy(restrictions, group.Restrictions())
	r.mayChange(subject, subject+"/restrictions", subject+name)
	switch r.random.IntN(3) {
	case 0:
		group.RoleID = pick(r.random, r.roles)
		r.mayChange(subject + "/role")
	case 1:
		delete(restrictions, name)
		r.mayDelete(subject + name)
	default:
		restrictions[name] = "77"
	}
	group.Properties = sandbox.Restricted(restrictions)
	r.SaveGroup(group)
}

func (r *randomTeam) changeUser(index int) {
	user := r.Users()[slices.IndexFunc(r.Users(), func(user sandbox.User) bool { return user.ID == r.users[index] })]
	subject, oldFile := fmt.Sprint("user", user.ID), r.fileOfGroup[user.Group]
	user.Group = pick(r.random, append([]int{1}, r.groups...))
	r.SaveUser(user)
	r.mayChange(subject)

	isRemoved := r.random.IntN(5) == 0
	if isRemoved {
		r.RemoveUser(user.ID)
		r.users = slices.Delete(r.users, index, index+1)
	}
	if isRemoved || r.fileOfGroup[user.Group] != oldFile {
		r.mayDelete(subject, subject+"/name")
	}
}

// checkTheRest fails unless every line that no change concerns is still there, in order, and every comment that should be.
func (r *randomTeam) checkTheRest(typed typedFile, text string) {
	testbed.Equal(r.t, "byte order mark", strings.HasPrefix(text, "\ufeff"), strings.HasPrefix(typed.text, "\ufeff"))
	if strings.ContainsAny(strings.ReplaceAll(text, typed.lineEnd, ""), "\r\n") && strings.Contains(typed.text, typed.lineEnd) {
		r.t.Fatalf("the file has mixed line ends")
	}

	rest := strings.Split(strings.TrimPrefix(text, "\ufeff"), typed.lineEnd)
	for _, line := range typed.lines {
		isDeleted := slices.ContainsFunc(line.subjects, func(subject string) bool { return r.deleted[subject] })
		if !isDeleted && !strings.Contains(text, line.comment) {
			r.t.Fatalf("the comment of %q is lost", line.text)
		}
		if isDeleted || slices.ContainsFunc(line.subjects, func(subject string) bool { return r.changed[subject] }) {
			continue
		}
		found := slices.IndexFunc(rest, func(candidate string) bool {
			return candidate == line.text || line.isInBrackets && strings.ReplaceAll(candidate, ",", "") == strings.ReplaceAll(line.text, ",", "")
		})
		if found < 0 && strings.Contains(typed.text, typed.lineEnd) {
			r.t.Fatalf("the line %q has changed or moved", line.text)
		}
		rest = rest[found+1:]
	}
}
