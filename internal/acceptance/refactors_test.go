package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestSingleGrant_MovesIntoItsRoleWithARemovedBlock(t *testing.T) {
	p := newProject(t)
	p.configure(block("role", "noc", "name = \"NOC\"\npermissions = {}\nlifecycle { ignore_changes = [permissions] }"), singleGrant("g", nocAddress+".id", "device/Devices", "read = true")).apply()
	p.configure(noc).plansChanges().says("0 to change, 1 to destroy")
	p.configure(noc, "removed {\nfrom = unifiedassurance_role_permission.g\nlifecycle { destroy = false }\n}")
	p.review(0, p.planJSON()).omits("More access", "Less access", "Undone")
	p.apply()
	p.RequireGrants("NOC", rows{"device/Devices": "r"})
	p.plansNothing()
}

func TestMovedBlock_WritesNothing(t *testing.T) {
	p := newProject(t).configure(noc)
	p.apply()
	p.TakeRequests()
	p.configure(role("ops", "NOC", readDevices), "moved {\nfrom = "+nocAddress+"\nto = unifiedassurance_role.ops\n}").apply()
	testbed.Equal(t, "writes", p.Writes(), 0)
}

func TestDescription_HeredocWithCRLF(t *testing.T) {
	described := func(format, newline string) string {
		return strings.ReplaceAll(block("role", "noc", "name = \"NOC\"\npermissions = {}\ndescription = "+fmt.Sprintf(format, "<<-TEXT\none\ntwo\nTEXT\n")), "\n", newline)
	}
	p := newProject(t).configure(described("%s", "\n"))
	p.apply()
	p.configure(described("%s", "\r\n")).plansChanges()
	p.configure(described(`replace(%s, "\r", "")`, "\r\n")).plansNothing()
}

func TestFilters_FindADecomposedName(t *testing.T) {
	const decomposed = "Re\u0301seau"
	p := newProject(t)
	p.SaveUser(sandbox.User{Username: decomposed, Group: p.AddGroup(decomposed, p.SaveRole(sandbox.Role{Name: decomposed}))})
	p.configure(`
		data "unifiedassurance_roles" "r" { name_regex = "^R\u00e9seau$" }
		data "unifiedassurance_user_groups" "g" { name_regex = "^R\u00e9seau$" }
		data "unifiedassurance_users" "u" { username_regex = "^R\u00e9seau$" }
		output "ids" { value = "${data.unifiedassurance_roles.r.roles[0].id}-${data.unifiedassurance_user_groups.g.user_groups[0].id}-${data.unifiedassurance_users.u.users[0].id}" }
	`).run("plan").says(`"6-4-4"`)
}

func TestOwnership_OneRecordHasOneResource(t *testing.T) {
	t.Parallel()
	for kind, body := range map[string]string{"role": "name = \"Twin\"\npermissions = {}", "user_group": "name = \"Twin\"\nrole_id = 4"} {
		t.Run(kind, func(t *testing.T) {
			p := newProject(t).configure(block(kind, "old", body))
			p.apply()
			before := p.Contents()
			imported := block(kind, "new", body) + importing("unifiedassurance_"+kind+".new", "Twin")

			p.configure(block(kind, "old", body), imported).applyFails().says("Two resources for one", `"Twin"`)
			p.configure(imported).applyFails().says("both keeps and destroys", "moved {")
			testbed.Equal(t, "the server", p.Contents(), before)
		})
	}
}
