package acceptance

import (
	"fmt"
	"path/filepath"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
)

func roles(n int) string {
	return fmt.Sprintf(`resource "unifiedassurance_role" "many" {
		count       = %d
		name        = "Role ${count.index}"
		permissions = { %s }
	}`, n, readDevices)
}

func (p *project) state() string { return read(p.t, filepath.Join(p.Dir, "terraform.tfstate")) }

func TestPlan_FailsOnceNotOncePerRole(t *testing.T) {
	p := newProject(t).configure(roles(60))
	p.apply()
	before := p.state()

	p.TakeRequests()
	p.Break("status=503")
	p.set(settings.Values{settings.MaxRetries: "2"})
	p.applyFails().says("busy or down", "an earlier request got HTTP 503")
	requests := len(p.TakeRequests())
	if requests > 45 {
		t.Errorf("an outage took %d requests", requests)
	}

	p.ClearFaults()
	p.set(settings.Values{settings.Password: "wrong"})
	p.applyFails().says("UNIFIEDASSURANCE_PASSWORD")
	testbed.Equal(t, "failed logins", len(p.TakeRequests()), 1)
	testbed.Equal(t, "state", p.state(), before)
}

func TestHeaders_StaySecret(t *testing.T) {
	p := newProject(t)
	isPointedAt := !p.isFrom("1.12", "1.12")
	p.Env = append(p.Env, "TF_LOG=TRACE")
	withHeader := func(value string) {
		p.configure(noc, "provider \"unifiedassurance\" {\n  headers = {\n    X-Token = \""+value+"\"\n  }\n}")
	}
	withHeader(`hunter2\n`)
	refusal := p.fails("plan").says("Invalid headers", "X-Token has a line break").omits("hunter2")
	if isPointedAt {
		refusal.says("headers = {")
	}

	withHeader("hunter2")
	p.Inject(sandbox.Fault{Effect: sandbox.Page, Status: 400, Body: "Bad token hunter2"})
	p.fails("plan").says("Bad token [redacted]").omits("hunter2")
}
