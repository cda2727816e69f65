package acceptance

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
)

const leftAlone = "Warning: Changed outside Terraform since the plan"

func TestSavedPlan_DoesNotGrantWhatWasRevokedSince(t *testing.T) {
	inBothDialects(t, func(_ *testing.T, p *project) {
		const readZones = "\n" + `"device/Zones" = { read = true }`
		p.configure(role("noc", "NOC", readDevices+readZones)).apply()
		p.configure(role("noc", "NOC", `"device/Devices" = { read = true, update = true }`+readZones)).run("plan", "-out=saved")
		p.EditRole("NOC", func(r *sandbox.Role) { delete(r.Grants, "device/Zones") })

		p.run("apply", "saved").says(leftAlone, `"device/Zones" has lost read`)
		p.RequireGrants("NOC", rows{"device/Devices": "ru"})
		p.plansChanges().says("device/Zones")
	})
}

func TestSingleGrant_BesideARoleThatIgnoresItsPermissions(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		described := func(text string) string {
			return fmt.Sprintf(`resource "unifiedassurance_role" "noc" {
				name        = "NOC"
				description = %q
				permissions = { %s }
				lifecycle { ignore_changes = [permissions] }
			}`, text, readDevices)
		}
		p.configure(described("Old"), `resource "unifiedassurance_role_permission" "zones" {
			role_id    = unifiedassurance_role.noc.id
			permission = "device/Zones"
			read       = true
		}`).apply()
		p.configure(described("New")).apply().says("1 changed, 1 destroyed").omits("Warning")
		p.RequireGrants("NOC", rows{"device/Devices": "r"})
		testbed.Equal(t, "description", p.Role("NOC").Description, "New")
	})
}

func TestApply_StaleReadErasesNoGrant(t *testing.T) {
	inBothDialects(t, func(_ *testing.T, p *project) {
		p.configure(grantOn("a", "2", "device/Zones", "read = true"),
			grantOn("b", "2", "device/Devices", "read = true\ndepends_on = [unifiedassurance_role_permission.a]")).run("plan", "-out=saved")
		// The read that lags is the first after one write, and its verification if that takes a read.
		lagAfter := 0
		if p.Dialect.Has(dialects.WriteReplyNone) {
			lagAfter = 1
		}
		p.set(settings.Values{settings.Endpoint: p.Through(func(r *http.Request) {
			if r.Method == http.MethodPut && p.Count("PUT", sandbox.RolePath(2)) == 0 {
				p.Break(fmt.Sprintf("effect=stale,method=GET,times=1,skip=%d,path=%s", lagAfter, sandbox.RolePath(2)))
			}
		})})
		p.run("apply", "saved").omits("Warning")
		p.RequireGrants("Anonymous", rows{"navigation/Bookmarks": "r", "device/Zones": "r", "device/Devices": "r"})
	})
}

func TestSingleGrant_ChangesOnlyItsPlannedFlags(t *testing.T) {
	p := newProject(t).configure(grantOn("a", "2", "device/Zones", "read = true\ncreate = true"))
	p.apply()
	p.configure(grantOn("a", "2", "device/Zones", "read = true\ncreate = true\nupdate = true")).run("plan", "-out=saved")
	p.EditRole("Anonymous", func(r *sandbox.Role) { r.Grants["device/Zones"] = "rd" })
	p.run("apply", "saved").says(leftAlone, "was granted delete", "has lost create")
	p.RequireGrants("Anonymous", rows{"navigation/Bookmarks": "r", "device/Zones": "rud"})
}

func TestSingleGrants_TwoHundredShareTheirRequests(t *testing.T) {
	p := projectOn(t, testbed.With(t, sandbox.Options{ExtraPermissions: 200}))
	p.configure(`resource "unifiedassurance_role_permission" "many" {
		count      = 200
		role_id    = "2"
		permission = format("extra/Permission%04d", count.index)
		read       = true
	}`)
	atMost := func(what string, most int) {
		requests := len(p.TakeRequests())
		if requests > most {
			t.Errorf("%s took %d requests, want at most %d", what, requests, most)
		}
	}
	p.apply()
	atMost("the apply", 70)
	_, want := manyGrants(200, "read")
	want["navigation/Bookmarks"] = "r"
	p.RequireGrants("Anonymous", want)
	p.plansNothing()
	testbed.Equal(t, "requests to plan", len(p.TakeRequests()), 1)
	p.destroy()
	atMost("the destroy", 80)
	p.RequireGrants("Anonymous", rows{"navigation/Bookmarks": "r"})
}
