package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func block(kind, label, body string) string {
	return fmt.Sprintf("resource \"unifiedassurance_%s\" %q {\n%s\n}\n", kind, label, body)
}

func singleGrant(label, roleID, key, flags string) string {
	return block("role_permission", label, fmt.Sprintf("role_id = %s\npermission = %q\n%s", roleID, key, flags))
}

// pointAt makes later commands talk to another endpoint.
func (p *project) pointAt(endpoint string) { p.Env = append(p.Env, tfcli.SandboxEnv(endpoint)...) }

// strangers is a server where the IDs of a project's first records belong to others.
func strangers(t *testing.T) *testbed.Bed {
	other := testbed.New(t)
	other.SaveRole(sandbox.Role{Name: "Stranger A", Grants: rows{"device/Devices": "r"}})
	other.SaveRole(sandbox.Role{Name: "Stranger B", Grants: rows{"device/Devices": "r"}})
	other.EditRole("Anonymous", func(r *sandbox.Role) { r.Name, r.Grants["device/Zones"] = "Guests", "r" })
	other.AddGroup("Strangers", 4)
	return other
}

func TestSavedPlan_WritesNothingOnAnotherServer(t *testing.T) {
	p := newProject(t)
	group := func(roleID string) string { return block("user_group", "night", "name = \"Night\"\nrole_id = "+roleID) }
	p.configure(noc, role("old", "Old", readDevices), group("4"), singleGrant("g", "2", "device/Zones", "read = true")).apply()
	p.configure(role("noc", "NOC", `"AAA/Roles" = { update = true }`), group("1"), singleGrant("g", "2", "device/Zones", "delete = true")).run("plan", "-out=saved")
	other := strangers(t)
	before := other.Contents()
	p.pointAt(other.URL)
	failure := p.fails("apply", "saved").says("Not the role that was planned", "Not the user group that was planned", `is named "Guests"`, "plan again")
	testbed.Equal(t, "refusals", strings.Count(failure.text, "that was planned"), 4)
	testbed.Equal(t, "the other server", other.Contents(), before)
}

func TestRefresh_WarnsWhenServerAndNameBothChange(t *testing.T) {
	p := newProject(t)
	p.configure(noc).apply()
	p.pointAt(p.Through(func(*http.Request) {}))
	p.run("plan", "-detailed-exitcode").omits("Warning")
	other := strangers(t)
	p.pointAt(other.URL)
	p.plansChanges().says("another server's role", `"NOC" on `+p.URL, other.URL, `"Stranger A"`)
	p.run("plan", "-destroy").says("another server's role")
}

func TestReplace_OnAServerThatReusesIDs(t *testing.T) {
	p := newProject(t, dialects.IDsReused, dialects.WriteReplyNone)
	p.configure(role("noc", "NOC", ""), block("user_group", "night", "name = \"Night\"\nrole_id = 4")).apply()
	p.run("apply", "-auto-approve", "-replace=unifiedassurance_user_group.night", "-replace="+nocAddress)
	testbed.Equal(t, "IDs", []int{p.Group("Night").ID, p.Role("NOC").ID}, []int{4, 6})
	p.plansNothing()

	p.configure(block("role", "noc", "name = \"NOC\"\npermissions = {}\nlifecycle { ignore_changes = [permissions] }"), singleGrant("g", nocAddress+".id", "device/Zones", "read = true")).apply()
	p.run("apply", "-auto-approve", "-replace="+nocAddress)
	p.RequireGrants("NOC", rows{"device/Zones": "r"})
	p.plansNothing()
}
