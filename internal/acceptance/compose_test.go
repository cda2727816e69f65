package acceptance

import (
	"fmt"
	"maps"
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

func TestDataSources(t *testing.T) {
	inBothDialects(t, func(_ *testing.T, p *project) {
		p.configure(`
			data "unifiedassurance_role" "operator" { name = "Operator" }
			data "unifiedassurance_permissions" "device" { package = "device" }
			resource "unifiedassurance_role" "copy" {
				name        = "Copy"
				permissions = data.unifiedassurance_role.operator.permissions
			}
			resource "unifiedassurance_role" "all" {
				name        = "All devices"
				permissions = { for key, p in data.unifiedassurance_permissions.device.permissions : key => p.available }
			}
			data "unifiedassurance_role" "copy" { id = unifiedassurance_role.copy.id }
			data "unifiedassurance_roles" "zones" {
				permission = "device/Zones"
				name_regex = "^(A|C|P)"
				depends_on = [unifiedassurance_role.copy, unifiedassurance_role.all]
			}
			output "operators" { value = join(",", data.unifiedassurance_role.operator.user_groups) }
			output "copy" { value = jsonencode([data.unifiedassurance_role.copy.user_groups, data.unifiedassurance_role.copy.permissions["device/Zones"].delete]) }
			output "zones" { value = join(",", data.unifiedassurance_roles.zones.roles[*].name) }
			output "same" { value = data.unifiedassurance_roles.zones.roles[2] == { for key, value in data.unifiedassurance_role.copy : key => value if key != "user_groups" } }
			output "zones_id" { value = data.unifiedassurance_permissions.device.permissions["device/Zones"].id }
		`).apply().says(`operators = "Operators"`, `copy = "[[],false]"`, `zones = "Administrator,All devices,Copy"`, `zones_id = "90005"`, "same = true")
		p.Holds("Copy", p.Only("Operator").Grants)
		p.Holds("All devices", rows{"device/Devices": "crudx", "device/Zones": "crud"})
		p.plansNothing()
	})
}

func TestDataSourceGaps(t *testing.T) {
	p := newProject(t)
	p.Break("status=403,path=" + sandbox.UserGroupsPath)
	p.Edit("Administrator", func(r *sandbox.Role) { delete(r.Grants, "AAA/Tenant") })
	p.configure(`
		data "unifiedassurance_role" "a" { id = 4 }
		data "unifiedassurance_permissions" "all" {}
		data "unifiedassurance_roles" "none" { name_regex = "^$" }
		output "gaps" {
			value = jsonencode([data.unifiedassurance_role.a.user_groups, data.unifiedassurance_permissions.all.permissions["AAA/Tenant"].available, data.unifiedassurance_roles.none.roles])
		}
	`).apply().says(`gaps = "[null,null,[]]"`)

	p.Save(sandbox.Role{Name: "API"})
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

func TestTwentyGrantsOnOneRole(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		before := p.Only("Operator")
		want := maps.Clone(before.Grants)
		var blocks []string
		for n := range 20 {
			want[sandbox.ExtraKey(n)] = "r"
			blocks = append(blocks, grantOn(fmt.Sprint("g", n), "4", sandbox.ExtraKey(n), "read = true"))
		}
		p.configure(blocks...).apply().says("[id=4/extra/Permission0000]")
		p.Holds("Operator", want)
		p.plansNothing()

		p.Edit("Operator", func(r *sandbox.Role) { r.Grants[sandbox.ExtraKey(0)], r.Grants[sandbox.ExtraKey(1)] = "rd", "" })
		p.apply().says("1 added, 1 changed")
		p.Holds("Operator", want)

		p.destroy()
		p.Holds("Operator", before.Grants)
		testbed.Equal(t, "description", p.Only("Operator").Description, before.Description)
	})
}

func TestGrantChecksAndImport(t *testing.T) {
	p := newProject(t)
	p.configure(grantOn("a", "API", "Roles", "")).fails("validate").says("Invalid permission key")
	p.configure(grantOn("a", "API", "AAA/Roles", "")).fails("plan").says(`"API" is not a role ID`)
	p.configure(grantOn("a", "3", "AAA/Role", ""), grantOn("b", "3", "AAA/AuthTypes", "delete = true")).fails("plan").
		says(`Did you mean "AAA/Roles"?`, `delete = true "AAA/AuthTypes" does not offer delete`)

	held := grantOn("held", "3", "AAA/Roles", "create = true\nread = true\nupdate = true")
	p.configure(held, importing("unifiedassurance_role_permission.held", "3/AAA/Roles")).apply().says("1 imported, 0 added, 0 changed").omits("Warning")
	p.run("plan", "-destroy").says("may lock the provider out")
	testbed.Equal(t, "writes", p.Writes(), 0)

	p.Remove(3)
	p.configure(held).plansChanges().says("1 to add")
}

func TestFunctions(t *testing.T) {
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
	p.Holds("NOC", rows{"device/Devices": "rud", "global/SUPER": "", "navigation/Bookmarks": "r"})

	p.configure(`output "bad" { value = provider::unifiedassurance::merge_permissions({}, {}, { "a/B" = { updte = true } }) }`).
		fails("plan").says(`in argument 3, "a/B" has no flag "updte". Did you mean "update"?`)
}
