package acceptance

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const deviceGroup = "RestrictiveDeviceGroupID"

func members(label, groupID string, usernames ...string) string {
	list, _ := json.Marshal(usernames)
	return block("user_group_member", label, fmt.Sprintf("for_each = toset(%s)\nusername = each.key\nuser_group_id = %s\nfallback_user_group_id = 3", list, groupID))
}

func (p *project) addUsers(usernames ...string) {
	for _, username := range usernames {
		p.SaveUser(sandbox.User{Username: username, Group: 3})
	}
}

func (p *project) inGroup(name string, want ...string) {
	p.t.Helper()
	var got []string
	for _, user := range p.Users() {
		if user.Group == p.Group(name).ID {
			got = append(got, user.Username)
		}
	}
	testbed.Equal(p.t, "the members of "+name, got, want)
}

func TestApply_FromPermissionToPerson(t *testing.T) {
	for name, dialect := range map[string]dialects.Dialect{"default": nil, "awkward": testbed.Awkward()} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, dialect...)
			p.addUsers("ana", "Bo")
			with := func(properties string) *project {
				return p.configure(noc, block("user_group", "night", "name = \"Night\"\nrole_id = "+nocAddress+".id\n"+properties),
					members("night", "unifiedassurance_user_group.night.id", "ana", "bo"),
					"data \"unifiedassurance_users\" \"night\" {\nuser_group_id = unifiedassurance_user_group.night.id\ndepends_on = [unifiedassurance_user_group_member.night]\n}",
					`output "night" { value = join("+", data.unifiedassurance_users.night.users[*].username) }`)
			}
			with("properties = { RestrictiveDeviceGroupId = 4 }").fails("plan").says(`Did you mean "` + deviceGroup)
			with(`properties = { RestrictiveDeviceGroupID = " " }`).fails("plan").says("null or blank")
			with(`properties = { RestrictiveDeviceGroupID = 4, RestrictiveFilterGroupID = "007" }`).apply().says(`night = "Bo+ana"`).omits("Warning")
			for _, request := range p.TakeRequests() {
				if request.Method == http.MethodPost && request.Path == sandbox.UserGroupsPath {
					testbed.Says(t, request.Body, `"PropertyValue":4`, `"PropertyValue":"007"`)
				}
			}
			p.inGroup("Night", "ana", "Bo")
			p.plansNothing()
			with("").plansNothing()
			with("properties = { RestrictiveDeviceGroupID = 5 }").apply()
			testbed.Equal(t, "properties", p.Group("Night").Restrictions(), map[string]string{deviceGroup: "5"})
			with("properties = {}").apply()
			testbed.Equal(t, "properties", p.Group("Night").Restrictions(), map[string]string{})
			p.destroy()
			p.inGroup("Operators", "operator", "ana", "Bo")
			p.RequireNoRole("NOC")
		})
	}
}

func TestMembers_SwapBetweenGroups(t *testing.T) {
	p := newProject(t)
	p.addUsers("a", "b", "c", "d", "e", "f")
	day, night := fmt.Sprint(p.AddGroup("Day", 4)), fmt.Sprint(p.AddGroup("Night", 4))
	p.configure(members("day", day, "a", "b", "c"), members("night", night, "d", "e", "f")).apply()
	p.configure(members("day", day, "a", "d", "e"), members("night", night, "b", "c", "f")).apply()
	p.inGroup("Day", "a", "d", "e")
	p.inGroup("Night", "b", "c", "f")
	p.run("apply", "-auto-approve", `-replace=unifiedassurance_user_group_member.day["a"]`)
	p.inGroup("Day", "a", "d", "e")

	p.configure(members("day", day, "a"), members("night", night, "A")).fails("plan").says("Two resources for one user")
	p.configure(members("day", day, "operatr")).fails("plan").says(`Did you mean "operator"`)
	p.configure(members("day", "99", "a")).fails("plan").says("no user group with ID 99")
	p.configure(members("day", day, "api")).plansChanges().says("lock the provider out")
}

func TestMember_MovedOrDeletedOutside(t *testing.T) {
	p := newProject(t)
	p.addUsers("ana", "bo", "1234")
	p.configure(members("m", fmt.Sprint(p.AddGroup("Night", 4)), "ana", "bo", "1234")).apply()
	p.forget(`unifiedassurance_user_group_member.m["1234"]`)
	p.run("import", `unifiedassurance_user_group_member.m["1234"]`, "id:6")
	p.TakeRequests()
	p.apply()
	testbed.Equal(t, "writes for a new fallback", p.Writes(), 0)

	p.SaveUser(sandbox.User{ID: 4, Username: "ana", Group: 1})
	p.plansChanges().says(`user_group_id = "1" -> "4"`)
	p.RemoveUser(5)
	p.run("apply", "-refresh-only", "-auto-approve")
	p.run("show").says(`= "1"`).omits(`"bo"`)
	p.configure().apply()
	p.inGroup("Administrators", "Administrator", "ana")
	p.inGroup("Operators", "operator", "1234")
}

func TestMembers_HundredShareTheirRequests(t *testing.T) {
	p := newProject(t)
	var usernames []string
	for n := range 100 {
		usernames = append(usernames, fmt.Sprint("user", n))
	}
	p.addUsers(usernames...)
	p.configure(members("m", fmt.Sprint(p.AddGroup("Night", 4)), usernames...)).apply()
	p.inGroup("Night", usernames...)
	requests := len(p.TakeRequests())
	if requests > 90 {
		t.Errorf("the apply took %d requests", requests)
	}
	p.plansNothing()
	testbed.Equal(t, "requests of a plan", len(p.TakeRequests()), 2)
}
