package acceptance

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
)

// inState is a resource's attributes as JSON, or "" if state lacks it.
func (p *project) inState(address string) string {
	var state struct {
		Resources []struct {
			Type, Name string
			Instances  []struct{ Attributes json.RawMessage }
		}
	}
	testbed.Must(p.t, json.Unmarshal([]byte(p.state()), &state))
	for _, resource := range state.Resources {
		if resource.Type+"."+resource.Name == address && len(resource.Instances) > 0 {
			// Some CLIs write state on one line.
			text, err := json.MarshalIndent(resource.Instances[0].Attributes, "", " ")
			testbed.Must(p.t, err)
			return string(text)
		}
	}
	return ""
}

// failsUnder runs a command, without a refresh, while a fault holds. Neither the server nor the resource's state may change.
func (p *project) failsUnder(fault, address, command string) printed {
	p.t.Helper()
	contents, state := p.Contents(), p.inState(address)
	p.Break(fault)
	defer p.ClearFaults()
	output := p.fails(strings.Fields(command)...)
	testbed.Equal(p.t, "the server after "+fault, p.Contents(), contents)
	testbed.Equal(p.t, "state after "+fault, p.inState(address), state)
	return output
}

const (
	applying   = "apply -auto-approve -refresh=false"
	refreshing = "apply -auto-approve -refresh-only"
	destroying = "destroy -auto-approve -refresh=false"
)

func newFailingProject(t *testing.T, dialect ...dialects.Answer) *project {
	p := newProject(t, dialect...)
	p.set(settings.Values{settings.MaxRetries: "0"})
	testbed.Must(t, p.Write("terraform.tfstate", `{"version": 4}`))
	return p
}

// blindAfter makes every request fail, once one of this method has been carried out.
func (p *project) blindAfter(method string, alsoLoseItsReply bool) {
	var arrived atomic.Bool
	p.set(settings.Values{settings.Endpoint: p.Through(func(r *http.Request) {
		if r.Method == method && !arrived.Swap(true) {
			if alsoLoseItsReply {
				p.Break("effect=drop,after")
			}
		} else if arrived.Load() {
			p.Break("status=503")
		}
	})})
}

func (p *project) recover() {
	p.ClearFaults()
	p.set(settings.Values{settings.Endpoint: p.URL})
}

func TestRole_StateIsTrueAfterEachFailure(t *testing.T) {
	p := newFailingProject(t, dialects.PutKeeps).configure(noc)
	p.failsUnder("method=POST,status=403", nocAddress, applying).says("Could not create the role", "needs create on AAA/Roles")
	p.configure(role("noc", "NOC", readDevices+"\n"+`"global/SUPER" = {}`)).apply()
	p.failsUnder("status=404,path="+sandbox.RolePath(6), nocAddress, refreshing).says("Could not read the role")
	p.configure(role("noc", "Renamed", "")).failsUnder("method=PUT,status=400", nocAddress, applying).says("Could not update the role")
	p.failsUnder("method=DELETE,status=403", nocAddress, destroying).says("Could not destroy the role", "needs delete on AAA/Roles")
	p.failsUnder("status=503,path="+sandbox.UserGroupsPath, nocAddress, destroying).says("busy or down")

	// Half of this update cannot succeed, and state has to show which.
	p.applyFails().says("Permission not revoked")
	p.RequireGrants("Renamed", rows{"global/SUPER": ""})
	testbed.Says(t, p.inState(nocAddress), `"Renamed"`, "global/SUPER")
	testbed.Omits(t, p.inState(nocAddress), "device/Devices")
}

func TestSingleGrant_StateIsTrueAfterEachFailure(t *testing.T) {
	const address = "unifiedassurance_role_permission.a"
	p := newFailingProject(t).configure(grantOn("a", "2", "device/Zones", "read = true"))
	p.failsUnder("method=PUT,status=400", address, applying).says("Could not grant the permission")

	// A grant that may have arrived must be in state, or no destroy would ever revoke it.
	p.blindAfter(http.MethodPut, true)
	p.applyFails()
	p.RequireGrants("Anonymous", rows{"navigation/Bookmarks": "r", "device/Zones": "r"})
	testbed.Says(t, p.inState(address), `"id": "2/device/Zones"`, `"read": null`)
	p.recover()
	p.run(strings.Fields(destroying)...)
	p.RequireGrants("Anonymous", rows{"navigation/Bookmarks": "r"})

	p.apply()
	p.failsUnder("status=404,path="+sandbox.RolePath(2), address, refreshing).says("Could not read the grant")
	p.configure(grantOn("a", "2", "device/Zones", "update = true")).failsUnder("method=PUT,status=403", address, applying).says("Could not change the grant")
	p.failsUnder("method=PUT,status=403", address, destroying).says("Could not revoke the permission")

	// A refused write still learns what the role holds.
	for command, letters := range map[string]string{applying: "rd", destroying: "cr"} {
		p.EditRole("Anonymous", func(r *sandbox.Role) { r.Grants["device/Zones"] = letters })
		p.Break("method=PUT,status=400,times=1")
		p.fails(strings.Fields(command)...)
		testbed.Says(t, p.inState(address), fmt.Sprintf(`"create": %t, "delete": %t`, letters == "cr", letters == "rd"), `"read": true`, `"update": false`)
	}
}

func TestGroup_StateIsTrueAfterEachFailure(t *testing.T) {
	p := newFailingProject(t, dialects.GroupDeleteMissing).configure(group("Night", "4"))
	p.failsUnder("method=POST,status=403", nightAddress, applying).says("Could not create the user group", "needs create on AAA/UserGroups")

	// The server makes the group, but says that it has another role, and cannot be asked again.
	p.Inject(sandbox.Fault{Method: "POST", After: true, Effect: sandbox.Page, Body: `{"success":true,"data":[{"UserGroupID":4,"RoleID":1}]}`})
	p.blindAfter(http.MethodPost, false)
	p.applyFails().says("Write not verified")
	testbed.Says(t, p.inState(nightAddress), fmt.Sprintf(`"id": "%d"`, p.Group("Night").ID))
	p.recover()
	p.run("untaint", nightAddress)
	p.run("apply", "-refresh-only", "-auto-approve")

	p.failsUnder("status=404,path="+sandbox.GroupPath(4), nightAddress, refreshing).says("Could not read the user group")
	p.configure(group("Late", "2")).failsUnder("method=PUT,status=400", nightAddress, applying).says("Could not update the user group")
	p.failsUnder("method=POST", nightAddress, destroying).says("cannot delete user groups", "stays on the server and in state")

	// The server carries the update out, and loses a restriction.
	p.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 4, Properties: restriction})
	p.set(settings.Values{settings.Endpoint: p.Through(func(*http.Request) {
		group := p.Groups()[3]
		if group.Name == "Late" {
			p.SaveGroup(sandbox.Group{ID: 4, Name: group.Name, RoleID: group.RoleID})
		}
	})})
	p.applyFails().says("dropped part of the user group", `"007"`)
	testbed.Says(t, p.inState(nightAddress), `"name": "Late"`, `"role_id": "2"`)
}

func TestUsersDataSource_FailsIfTheAccountMayNotReadUsers(t *testing.T) {
	p := newProject(t)
	p.Break("status=403,path=" + sandbox.UsersPath)

	p.configure(`data "unifiedassurance_users" "all" {}`).fails("plan").says("needs read on AAA/Users")
}
