package acceptance

import (
	"os"
	"testing"
	"testing/fstest"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestReview_FollowsUnknownIDsThroughModules(t *testing.T) {
	p := newProject(t)
	p.addUsers("ana")
	roleModule := role("r", "Admin", `"AAA/Roles" = { update = true }`) + `output "id" { value = unifiedassurance_role.r.id }`
	groupModule := "variable \"role\" {}\n" + block("user_group", "g", "name = \"Night\"\nrole_id = var.role") + `output "id" { value = unifiedassurance_user_group.g.id }`
	testbed.Must(t, os.CopyFS(p.Dir, fstest.MapFS{
		"role/main.tf":  {Data: []byte(tfcli.RequiredProviders + roleModule)},
		"group/main.tf": {Data: []byte(tfcli.RequiredProviders + groupModule)},
	}))
	p.configure(`module "role" { source = "./role" }`, "module \"group\" {\nsource = \"./group\"\nrole = module.role.id\n}", members("m", "module.group.id", "ana")).run("get")
	plan := p.planJSON()
	p.TakeRequests()

	p.review(3, plan, "-forbid", "AAA/Roles:update").
		says("From `Operators` (role `Operator`) to `Night` (role `Admin`), 1 user: `ana`", "gains `AAA/Roles`: update", "inferred").
		omits("Unknown", sandbox.UserPassword)
	p.review(0, plan, "-forbid", "AAA/Roles:delete", "-forbid", "global/SUPER")
	p.review(1, plan, "-forbid", "AAA/Role").says(`Did you mean "AAA/Roles"`)
	testbed.Equal(t, "writes", p.Writes(), 0)

	p.Break("status=403,path=" + sandbox.UsersPath)
	_, report := p.reviewAsJSON(plan)
	testbed.Equal(t, "users", report.Changes[0].Users, nil)
}

func TestReview_JudgesAnUnknownIDByEveryRecordItCanReach(t *testing.T) {
	p := newProject(t)
	planWithRoleID := func(roleID string) string {
		return p.configure(
			block("role", "r", "for_each = { a = \"device/Zones\", b = \"AAA/Roles\" }\nname = each.key\npermissions = { (each.value) = { read = true } }"),
			`locals { id = unifiedassurance_role.r["a"].id }`,
			`variable "other" { default = "1" }`,
			block("user_group", "g", "for_each = toset([\"a\"])\nname = each.key\nrole_id = "+roleID),
		).planJSON()
	}

	plan := planWithRoleID("unifiedassurance_role.r[each.key].id")
	p.review(3, plan, "-forbid", "AAA/Roles").says("cannot be ruled out", "one of 2").omits("gains")
	p.review(0, plan, "-forbid", "AAA/Tenant")

	p.review(0, planWithRoleID(`unifiedassurance_role.r["a"].id`), "-forbid", "AAA/Roles").says("gains `device/Zones`")

	for _, roleID := range []string{"local.id", `coalesce(unifiedassurance_role.r["a"].id, var.other)`} {
		plan = planWithRoleID(roleID)
		p.review(3, plan, "-forbid", "AAA/Tenant").says("may be any role")
		p.review(0, plan)
	}
}

func TestReview_AnUnknownIDMayBeAnExistingRecord(t *testing.T) {
	p := newProject(t)
	groups := func(roles string) string {
		return block("user_group", "g", "for_each = "+roles+"\nname = each.key\nrole_id = each.value")
	}
	p.configure(groups("{ Leads = 1 }")).apply()
	p.configure(groups("{ Leads = 1, Guests = 2 }"), members("m", `try(unifiedassurance_user_group.g, {})["Leads"].id`, "operator"))

	p.review(3, p.planJSON(), "-forbid", "AAA/Roles:update").
		says("cannot be ruled out", "unifiedassurance_user_group_member.m", "Referring by name, with `user_group_name`, would settle it")
	p.run("apply", "saved")
	p.inGroup("Leads", "operator")
}

func TestReview_StrictDistrustsAnInferredID(t *testing.T) {
	p := newProject(t)
	plan := p.configure(role("r", "R", readDevices), group("Night", `try({ a = unifiedassurance_role.r.id, b = "1" }, {})["b"]`)).planJSON()

	p.review(0, plan, "-forbid", "AAA/Roles:update").says("inferred")
	p.review(3, plan, "-strict", "-forbid", "AAA/Roles:update").says("cannot be ruled out", nightAddress, "`role_name`")
}

func TestReview_GuessesNoUnknownValue(t *testing.T) {
	p := newProject(t)
	p.SaveGroup(sandbox.Group{ID: 3, Name: "Operators", RoleID: 4, Properties: restriction})
	plan := p.configure(
		`resource "terraform_data" "later" { input = "x" }`,
		block("role", "r", "name = \"R\"\npermissions = jsondecode(terraform_data.later.output)"),
		block("user_group", "g", "name = \"G\"\nrole_id = unifiedassurance_role.r.id\nproperties = { RestrictiveDeviceGroupID = terraform_data.later.output }"),
		members("m", "unifiedassurance_user_group.g.id", "operator"),
	).planJSON()

	p.review(0, plan).says("2 unknowns", "after apply: permissions", "after apply: properties").omits("loses", "no longer")
	p.review(3, plan, "-forbid", "AAA/Roles:update").says("cannot be ruled out")
}

func TestReview_FollowsALookupThatWaitsForTheApply(t *testing.T) {
	p := newProject(t)
	lookup := "data \"unifiedassurance_role\" \"later\" {\nname = \"API\"\ndepends_on = [" + nocAddress + "]\n}"
	plan := p.configure(noc, lookup, group("Night", "data.unifiedassurance_role.later.id")).planJSON()

	p.review(3, plan, "-forbid", "AAA/Roles:update").says("gained through `Night`").omits("Unknown")
}
