package acceptance

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestWarningsOfABarePlan(t *testing.T) {
	p := newProject(t)
	const address = "unifiedassurance_user_group.night"
	holding := func(roleID string) *project {
		return p.configure(noc, block("user_group", "night", "name = \"Night\"\nrole_id = "+roleID))
	}
	holding(nocAddress + ".id").apply().omits("Warning")
	p.run("plan", "-destroy").omits("Warning")

	group := p.Group("Night")
	group.Properties, group.Preferences = sandbox.Restricted(map[string]string{deviceGroup: "4"}), `[{"PreferenceName":"PageSize"}]`
	p.SaveGroup(group)
	p.SaveUser(sandbox.User{Username: "owl", Group: group.ID})
	p.run("plan", "-destroy").says(`People hold role "NOC"`, `User group "Night" has members`, "unless the same plan moves them first")
	p.run("plan", "-replace="+address).says(`- "RestrictiveDeviceGroupID" = "4" -> null`)
	holding("1").plansChanges().says(`User group "Night" gains access`, `from "NOC" to "Administrator"`, "1 member", `"AAA/Roles": create`)

	holding(nocAddress+".id").run("taint", address)
	p.plansChanges().says("loses its settings", `the property "RestrictiveDeviceGroupID" and the preference "PageSize"`, "subgroup and tenant links")
	p.run("untaint", address)
	p.Break("status=403,path=" + sandbox.RolePath(1))
	holding("1").plansChanges().omits("gains access")
}

func TestAForcedReplacementNamesWhatItLosesAtApply(t *testing.T) {
	p := newProject(t).configure(group("Night", "4"))
	p.apply()
	p.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 4, Properties: restriction})
	p.run("apply", "-auto-approve", "-replace="+nightAddress).says("loses its settings", `the property "`+deviceGroup)
}
