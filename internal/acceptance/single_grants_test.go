package acceptance

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestAGrantChangesItsRoleInPlace(t *testing.T) {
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
	testbed.Equal(t, "order", puts, []string{sandbox.RolePath(3), sandbox.RolePath(2)})
	p.Holds("Anonymous", rows{"navigation/Bookmarks": "r"})

	on("5", "3").apply()
	testbed.Equal(t, "after a swap", []string{p.Only("Publisher").Grants["AAA/Tenant"], p.Only("API").Grants["AAA/Tenant"]}, []string{"r", "u"})
	p.plansNothing()
}

func TestARefusedReplacementOfARoleKeepsItsGrants(t *testing.T) {
	p := newProject(t)
	p.configure(block("role", "noc", "name = \"NOC\"\npermissions = {}\nlifecycle { ignore_changes = [permissions] }"), singleGrant("g", nocAddress+".id", "device/Zones", "read = true")).apply()
	p.AddGroup("Night", p.Only("NOC").ID)
	p.fails("apply", "-auto-approve", "-replace="+nocAddress).says("Role is in use")
	p.Holds("NOC", rows{"device/Zones": "r"})
}

func TestFifteenGrantsKeepThroughANewLabel(t *testing.T) {
	t.Parallel()
	p := projectOn(t, testbed.With(t, sandbox.Options{ExtraPermissions: 15}))
	labelled := func(label string) *project {
		return p.configure(block("role_permission", label, "count = 15\nrole_id = 2\npermission = format(\"extra/Permission%04d\", count.index)\nread = true"))
	}
	labelled("old").apply()
	before := p.Only("Anonymous").Grants
	labelled("new").run("apply", "-auto-approve", "-parallelism=16").omits("Warning")
	p.Holds("Anonymous", before)
	p.plansNothing()
}

func TestStateShowsWhatAnAcceptedWriteGranted(t *testing.T) {
	p := newProject(t, sandbox.WriteReplyNone)
	p.configure(singleGrant("g", "2", "device/Zones", "read = true")).apply()
	p.configure(singleGrant("g", "2", "device/Zones", "read = true\ndelete = true")).run("plan", "-out=saved")
	p.Break("method=GET,status=403,skip=1,path=" + sandbox.RolePath(2))
	p.fails("apply", "saved").says("Write not verified")
	testbed.Equal(t, "on the server", p.Only("Anonymous").Grants["device/Zones"], "rd")
	p.run("show").says("delete = true")
}

func TestARetiredPermissionBlocksNothingElse(t *testing.T) {
	p := newProject(t)
	described := func(text string) *project {
		return p.configure(block("role", "noc", fmt.Sprintf("name = \"NOC\"\ndescription = %q\npermissions = { %s }\nlifecycle { ignore_changes = [permissions] }", text, readDevices)))
	}
	described("old").apply()
	p.Inject(sandbox.Fault{Path: sandbox.PermissionsPath, Effect: sandbox.Page,
		Body: `{"success":true,"total":1,"data":[{"PermissionID":90005,"PackageName":"device","PermissionName":"Zones"}]}`})
	described("new").apply()
	testbed.Equal(t, "description", p.Only("NOC").Description, "new")

	p.Edit("NOC", func(r *sandbox.Role) { r.Grants = nil })
	p.configure(noc).fails("destroy", "-auto-approve").says("take it out of the configuration")
	p.configure(role("noc", "NOC", "")).destroy()
	p.Lacks("NOC")
}
