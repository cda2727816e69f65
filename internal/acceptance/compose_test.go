package acceptance

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func inBothDialects(t *testing.T, test func(*testing.T, *project)) {
	t.Parallel()
	for name, dialect := range map[string]dialects.Dialect{"default": nil, "awkward": testbed.Awkward()} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, projectOn(t, testbed.With(t, sandbox.Options{Dialect: dialect, ExtraPermissions: 20})))
		})
	}
}

func TestDataSources_GapsAndMistakes(t *testing.T) {
	p := newProject(t)
	p.Break("status=403,path=" + sandbox.UserGroupsPath)
	p.EditRole("Administrator", func(r *sandbox.Role) { delete(r.Grants, "AAA/Tenant") })
	p.configure(`
		data "unifiedassurance_role" "a" { id = 4 }
		data "unifiedassurance_permissions" "all" {}
		data "unifiedassurance_roles" "none" { name_regex = "^$" }
		output "gaps" {
			value = jsonencode([data.unifiedassurance_role.a.user_groups, data.unifiedassurance_permissions.all.permissions["AAA/Tenant"].available, data.unifiedassurance_roles.none.roles])
		}
	`).apply().says(`gaps = "[null,null,[]]"`)

	p.SaveRole(sandbox.Role{Name: "API"})
	p.configure(`
		data "unifiedassurance_role" "a" { name = "operator" }
		data "unifiedassurance_role" "b" { name = "API" }
		data "unifiedassurance_role" "c" { id = 99 }
		data "unifiedassurance_roles" "d" { permission = "device/Zone" }
		data "unifiedassurance_permissions" "e" { package = "Device" }
	`).fails("plan").says(`Did you mean "Operator"?`, "IDs 3 and 6", "no role with ID 99", `Did you mean "device/Zones"?`, `Did you mean "device"?`)

	p.configure(`
		data "unifiedassurance_role" "a" {}
		data "unifiedassurance_roles" "b" { name_regex = "(" }
	`).fails("validate").says("one (and only one)", "not an RE2 pattern")
}

func grantOn(label, roleID, key, flags string) string {
	return fmt.Sprintf("resource \"unifiedassurance_role_permission\" %q {\n  role_id = %q\n  permission = %q\n  %s\n}\n", label, roleID, key, flags)
}

func TestSingleGrant_PlanChecksAndImport(t *testing.T) {
	p := newProject(t)
	p.configure(grantOn("a", "API", "Roles", "")).fails("validate").says("Invalid permission key")
	p.configure(grantOn("a", "API", "AAA/Roles", "")).fails("plan").says(`"API" is not a role ID`)
	p.configure(grantOn("a", "3", "AAA/Role", ""), grantOn("b", "3", "AAA/AuthTypes", "delete = true")).fails("plan").
		says(`Did you mean "AAA/Roles"?`, `delete = true "AAA/AuthTypes" does not offer delete`)

	held := grantOn("held", "3", "AAA/Roles", "create = true\nread = true\nupdate = true")
	p.configure(held, importing("unifiedassurance_role_permission.held", "3/AAA/Roles")).apply().says("1 imported, 0 added, 0 changed").omits("Warning")
	p.run("plan", "-destroy").says("may lock the provider out")
	testbed.Equal(t, "writes", p.Writes(), 0)

	p.RemoveRole(3)
	p.configure(held).plansChanges().says("1 to add")
}

func TestFunctions_MergeSubtractAndValidate(t *testing.T) {
	p := newProject(t).configure(`
		data "unifiedassurance_role" "anonymous" { name = "Anonymous" }
		resource "terraform_data" "late" { input = true }
		resource "unifiedassurance_role" "noc" {
			name = "NOC"
			permissions = provider::unifiedassurance::merge_permissions(
				{ "device/Devices" = { read = true, update = true }, "global/SUPER" = {} }, {}, null,
				{ "device/Devices" = { update = false, delete = terraform_data.late.output, execute = null } },
				data.unifiedassurance_role.anonymous.permissions,
			)
		}
		output "merged" { value = jsonencode([provider::unifiedassurance::merge_permissions(), unifiedassurance_role.noc.permissions["device/Devices"]]) }
		output "rest" {
			value = jsonencode(provider::unifiedassurance::subtract_permissions(
				{ "a/Some" = { read = true, update = true, delete = false }, "a/All" = { read = true }, "a/Bare" = {}, "a/Kept" = {}, "a/Named" = { read = true } },
				{ "a/Some" = { update = true, read = false }, "a/Kept" = { read = true }, "a/Named" = {} }, null,
				{ "a/All" = { read = true }, "a/Bare" = { read = false }, "a/Other" = { read = true } },
			))
		}
		output "valid" { value = jsonencode([for name in ["US1234", "+1234", " a", "", null] : provider::unifiedassurance::is_valid_role_name(name)]) }
	`)
	p.apply().says(`merged = "[{},{\"delete\":true,\"read\":true,\"update\":true}]"`, `valid = "[true,false,false,false,false]"`,
		`rest = "{\"a/Kept\":{},\"a/Named\":{\"read\":true},\"a/Some\":{\"read\":true}}"`)
	p.RequireGrants("NOC", rows{"device/Devices": "rud", "global/SUPER": "", "navigation/Bookmarks": "r"})

	p.configure(`output "bad" { value = provider::unifiedassurance::merge_permissions({}, {}, { "a/B" = { updte = true } }) }`).
		fails("plan").says(`in argument 3, "a/B" has no operation "updte". Did you mean "update"?`)
}
