package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// Terraform 1.9.3 to 1.11 plan the destroy of a removed resource from the state before its refresh.
func TestDestroy_ComparesWithTheNameThatThePlanRead(t *testing.T) {
	p := newProject(t)
	p.addUsers("owl")
	shared := func(groupName, roleName string) []string {
		return []string{
			block("user_group", "lobby", fmt.Sprintf("name = %q\nrole_id = 2", groupName)),
			block("role", "shared", fmt.Sprintf("name = %q\npermissions = {}", roleName)+ignoring("[permissions]")),
		}
	}
	removed := []string{
		noc, group("Night", "4"),
		block("user_group_member", "owl", "username = \"owl\"\nuser_group_id = 1\nfallback_user_group_id = unifiedassurance_user_group.lobby.id"),
		singleGrant("g", "unifiedassurance_role.shared.id", "device/Zones", "read = true"),
	}
	p.configure(append(shared("Lobby", "Shared"), removed...)...).apply()
	p.configure(append(shared("Hall", "Common"), removed...)...).apply()
	p.EditRole("NOC", func(r *sandbox.Role) { r.Name = "Renamed outside" })
	p.editGroup("Night", func(g *sandbox.Group) { g.Name = "Renamed outside" })

	p.configure(shared("Hall", "Common")...).apply().says("4 destroyed").omits("Warning")
	p.inGroup("Hall", "owl")
	p.RequireGrants("Common", nil)
	p.RequireNoRole("Renamed outside")
	testbed.Equal(t, "groups", len(p.Groups()), 4)
}

func TestDestroy_SavedPlanIsRefusedOnAnotherServer(t *testing.T) {
	p := newProject(t)
	p.configure(noc, group("Night", "4"), singleGrant("g", "2", "device/Zones", "read = true"), member("m", `"operator"`, "1")).apply()
	p.configure().run("plan", "-out=saved")

	other := strangers(t)
	other.SaveGroup(sandbox.Group{ID: 3, Name: "Superusers", RoleID: 1})
	other.SaveUser(sandbox.User{ID: 3, Username: "operator", Group: 1})
	before := other.Contents()
	p.pointAt(other.URL)

	failure := p.fails("apply", "saved")
	testbed.Equal(t, "refusals", strings.Count(failure.text, "that was planned"), 4)
	testbed.Equal(t, "the other server", other.Contents(), before)
}

func TestDestroy_WithoutARefreshIsRefusedForAStranger(t *testing.T) {
	p := newProject(t).configure(noc)
	p.apply()

	// The server is restored: the ID belongs to another role, and the name to another ID.
	p.EditRole("NOC", func(r *sandbox.Role) { r.Name = "Billing" })
	p.SaveRole(sandbox.Role{Name: "NOC"})
	p.fails("destroy", "-auto-approve", "-refresh=false").says("Not the role that was planned")
	p.Role("Billing")

	other := strangers(t)
	p.pointAt(other.URL)
	p.fails("destroy", "-auto-approve", "-refresh=false").says("Not the role that was planned")
	other.Role("Stranger A")
}

const destroyLast = "\nlifecycle { create_before_destroy = true }"

func TestDestroy_RetiringARoleNeedsTwoAppliesOrCreateBeforeDestroy(t *testing.T) {
	p := newProject(t)
	old := "name = \"Old\"\npermissions = {}"
	onOld := group("Night", "unifiedassurance_role.old.id")
	onNew := group("Night", nocAddress+".id")
	p.configure(block("role", "old", old), onOld).apply()

	p.configure(noc, onNew).applyFails().says(`these user groups hold it: "Night"`, "Use two applies", "create_before_destroy", "an earlier apply")
	testbed.Equal(t, "role", p.Group("Night").RoleID, p.Role("Old").ID)

	p.configure(block("role", "old", old+destroyLast), noc, onOld).apply()
	p.configure(noc, onNew).apply().says("1 changed, 1 destroyed")
	testbed.Equal(t, "role", p.Group("Night").RoleID, p.Role("NOC").ID)
	p.RequireNoRole("Old")
}

func TestDestroy_MergingGroupsNeedsTwoAppliesOrCreateBeforeDestroy(t *testing.T) {
	p := newProject(t)
	day := block("user_group", "day", "name = \"Day\"\nrole_id = 4")
	inDay := member("m", `"operator"`, "unifiedassurance_user_group.day.id")
	p.configure(day, group("Night", "4"), member("m", `"operator"`, nightAddress+".id")).apply()

	p.configure(day, inDay).applyFails().says("User group has members", "Use two applies", "create_before_destroy", "an earlier apply")
	p.inGroup("Night", "operator")

	p.configure(day, group("Night", "4"), inDay).apply()
	p.configure(day, inDay).apply().says("1 destroyed").omits("Warning")
	p.inGroup("Day", "operator")
}

func TestDestroy_ManagedFallbackGroupIsRefusedWithTheReason(t *testing.T) {
	p := newProject(t).configure(
		group("Night", "4"),
		block("user_group", "lobby", "name = \"Lobby\"\nrole_id = 2"),
		block("user_group_member", "m", "username = \"operator\"\nuser_group_id = "+nightAddress+".id\nfallback_user_group_id = unifiedassurance_user_group.lobby.id"),
	)
	p.apply()
	p.fails("destroy", "-auto-approve").says("User group has members", `This run moved "operator" there`, "outlives this configuration").omits("Warning")
	p.inGroup("Lobby", "operator")
}

func TestDestroy_NewLabelOnAServerThatReusesTheID(t *testing.T) {
	p := newProject(t, dialects.IDsReused).configure(group("Night", "4"))
	p.apply()
	p.configure(block("user_group", "relabelled", "name = \"Night\"\nrole_id = 4")).run("plan", "-out=saved")

	// Hold back the create until the delete has arrived, and the delete's confirmation until the create has.
	hasGroup := func() bool { return len(p.Groups()) == 4 }
	p.pointAt(p.Through(func(r *http.Request) {
		switch {
		case r.Method == http.MethodGet && r.URL.Path == sandbox.UserGroupsPath:
			waitUntil(func() bool {
				return p.Count("DELETE", sandbox.GroupPath(4)) > 0 && (!hasGroup() || p.Count("POST", sandbox.UserGroupsPath) > 0)
			})
		case r.Method == http.MethodGet && p.Count("DELETE", sandbox.GroupPath(4)) > 0 && r.URL.Path == sandbox.GroupPath(4):
			waitUntil(hasGroup)
		}
	}))
	p.TakeRequests()
	p.run("apply", "saved").says("1 added, 0 changed, 1 destroyed")
	testbed.Equal(t, "ID", p.Group("Night").ID, 4)
	p.plansNothing()
}

// waitUntil gives up after a while, so that a fault fails the test instead of hanging it.
func waitUntil(isDone func() bool) {
	for tries := 0; !isDone() && tries < 3000; tries++ {
		time.Sleep(10 * time.Millisecond)
	}
}
