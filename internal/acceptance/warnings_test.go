package acceptance

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestReplace_NamesWhatItLosesAtApply(t *testing.T) {
	p := newProject(t).configure(group("Night", "4"))
	p.apply()
	p.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 4, Properties: restriction})
	p.run("apply", "-auto-approve", "-replace="+nightAddress).says("loses its settings", `the property "`+deviceGroup)
}

func TestWarnings_GroupGainsAccess(t *testing.T) {
	p := newProject(t)
	withRole := func(reference string, more ...string) *project {
		return p.configure(append(more, noc, block("user_group", "night", "name = \"Night\"\n"+reference))...)
	}
	withRole("role_id = " + nocAddress + ".id").apply().omits("Warning")
	p.SaveUser(sandbox.User{Username: "owl", Group: p.Group("Night").ID})

	withRole("role_id = 1").plansChanges().says(`User group "Night" gains access`, `from "NOC" to "Administrator"`, "1 member", `"AAA/Roles": create`)

	zones := role("zones", "Zones", `"device/Zones" = { read = true }`)
	withRole("role_name = unifiedassurance_role.zones.name", zones).plansChanges().says("gains access", `to "Zones"`)
	withRole("role_id = unifiedassurance_role.zones.id", zones).plansChanges().says("may gain access", `the new role "Zones"`)

	p.Break("status=403,path=" + sandbox.RolePath(1))
	withRole("role_id = 1").plansChanges().omits("gains access")
}

func TestWarnings_TaintedGroupLosesItsSettings(t *testing.T) {
	p := newProject(t).configure(group("Night", "4"))
	p.apply()
	p.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 4, Properties: restriction, Preferences: `[{"PreferenceName":"PageSize"}]`})

	p.run("plan", "-replace="+nightAddress).says(`- "RestrictiveDeviceGroupID" = "007" -> null`)
	p.run("taint", nightAddress)
	p.plansChanges().says("loses its settings", `the property "RestrictiveDeviceGroupID" and the preference "PageSize"`, "subgroup and tenant links")
}

func TestWarnings_NoneForOrdinaryEdits(t *testing.T) {
	p := newProject(t)
	p.addUsers("ana", "bo")
	team := func(roleName, groupName, roleID string, usernames ...string) *project {
		return p.configure(
			later("role", nocAddress+".id"),
			role("noc", roleName, `"AAA/Roles" = { read = true, update = true }`),
			role("spare", "Spare", ""),
			group(groupName, roleID),
			members("m", nightAddress+".id", usernames...),
			singleGrant("g", "2", "device/Zones", "read = true"),
		)
	}

	team("NOC", "Night", nocAddress+".id", "ana", "bo").apply().omits("Warning")
	team("Ops", "Late", nocAddress+".id", "ana").apply().omits("Warning")
	team("Ops", "Late", "terraform_data.role.output", "ana").apply().omits("Warning")

	p.run("taint", "unifiedassurance_role.spare")
	p.run("taint", "unifiedassurance_role_permission.g")
	p.apply().omits("Warning")

	p.run("plan", "-destroy").omits("Warning")
	p.configure().apply().omits("Warning")
	p.inGroup("Operators", "operator", "ana", "bo")
	p.RequireNoRole("Ops")
}

func TestWarnings_NameOfAManagedRoleThatKeepsIt(t *testing.T) {
	p := newProject(t).configure(noc)
	p.apply()
	p.configure(noc, block("role", "twin", "name = "+nocAddress+".name\npermissions = {}")).plansChanges().says("Warning: Role already exists")
}

func TestWarnings_FilterOnARecordThatDoesNotExist(t *testing.T) {
	p := newProject(t)
	filters := func(groupID, roleID int) *project {
		return p.configure(fmt.Sprintf(`
			data "unifiedassurance_users" "u" { user_group_id = %d }
			data "unifiedassurance_user_groups" "g" { role_id = %d }
		`, groupID, roleID))
	}
	filters(98, 99).run("plan").says("Warning", "no user group with ID 98", "no role with ID 99")
	filters(p.AddGroup("Empty", 4), 5).run("plan").omits("Warning")
}

func TestWarnings_SubgroupAsPrimaryGroupAndRestrictionThatIsNoID(t *testing.T) {
	p := newProject(t)
	p.SaveUser(sandbox.User{Username: "owl", Group: 3, Subgroups: []int{2}})
	planWith := func(groupID, deviceGroupID string) printed {
		restricted := block("user_group", "night", "name = \"Night\"\nrole_id = 4\nproperties = { "+deviceGroup+" = "+deviceGroupID+" }")
		return p.configure(member("owl", `"owl"`, groupID), restricted).plansChanges()
	}

	planWith("2", `"North Region"`).says(`User "owl" would get a subgroup as their primary group`, "Restriction is not an ID")
	planWith("1", "1").says("Restriction may restrict nothing")
	planWith("1", "0").says("Restriction may restrict nothing")
	planWith("1", "4").omits("Warning")
}
