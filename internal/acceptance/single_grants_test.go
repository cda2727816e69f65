package acceptance

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestSingleGrant_ChangesItsRoleInPlace(t *testing.T) {
	p := newProject(t)
	on := func(first, second string) *project {
		return p.configure(singleGrant("a", first, "AAA/Tenant", "read = true"), singleGrant("b", second, "AAA/Tenant", "update = true"))
	}
	on(`"2"`, "5").apply()
	p.TakeRequests()
	on(`"02"`, "5").apply().omits("must be replaced")
	testbed.Equal(t, "writes for another spelling", p.Writes(), 0)

	on("3", "5").apply().says("0 added, 1 changed, 0 destroyed")
	var puts []string
	for _, request := range p.TakeRequests() {
		if request.Method == http.MethodPut {
			puts = append(puts, request.Path)
		}
	}
	testbed.Equal(t, "order", puts, []string{sandbox.RolePath(2), sandbox.RolePath(3)})
	p.RequireGrants("Anonymous", rows{"navigation/Bookmarks": "r"})

	on("5", "3").apply()
	testbed.Equal(t, "after a swap", []string{p.Role("Publisher").Grants["AAA/Tenant"], p.Role("API").Grants["AAA/Tenant"]}, []string{"r", "u"})
	p.plansNothing()
}

func TestRole_RefusedReplacementKeepsItsGrants(t *testing.T) {
	p := newProject(t)
	p.configure(block("role", "noc", "name = \"NOC\"\npermissions = {}\nlifecycle { ignore_changes = [permissions] }"), singleGrant("g", nocAddress+".id", "device/Zones", "read = true")).apply()
	p.AddGroup("Night", p.Role("NOC").ID)
	p.fails("apply", "-auto-approve", "-replace="+nocAddress).says("Role is in use")
	p.RequireGrants("NOC", rows{"device/Zones": "r"})
}

func TestState_ShowsWhatAnAcceptedWriteGranted(t *testing.T) {
	p := newProject(t, dialects.WriteReplyNone)
	p.configure(singleGrant("g", "2", "device/Zones", "read = true")).apply()
	p.configure(singleGrant("g", "2", "device/Zones", "read = true\ndelete = true")).run("plan", "-out=saved")
	p.Break("method=GET,status=403,skip=1,path=" + sandbox.RolePath(2))
	p.fails("apply", "saved").says("Write not verified")
	testbed.Equal(t, "on the server", p.Role("Anonymous").Grants["device/Zones"], "rd")
	p.run("show").says("delete = true")
}

func TestRole_RetiredPermissionBlocksNothingElse(t *testing.T) {
	p := newProject(t)
	described := func(text string) *project {
		return p.configure(block("role", "noc", fmt.Sprintf("name = \"NOC\"\ndescription = %q\npermissions = { %s }\nlifecycle { ignore_changes = [permissions] }", text, readDevices)))
	}
	described("old").apply()
	p.Inject(sandbox.Fault{Path: sandbox.PermissionsPath, Effect: sandbox.Page,
		Body: `{"success":true,"total":1,"data":[{"PermissionID":90005,"PackageName":"device","PermissionName":"Zones"}]}`})
	described("new").apply()
	testbed.Equal(t, "description", p.Role("NOC").Description, "new")

	p.EditRole("NOC", func(r *sandbox.Role) { r.Grants = nil })
	p.configure(noc).fails("destroy", "-auto-approve").says("take it out of the configuration")
	p.configure(role("noc", "NOC", "")).destroy()
	p.RequireNoRole("NOC")
}

// grantOnEach is one grant on each of the roles, through count.
func grantOnEach(roleIDs []int) string {
	list, _ := json.Marshal(roleIDs)
	return fmt.Sprintf("locals { roles = %s }\n", list) +
		block("role_permission", "each", "count = length(local.roles)\nrole_id = local.roles[count.index]\npermission = \"device/Zones\"\nread = true")
}

func TestSingleGrants_CountShiftsAndSwaps(t *testing.T) {
	t.Parallel()
	for _, parallelism := range []string{"-parallelism=1", "-parallelism=10"} {
		t.Run(parallelism, func(t *testing.T) {
			p := newProject(t)
			var ids []int
			for n := range 40 {
				ids = append(ids, p.SaveRole(sandbox.Role{Name: fmt.Sprint("Role ", n)}))
			}
			applyTo := func(granted []int) {
				p.configure(grantOnEach(granted)).run("apply", "-auto-approve", parallelism).omits("Changed outside")
				for _, role := range p.Roles()[5:] {
					testbed.Equal(t, "whether "+role.Name+" has the grant", role.Grants["device/Zones"] == "r", slices.Contains(granted, role.ID))
				}
				p.plansNothing()
			}

			applyTo(ids)
			ids = ids[1:]
			applyTo(ids)
			ids[0], ids[1] = ids[1], ids[0]
			applyTo(ids)
		})
	}
}

func TestSingleGrants_NewLabelAtAnyParallelism(t *testing.T) {
	t.Parallel()
	p := projectOn(t, testbed.With(t, sandbox.Options{ExtraPermissions: 15}))
	for _, step := range []struct{ label, flags, letters, parallelism string }{
		{"first", "read = true\nupdate = true", "ru", "-parallelism=10"},
		{"second", "read = true\ndelete = true", "rd", "-parallelism=1"},
		{"third", "read = true", "r", "-parallelism=30"},
	} {
		p.configure(block("role_permission", step.label, "count = 15\nrole_id = 2\npermission = format(\"extra/Permission%04d\", count.index)\n"+step.flags))
		p.run("apply", "-auto-approve", step.parallelism).omits("Changed outside")

		want := rows{"navigation/Bookmarks": "r"}
		for n := range 15 {
			want[sandbox.ExtraKey(n)] = step.letters
		}
		p.RequireGrants("Anonymous", want)
		p.plansNothing()
	}
}

func TestSingleGrants_TakeOverAPermissionThatTheRoleHas(t *testing.T) {
	p := newProject(t).configure(singleGrant("g", "4", "navigation/Bookmarks", "read = true"))
	p.plansChanges().says(`Warning: The role already has "navigation/Bookmarks"`, "a destroy will revoke it")

	p.apply()
	testbed.Equal(t, "flags after the create", p.Role("Operator").Grants["navigation/Bookmarks"], "crud")
	p.plansChanges().says("delete = true -> false")

	p.run("destroy", "-auto-approve", "-refresh=false")
	testbed.Equal(t, "flags after the destroy", p.Role("Operator").Grants["navigation/Bookmarks"], "cud")
}

func TestSingleGrants_NoTakeoverWarningWhenItPassesBetweenResources(t *testing.T) {
	p := newProject(t).configure(singleGrant("a", "2", "device/Zones", "read = true"))
	p.apply()
	p.configure(
		singleGrant("a", "5", "device/Zones", "read = true"),
		singleGrant("b", "2", "device/Zones", "read = true\ndepends_on = [unifiedassurance_role_permission.a]"),
	).apply().omits("Warning")
	p.RequireGrants("Anonymous", rows{"navigation/Bookmarks": "r", "device/Zones": "r"})
}

func TestSingleGrants_TwoResourcesForOneGrant(t *testing.T) {
	p := newProject(t)
	byID := singleGrant("a", "2", "device/Zones", "read = true")
	byName := block("role_permission", "b", "role_name = \"Anonymous\"\npermission = \"device/Zones\"\nupdate = true")
	p.configure(byID, byName).fails("plan").says("Two resources for one grant")
	testbed.Equal(t, "writes", p.Writes(), 0)

	p.configure(byID).apply()
	p.run("apply", "-auto-approve", "-replace=unifiedassurance_role_permission.a")
	p.configure(byID, byName).fails("plan").says("Two resources for one grant")

	// The ID of a new role is known only when Terraform plans the grants again at apply time.
	p.configure(noc, singleGrant("c", nocAddress+".id", "device/Zones", "read = true"), singleGrant("d", nocAddress+".id", "device/Zones", "read = true"))
	p.applyFails().says("Two resources for one grant")
}
