package acceptance

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// referring has one of each reference. Each argument is an attribute with its value.
func referring(groupRole, grantRole, memberGroup, fallback string) []string {
	return []string{
		block("user_group", "night", "name = \"Night\"\n"+groupRole),
		block("role_permission", "g", "permission = \"AAA/Tenant\"\nread = true\n"+grantRole),
		block("user_group_member", "m", "username = \"operator\"\n"+memberGroup+"\n"+fallback),
	}
}

var (
	referringByID = referring("role_id = 4", "role_id = 2", "user_group_id = "+nightAddress+".id", "fallback_user_group_id = 3")

	referringByName = referring(`role_name = "Operator"`, `role_name = "Anonymous"`,
		"user_group_name = "+nightAddress+".name", `fallback_user_group_name = "Operators"`)
)

func TestReferences_SwitchingBetweenIDsAndNamesSendsNothing(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		p.configure(referringByID...).apply()
		p.TakeRequests()

		p.configure(referringByName...).apply().says("0 added, 3 changed, 0 destroyed").omits("Warning")
		p.plansNothing()
		testbed.Says(t, p.inState(nightAddress), `"role_id": "4"`, `"role_name": "Operator"`)

		p.configure(referringByID...).apply().omits("Warning")
		p.plansNothing()
		testbed.Says(t, p.inState(nightAddress), `"role_name": null`)
		testbed.Equal(t, "writes", p.Writes(), 0)
	})
}

func TestReferences_DriftReadsAsNames(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		p.configure(referringByName...).apply()
		want := p.Contents()
		p.editGroup("Night", func(g *sandbox.Group) { g.RoleID = 1 })
		p.moveUser("operator", "Administrators")

		p.apply().says(`"Administrator" -> "Operator"`, `"Administrators" -> "Night"`)
		testbed.Equal(t, "the server", p.Contents(), want)
	})
}

func TestReferences_RoleRenamedOnTheServerIsNamedInTheError(t *testing.T) {
	p := newProject(t).configure(block("user_group", "night", "name = \"Night\"\nrole_name = \"Operator\""))
	p.apply()
	p.EditRole("Operator", func(r *sandbox.Role) { r.Name = "Watcher" })

	p.fails("plan").says("Role not found", `role 4, whose name is "Watcher"`)
}

func TestReferences_Mistakes(t *testing.T) {
	p := newProject(t)
	p.configure(referring("role_id = 4\nrole_name = \"Operator\"", "", "user_group_id = 3", "fallback_user_group_id = 3")...).
		fails("validate").says("2 attributes specified when one (and only one) of [role_name]", "No attribute specified")

	p.configure(referring(`role_name = "Operater"`, `role_name = "anonymous"`, `user_group_name = "Administrator"`, `fallback_user_group_name = "Operatrs"`)...).
		fails("plan").says(`Did you mean "Operator"?`, `Did you mean "Anonymous"?`, `Did you mean "Administrators"?`, `Did you mean "Operators"?`,
		"role_name = unifiedassurance_role.NAME.name")

	p.configure(referring("role_id = 4", "role_id = 2", "user_group_id = 3", "")...).
		fails("validate").says("Missing fallback group", `fallback_user_group_name = "Leavers"`).omits("only one")

	p.SaveRole(sandbox.Role{Name: "Operator"})
	p.configure(referringByName...).fails("plan").says("IDs 4 and 6")
	testbed.Equal(t, "writes", p.Writes(), 0)
}

func TestReferences_RecordsThatTheSameApplyCreatesRenamesOrReplaces(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		named := func(suffix string) *project {
			return p.configure(
				role("noc", "NOC"+suffix, readDevices),
				block("role", "shared", "name = \"Shared"+suffix+"\"\npermissions = {}"+ignoring("[permissions]")),
				block("user_group", "night", "name = \"Night"+suffix+"\"\nrole_name = "+nocAddress+".name"),
				block("user_group", "lobby", "name = \"Lobby"+suffix+"\"\nrole_name = \"Anonymous\""),
				block("role_permission", "g", "role_name = unifiedassurance_role.shared.name\npermission = \"device/Zones\"\nread = true"),
				block("user_group_member", "m", "username = \"operator\"\nuser_group_name = "+nightAddress+".name\nfallback_user_group_name = unifiedassurance_user_group.lobby.name"),
			)
		}
		named("").apply().omits("Warning")
		testbed.Equal(t, "role", p.Group("Night").RoleID, p.Role("NOC").ID)

		p.TakeRequests()
		named(" 2").apply().omits("Warning")
		testbed.Equal(t, "writes: the four renames", p.Writes(), 4)
		p.inGroup("Night 2", "operator")
		p.plansNothing()

		// The names stay, but they now mean new records.
		p.run("apply", "-auto-approve", "-replace=unifiedassurance_role.shared", "-replace=unifiedassurance_user_group.lobby").omits("Warning")
		p.RequireGrants("Shared 2", rows{"device/Zones": "r"})
		p.plansNothing()

		p.run("destroy", "-auto-approve", "-target=unifiedassurance_user_group_member.m")
		p.inGroup("Lobby 2", "operator")
	})
}

func TestReferences_NamesShareTheirReads(t *testing.T) {
	t.Parallel()
	// At -parallelism=1 no two members share a write, so both counts are exact.
	requestsWith := func(references string) int {
		p := projectOn(t, testbed.New(t))
		for n := range 20 {
			p.addUsers(fmt.Sprint("user", n))
			p.AddGroup(fmt.Sprint("Group ", n), 4)
		}
		p.configure(block("user_group_member", "m", "count = 20\nusername = \"user${count.index}\"\n"+references))
		p.run("apply", "-auto-approve", "-parallelism=1")
		p.inGroup("Group 19", "user19")
		p.plansNothing()
		return len(p.TakeRequests())
	}
	byID := requestsWith("user_group_id = count.index + 4\nfallback_user_group_id = 3")
	byName := requestsWith("user_group_name = \"Group ${count.index}\"\nfallback_user_group_name = \"Operators\"")
	testbed.Equal(t, "requests by name", byName, byID)
}

func TestReferences_RefreshLooksUpARoleNameThatTheGroupsRecordLacks(t *testing.T) {
	p := newProject(t)
	p.configure(block("user_group", "night", "name = \"Night\"\nrole_name = \"Operator\"")).apply()
	p.Inject(sandbox.Fault{Effect: sandbox.Page, Path: sandbox.GroupPath(4),
		Body: `{"success": true, "data": [{"UserGroupID": 4, "UserGroupName": "Night", "RoleID": 1, "Users": [], "Properties": [], "Preferences": []}]}`})

	p.plansChanges().says(`"Administrator" -> "Operator"`)
}
