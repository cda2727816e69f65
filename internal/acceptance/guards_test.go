package acceptance

import (
	"encoding/base64"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestRole_DuplicateNamesAreRefused(t *testing.T) {
	p := newProject(t, dialects.DuplicatesAccepted)
	p.configure(role("noc", "OPERATOR", "")).plansChanges().says("Warning: Role already exists")
	p.applyFails().says("Error: Role already exists", `import { to = unifiedassurance_role.NAME id = "4" }`, "moved block")
	testbed.Equal(t, "writes", p.Writes(), 0)

	p.configure(role("a", "Twin", ""), role("b", "Twin", "")).applyFails().says("Error: Role already exists")
	p.Role("Twin")
}

func TestRole_ReplaceAndTaint(t *testing.T) {
	p := newProject(t).configure(noc)
	p.apply()
	p.run("apply", "-auto-approve", "-replace="+nocAddress).omits("Warning")
	p.run("taint", nocAddress)
	p.apply().omits("Warning")
	testbed.Equal(t, "ID", p.Role("NOC").ID, 8)
}

func TestRole_DroppedFlagIsAnErrorAndStateIsTrue(t *testing.T) {
	p := newProject(t, dialects.UnavailableDropped)
	p.EditRole("Administrator", func(r *sandbox.Role) { delete(r.Grants, "AAA/AuthTypes") })
	p.configure(role("noc", "NOC", `"AAA/AuthTypes" = { read = true, delete = true }`)).applyFails().says(`did not grant delete on "AAA/AuthTypes"`)
	p.run("show").says(`id = "6"`, `"read" = true`).omits("delete")
	p.RequireGrants("NOC", rows{"AAA/AuthTypes": "r"})
}

func TestRole_FaultsInEachOperation(t *testing.T) {
	p := newProject(t, dialects.WriteReplyNone, dialects.ListRowsAbsent, dialects.DuplicatesAccepted).configure(noc)
	p.Break("path=" + sandbox.RolePath(6) + ",status=500")
	p.applyFails().says("Write not verified")
	p.run("show").says(`id = "6"`)
	p.ClearFaults()

	p.Break("method=POST,effect=cut,after,times=1")
	p.apply()
	p.RequireGrants("NOC", rows{"device/Devices": "r"})

	p.Break("method=PUT,status=503,retry-after=1,times=1")
	p.configure(role("noc", "NOC", "")).apply()
	p.RequireGrants("NOC", nil)

	p.Break("effect=page,status=404")
	p.fails("apply", "-auto-approve", "-refresh-only").says("This is not the API").omits("<h1>")
	p.fails("destroy", "-auto-approve", "-refresh=false")
	p.ClearFaults()
	p.plansNothing()

	p.Break("method=DELETE,effect=drop,after,times=1")
	p.destroy()
	p.RequireNoRole("NOC")
}

func TestRole_LockoutWarningAndHeldRole(t *testing.T) {
	p := newProject(t).configure(role("noc", "NOC", `"AAA/Roles" = { read = true, update = true }`))
	p.apply().omits("Warning")
	p.configure(role("noc", "NOC", `"AAA/Roles" = { read = true }`)).plansChanges().says("may lock the provider out", "takes update")

	p.AddGroup("Night shift", 6)
	p.fails("destroy", "-auto-approve").says(`"Night shift"`)
	p.Role("NOC")
	p.Break("status=403,path=" + sandbox.UserGroupsPath)
	p.destroy().says("Warning: User groups not checked")
	p.RequireNoRole("NOC")
}

func TestSecrets_StayOutOfLogsAndErrors(t *testing.T) {
	p := newProject(t)
	ca := testbed.NewCA(t)
	client, server := ca.Issue(), ca.NewTLSServer(p.Sandbox)
	server.StartTLS()
	token := base64.StdEncoding.EncodeToString([]byte(sandbox.Username + ":" + sandbox.Password))
	secrets := []string{sandbox.Password, token, "Authorization", "hunter2", strings.Split(client.KeyPEM(), "\n")[1]}
	provider := func(attributes ...string) string {
		block := "provider \"unifiedassurance\" {\n"
		for i := 0; i < len(attributes); i += 2 {
			block += fmt.Sprintf("  %s = %s\n", attributes[i], tfcli.Quote(attributes[i+1]))
		}
		return block + "}\n"
	}
	p.Env = append(p.Env, "TF_LOG=TRACE")

	p.configure(noc, provider("endpoint", server.URL)).fails("plan").says("not trusted", "ca_certificate").omits(secrets...)
	p.configure(noc, provider("endpoint", "https://api:hunter2@127.0.0.1:1", "client_key_file", client.KeyPEM())).fails("plan").
		says("credentials in it", "a path belongs here").omits(secrets...)

	p.Inject(sandbox.Fault{Method: "POST", Times: 1, Effect: sandbox.Refuse, Body: "Authorization: Basic " + token + " " + sandbox.Password})
	p.configure(noc, provider("endpoint", server.URL, "ca_certificate", ca.CertificatePEM(), "client_certificate", client.CertificatePEM(), "client_key", client.KeyPEM()))
	p.applyFails().says("[redacted]", "method=POST", "path=/api/AAA/Roles", "status=500", "duration=").omits(secrets...)

	p.Env = append(p.Env, "UNIFIEDASSURANCE_USERNAME=", "UNIFIEDASSURANCE_PASSWORD=")
	p.apply().omits(secrets...)
	p.RequireGrants("NOC", rows{"device/Devices": "r"})
}

func TestApply_CtrlCEndsAWait(t *testing.T) {
	p := newProject(t).configure(noc)
	p.Break("method=POST,status=429,retry-after=3600")
	var output strings.Builder
	apply := p.Command(t.Context(), "apply", "-auto-approve")
	apply.Stderr = &output
	testbed.Must(t, apply.Start())
	for tries := 0; p.Count("POST", sandbox.RolesPath) == 0 && tries < 6000; tries++ {
		time.Sleep(20 * time.Millisecond)
	}
	testbed.Must(t, apply.Process.Signal(os.Interrupt))
	testbed.Fails(t, apply.Wait(), "exit status 1")
	testbed.Says(t, output.String(), "Could not create the role")
	testbed.Equal(t, "creates", p.Count("POST", sandbox.RolesPath), 1)
}
