package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func ignoring(attributes string) string {
	return "\nlifecycle { ignore_changes = " + attributes + " }"
}

// Each case changes one thing on the server that the configuration ignores, and another in the
// configuration. The apply must write the second and keep the first.
func TestIgnoreChanges_ApplyKeepsWhatIsIgnored(t *testing.T) {
	t.Parallel()
	editRole := func(change func(*sandbox.Role)) func(*project) {
		return func(p *project) { p.EditRole("NOC", change) }
	}
	editGroup := func(change func(*sandbox.Group)) func(*project) {
		return func(p *project) { p.editGroup("Night", change) }
	}
	restrict := editGroup(func(g *sandbox.Group) { g.Properties = restriction })
	promote := editGroup(func(g *sandbox.Group) { g.RoleID = 1 })
	renameGroup := editGroup(func(g *sandbox.Group) { g.Name = "Late" })
	describe := editRole(func(r *sandbox.Role) { r.Description = "new" })
	promoteUser := func(p *project) { p.moveUser("operator", "Administrators") }
	nothing := func(*project) {}

	const roleBody = "name = \"NOC\"\ndescription = \"old\"\npermissions = { " + readDevices + " }"
	const grantBody = "role_id = 2\npermission = \"device/Zones\"\nread = true"
	const memberBody = "username = \"operator\"\nfallback_user_group_id = 3\n"

	for name, c := range map[string]struct {
		kind, body, ignored string
		// outside is the change on the server. The configuration then gets from replaced with to.
		outside  func(*project)
		from, to string
		// effect makes the change that the apply should make, to build the expected contents.
		effect func(*project)
	}{
		"role name": {
			"role", roleBody, "[name]", editRole(func(r *sandbox.Role) { r.Name = "Other" }),
			"old", "new", func(p *project) { p.EditRole("Other", func(r *sandbox.Role) { r.Description = "new" }) },
		},
		"role description": {"role", roleBody, "[description]", describe, "NOC", "Ops", editRole(func(r *sandbox.Role) { r.Name = "Ops" })},
		"role permissions": {"role", roleBody, "[permissions]", editRole(func(r *sandbox.Role) { r.Grants = rows{"device/Zones": "r"} }), "old", "new", describe},
		"one permission": {
			"role", roleBody, `[permissions["device/Devices"]]`, editRole(func(r *sandbox.Role) { r.Grants["device/Devices"] = "u" }), "old", "new", describe,
		},
		"group properties": {"user_group", "name = \"Night\"\nrole_id = 4\nproperties = {}", "[properties]", restrict, "Night", "Late", renameGroup},
		"one property": {
			"user_group", "name = \"Night\"\nrole_id = 4\nproperties = { " + deviceGroup + " = 4 }", `[properties["` + deviceGroup + `"]]`,
			restrict, "Night", "Late", renameGroup,
		},
		"group name":             {"user_group", "name = \"Night\"\nrole_id = 4", "[name]", renameGroup, "= 4", "= 5", func(p *project) { p.editGroup("Late", func(g *sandbox.Group) { g.RoleID = 5 }) }},
		"group role_id":          {"user_group", "name = \"Night\"\nrole_id = 4", "[role_id]", promote, "Night", "Late", renameGroup},
		"group role_name":        {"user_group", "name = \"Night\"\nrole_name = \"Operator\"", "[role_name]", promote, "Night", "Late", renameGroup},
		"role_id beside a name":  {"user_group", "name = \"Night\"\nrole_name = \"Operator\"", "[role_id]", promote, "Night", "Late", renameGroup},
		"everything of a group":  {"user_group", "name = \"Night\"\nrole_name = \"Operator\"\nproperties = {}", "all", restrict, "Night", "Late", nothing},
		"grant role_id":          {"role_permission", grantBody, "[role_id]", nothing, "= 2", "= 5", nothing},
		"grant permission":       {"role_permission", grantBody, "[permission]", nothing, "device/Zones", "AAA/Tenant", nothing},
		"member username":        {"user_group_member", memberBody + "user_group_id = 2", "[username]", nothing, "operator", "Administrator", nothing},
		"member user_group_id":   {"user_group_member", memberBody + "user_group_id = 2", "[user_group_id]", promoteUser, "= 3", "= 2", nothing},
		"member user_group_name": {"user_group_member", memberBody + "user_group_name = \"API Users\"", "[user_group_name]", promoteUser, "= 3", "= 2", nothing},
		"member fallback": {
			"user_group_member", memberBody + "user_group_id = 2", "[fallback_user_group_id]", nothing,
			"= 3\nuser_group_id = 2", "= 99\nuser_group_id = 1", promoteUser,
		},
		"grant flags": {
			"role_permission", grantBody, "[read, delete]", func(p *project) { p.EditRole("Anonymous", func(r *sandbox.Role) { r.Grants["device/Zones"] = "d" }) },
			"read = true", "read = true\nupdate = true", func(p *project) { p.EditRole("Anonymous", func(r *sandbox.Role) { r.Grants["device/Zones"] = "ud" }) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t).configure(block(c.kind, "it", c.body+ignoring(c.ignored)))
			p.apply()
			c.outside(p)
			before := p.Contents()
			c.effect(p)
			want := p.Contents()
			p.Reset(before)

			p.configure(block(c.kind, "it", strings.Replace(c.body, c.from, c.to, 1)+ignoring(c.ignored))).apply()
			testbed.Equal(t, "the server", p.Contents(), want)
		})
	}
}

func (p *project) editGroup(name string, change func(*sandbox.Group)) {
	group := p.Group(name)
	change(&group)
	p.SaveGroup(group)
}

func TestIgnoreChanges_OfAnIDThatContradictsTheNameIsRefused(t *testing.T) {
	p := newProject(t)
	withRole := func(reference string) *project {
		return p.configure(block("user_group", "it", "name = \"Night\"\n"+reference+ignoring("[role_id]")))
	}
	withRole("role_id = 4").apply()

	withRole(`role_name = "API"`).applyFails().says("ID and name refer to different roles")

	testbed.Equal(t, "role", p.Group("Night").RoleID, 4)
}
