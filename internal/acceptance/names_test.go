package acceptance

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestRole_NewLabelWaitsForTheOldName(t *testing.T) {
	p := newProject(t).configure(noc)
	p.apply()
	p.configure(role("relabelled", "NOC", readDevices)).run("plan", "-out=saved")

	// The server holds the delete until the create has read the catalogue, just before it looks at the name.
	p.TakeRequests()
	p.pointAt(p.Through(func(r *http.Request) {
		if r.Method == http.MethodDelete {
			waitUntil(func() bool { return p.Count(http.MethodGet, sandbox.PermissionsPath) > 0 })
		}
	}))
	p.run("apply", "saved").says("1 added, 0 changed, 1 destroyed")
	testbed.Equal(t, "ID", p.Role("NOC").ID, 7)
}

func TestRoles_SwappingNamesTakesTwoApplies(t *testing.T) {
	p := newProject(t, dialects.DuplicatesAccepted).configure(role("a", "Day", ""), role("b", "Night", ""))
	p.apply()
	before := p.Roles()
	p.configure(role("a", "Night", ""), role("b", "Day", "")).applyFails().says("swap names only in two steps")
	testbed.Equal(t, "roles", p.Roles(), before)

	day := p.Role("Day").ID
	p.configure(role("a", "Temporary", ""), role("b", "Night", "")).apply()
	p.configure(role("a", "Night", ""), role("b", "Day", "")).apply()
	testbed.Equal(t, "ID", p.Role("Night").ID, day)
}

func TestRole_WarnsWhenARestoreReassignsItsID(t *testing.T) {
	const mixUp = "Warning: The ID in state may belong to another role"
	p := newProject(t).configure(noc)
	p.apply()
	p.EditRole("NOC", func(r *sandbox.Role) { r.Name = "Billing" })
	p.plansChanges().omits("Warning")

	p.SaveRole(sandbox.Role{Name: "NOC", Grants: rows{"device/Devices": "r"}})
	for _, args := range []string{"plan", "plan -destroy", "apply -refresh-only -auto-approve", "plan", "plan -destroy"} {
		output := p.run(strings.Fields(args)...).says(mixUp, `"Billing"`, `id = "7"`).omits("already exists")
		testbed.Equal(t, "warnings of "+args, strings.Count(output.text, "Warning"), 1)
	}

	p.forget(nocAddress)
	p.configure(noc, importing(nocAddress, "7")).apply().says("1 imported, 0 added, 0 changed").omits("Warning")
}
