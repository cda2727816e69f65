package acceptance

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestValidate_NeedsNoServer(t *testing.T) {
	p := newProject(t)
	p.Env = append(p.Env, "UNIFIEDASSURANCE_ENDPOINT=", "UNIFIEDASSURANCE_USERNAME=", "UNIFIEDASSURANCE_PASSWORD=")
	p.configure(role("a", "1e5", ""), role("b", "12 34", readDevices)).run("validate")
	p.configure(role("a", "007", `"Devices" = {}`), role("b", " ", `"a/B" = null`), role("c", "NOC ", `"a/C" = { updte = true }`)).fails("validate").says(
		`name = "007"`, "is an integer", "cannot be blank", "begins or ends with whitespace",
		`"Devices" = {}`, `"package/Name"`, `"a/B" = null`, "is null", `"a/C" = { updte = true }`, `Did you mean "update"?`)
	p.configure(noc).fails("plan").says("UNIFIEDASSURANCE_ENDPOINT", "UNIFIEDASSURANCE_USERNAME")
}

func TestPlan_ChecksAgainstTheServer(t *testing.T) {
	p := newProject(t, dialects.ListRowsEmpty)
	p.configure(role("noc", "NOC", `"device/Device" = { read = true }`+"\n"+`"AAA/AuthTypes" = { delete = true }`)).fails("plan").says(
		`"device/Device" = { read = true }`, `Did you mean "device/Devices"?`,
		`"AAA/AuthTypes" = { delete = true }`, "does not offer delete. It offers read and update.")

	p.Break("status=200,path=" + sandbox.PermissionsPath)
	p.configure(noc).fails("plan").says("needs read on AAA/Permissions")
}

// later is a value that is unknown until apply.
func later(label, value string) string {
	return fmt.Sprintf("resource \"terraform_data\" %q {\n  input = %s\n}\n", label, value)
}

func TestPlan_AcceptsUnknownValues(t *testing.T) {
	p := newProject(t)
	p.Env = append(p.Env, "UNIFIEDASSURANCE_ENDPOINT=")
	config := func(name, whole, entry string) []string {
		return []string{
			later("endpoint", `"`+p.URL+`"`), later("name", name), later("whole", whole), later("entry", entry), later("no", "false"), `
			provider "unifiedassurance" { endpoint = terraform_data.endpoint.output }
			resource "unifiedassurance_role" "name" {
				name        = terraform_data.name.output
				permissions = {}
			}
			resource "unifiedassurance_role" "whole" {
				name        = "Whole"
				permissions = terraform_data.whole.output
			}`,
			role("entry", "Entry", `"AAA/AuthTypes" = terraform_data.entry.output`),
			role("flag", "Flag", `"device/Zones" = { read = true, delete = terraform_data.no.output }`),
		}
	}

	p.configure(config(`"1234"`, `{ "device/Zone" = {} }`, `{ delete = true }`)...).plansChanges().omits("Warning")
	p.applyFails().says("is an integer", `Did you mean "device/Zones"?`, "does not offer delete")
	p.RequireGrants("Flag", rows{"device/Zones": "r"})
	testbed.Equal(t, "writes", p.Writes(), 1)

	p.configure(config(`"Late"`, `{ "device/Zones" = { read = true } }`, `{ update = true }`)...).apply()
	p.RequireGrants("Late", nil)
	p.RequireGrants("Whole", rows{"device/Zones": "r"})
	p.RequireGrants("Entry", rows{"AAA/AuthTypes": "u"})
	p.plansNothing()
	p.run("plan", "-replace=terraform_data.endpoint").says("Not refreshed", "1 to add, 0 to change, 1 to destroy")
}

func TestApply_ServerErrorsPointAtTheirAttributes(t *testing.T) {
	p := newProject(t).configure(`resource "unifiedassurance_role" "noc" {
		name        = "NOC"
		description = "Long"
		permissions = {}
	}`)
	p.Inject(sandbox.Fault{Method: "POST", Effect: sandbox.Page, Body: `{"success":false,"message":"Exception thrown",
		"errors":[{"RoleName":"is <b>reserved</b>"},{"Description":["too long"]},{"Permissions":"too few"},{"code":17}]}`})
	const refused = " POST /api/AAA/Roles was refused (HTTP 200 OK): Exception thrown - "
	p.applyFails().says(
		`name = "NOC"`+refused+`RoleName: is reserved`,
		`description = "Long"`+refused+`Description: too long`,
		`permissions = {}`+refused+`Permissions: too few`, "code: 17")
	p.RequireNoRole("NOC")
}
