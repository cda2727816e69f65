package acceptance

import (
	"os/exec"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func (p *project) export(flags ...string) (configuration, warnings string, err error) {
	var stderr strings.Builder
	command := exec.CommandContext(p.t.Context(), tools.Provider, append([]string{"export"}, flags...)...)
	command.Env, command.Stderr = p.Env, &stderr
	output, err := command.Output()
	return string(output), stderr.String(), err
}

func TestExport_PlansNoChange(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		for _, name := range []string{"1234", "operator", "Operator 2", "24/7", "!!!", "運用", "Cafe\u0301", "say \"${hi}\"\n%{ if x }\\ $${y}"} {
			p.AddGroup(name+" group", p.SaveRole(sandbox.Role{Name: name, Description: name + "\r\n\t\x07", Grants: rows{"device/Zones": "r", "AAA/Tenant": ""}}))
		}
		p.SaveRole(sandbox.Role{Name: "Empty"})
		configuration, warnings, err := p.export()
		testbed.Must(t, err)
		testbed.Says(t, warnings, `Role 6 ("1234") is left out`, "is an integer")
		testbed.Equal(t, "lines on standard error", strings.Count(warnings, "\n"), 1)
		testbed.Equal(t, "lists of groups", p.Count("GET", sandbox.UserGroupsPath), 0)
		withGroups, _, err := p.export("-user-groups")
		testbed.Must(t, err)
		testbed.Equal(t, "the roles of a second run", withGroups[:len(configuration)], configuration)
		testbed.Says(t, withGroups, "role_id = unifiedassurance_role.administrator.id", `role_id = "6"`)

		p.configure(withGroups).run("fmt", "-check")
		p.apply().says("24 imported, 0 added, 0 changed, 0 destroyed")
		p.plansNothing()
		testbed.Equal(t, "writes", p.Writes(), 0)
	})
}

func TestExport_PrintsNoConfigurationAfterAFailure(t *testing.T) {
	p := newProject(t, dialects.ListRowsAbsent)
	p.Break("status=403,path=" + sandbox.RolePath(5))
	configuration, complaint, err := p.export()
	testbed.Fails(t, err, "exit status 1")
	testbed.Says(t, complaint, "read on AAA/Roles")
	testbed.Equal(t, "output", configuration, "")

	p.ClearFaults()
	p.Break("status=403,path=" + sandbox.UserGroupsPath)
	configuration, complaint, err = p.export("-user-groups")
	testbed.Fails(t, err, "exit status 1")
	testbed.Says(t, complaint, "read on AAA/UserGroups")
	testbed.Equal(t, "output", configuration, "")
}
