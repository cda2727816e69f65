package acceptance

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const (
	nightAddress = "unifiedassurance_user_group.night"
	restriction  = `[{"PropertyID":1,"PropertyName":"RestrictiveDeviceGroupID","PropertyValue":"007"}]`
)

// group is a resource block. Its role is an HCL expression.
func group(name, role string) string {
	return fmt.Sprintf("resource \"unifiedassurance_user_group\" \"night\" {\n  name = %q\n  role_id = %s\n}\n", name, role)
}

func TestGroup_KeepsItsMembersAndProperties(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		stock := p.Groups()
		p.configure(noc, group("Night", nocAddress+".id")).apply().says("2 added").omits("Warning")
		testbed.Equal(t, "role", p.Group("Night").RoleID, p.Role("NOC").ID)

		p.configure(noc, group("Late", `"04"`)).run("plan", "-out=saved").says("gains access")
		p.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 6, Properties: restriction})
		owl := p.SaveUser(sandbox.User{Username: "owl", Group: 4})
		p.run("apply", "saved").omits("Changed outside")
		want := sandbox.Group{ID: 4, Name: "Late", RoleID: 4, Properties: restriction}
		testbed.Equal(t, "group", p.Group("Late"), want)
		testbed.Equal(t, "the member's group", p.Users()[owl-1].Group, 4)
		p.plansNothing()

		p.SaveGroup(sandbox.Group{ID: 4, Name: "Other", RoleID: 1, Properties: restriction})
		p.configure(noc, group("Late", nocAddress+".id")).apply().says("1 changed")
		want.RoleID = 6
		testbed.Equal(t, "group", p.Group("Late"), want)

		p.TakeRequests()
		p.fails("destroy", "-auto-approve").says(`"Late" (ID 4) has 1 member`, "terraform state rm")
		testbed.Equal(t, "writes", p.Writes(), 0)
		p.SaveUser(sandbox.User{ID: owl, Username: "owl", Group: 3, Subgroups: []int{4}})
		p.destroy().says("2 destroyed", "destroying it takes that away")
		testbed.Equal(t, "groups", p.Groups(), stock)
		p.RequireNoRole("NOC")
	})
}

func TestGroup_PlanChecksAndImport(t *testing.T) {
	p := newProject(t, dialects.GroupUsersOther, dialects.DuplicatesAccepted)
	p.configure(group("1234", `"Operator"`)).fails("validate").says("Invalid user group name")
	p.configure(group("Night", `"Operator"`)).fails("plan").says(`"Operator" is not a role ID`)
	p.configure(group("Night", "99")).fails("plan").says("role_id = 99", "no role with ID 99")
	p.configure(group("operators", "4")).applyFails().says("Warning: User group already exists", "Error: User group already exists", `id = "3"`)
	p.configure(group("API Users", "3"), importing(nightAddress, "API Users")).apply().says("1 imported, 0 added, 0 changed")
	p.configure(noc, group("API Users", nocAddress+".id")).plansChanges().says("may lock the provider out")

	p.Break("status=403,path=" + sandbox.UsersPath)
	p.configure(group("Scripts", "3")).applyFails().says("Nothing was sent", "read on AAA/Users").omits("lock the provider out")
	testbed.Equal(t, "writes", p.Writes(), 0)

	p.SaveGroup(sandbox.Group{ID: 2, Name: "Billing", RoleID: 3})
	p.AddGroup("API Users", 3)
	p.run("plan", "-destroy").says("may belong to another user group", `id = "4"`)
	p.RemoveGroup(2)
	p.plansChanges().says("1 to add")
}

func TestGroups_RequestCounts(t *testing.T) {
	const n = 20
	p := newProject(t).configure(fmt.Sprintf(`resource "unifiedassurance_user_group" "many" {
		count   = %d
		name    = "Group ${count.index}"
		role_id = 4
	}`, n))
	p.apply()
	// Plan and apply each list the groups and the roles.
	testbed.Equal(t, "requests to create", len(p.TakeRequests()), n+4)
	p.plansNothing()
	testbed.Equal(t, "requests to plan: a first page, a list that proves nothing, and each group", len(p.TakeRequests()), n+2)
	testbed.Equal(t, "groups", len(p.Groups()), n+3)

	// One restricted group shows that this server lists properties.
	p.editGroup("Operators", func(g *sandbox.Group) { g.Properties = restriction })
	p.plansNothing()
	testbed.Equal(t, "requests to plan: nine reads, a first page and a list", len(p.TakeRequests()), 11)
}

func TestGroups_ListWithMembersButWithoutProperties(t *testing.T) {
	p := newProject(t, dialects.ListPropertiesEmpty).configure(
		block("user_group", "many", "count = 30\nname = \"Group ${count.index}\"\nrole_id = 4\nproperties = { "+deviceGroup+" = 4 }"),
		`data "unifiedassurance_user_groups" "all" { depends_on = [unifiedassurance_user_group.many] }`,
		`output "restricted" { value = length([for group in data.unifiedassurance_user_groups.all.user_groups : group if length(group.properties) > 0]) }`,
	)
	p.apply().says("restricted = 30")
	p.plansNothing()
}

func TestGroupDataSources_LeakNoPasswordAndAreDeniedOnlyOnce(t *testing.T) {
	p := newProject(t).configure(`data "unifiedassurance_user_group" "one" { name = "Operators" }`, `data "unifiedassurance_user_groups" "all" {}`)
	p.Env = append(p.Env, "TF_LOG_PROVIDER=TRACE")
	p.apply().omits(sandbox.UserPassword)
	testbed.Omits(t, p.state(), sandbox.UserPassword)

	p.Break("status=403,path=" + sandbox.UsersPath)
	p.TakeRequests()
	p.run("plan")
	testbed.Equal(t, "lists of users", p.Count("GET", sandbox.UsersPath), 1)
}
