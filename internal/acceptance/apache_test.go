package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
)

func (p *project) set(values settings.Values) {
	for name, value := range values {
		p.Env = append(p.Env, name.Variable()+"="+value)
	}
}

func manyGrants(n int, flags string) (hcl string, letters rows) {
	letters = rows{}
	for i := range n {
		hcl += fmt.Sprintf("%q = { %s = true }\n", sandbox.ExtraKey(i), flags)
		letters[sandbox.ExtraKey(i)] = flags[:1]
	}
	return hcl, letters
}

// internal/settings tries more set-ups, and the refusals, without a CLI.
func TestApache_LifecycleWorksBehindIt(t *testing.T) {
	t.Parallel()
	root := testbed.NewCA(t)
	siteCA := root.IssueCA()
	user := siteCA.Issue()
	certificate := settings.Values{settings.Username: "", settings.Password: "", settings.ClientCertificate: user.CertificatePEM(), settings.ClientKey: user.KeyPEM()}
	byName := settings.Values{settings.TLSServerName: testbed.ServerName}
	for name, c := range map[string]struct {
		directives string
		server     []testbed.Change
		values     settings.Values
		grants     int
	}{
		"a certificate for the API's location": {directives: testbed.InLocation("SSLVerifyClient require"), values: certificate},
		"optional there, with a password":      {directives: testbed.InLocation("SSLVerifyClient optional")},
		"900 grants while it renegotiates":     {directives: "SSLProtocol TLSv1.2\n" + testbed.InLocation("SSLVerifyClient require") + "KeepAlive Off", values: certificate, grants: 900},
		"only a common name":                   {server: []testbed.Change{testbed.CommonNameOnly("127.0.0.1")}},
		"reached by its address":               {server: []testbed.Change{testbed.NoAddress}, values: byName},
		"only the root is trusted":             {directives: "SSLVerifyClient require", values: certificate},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := projectOn(t, testbed.With(t, sandbox.Options{ExtraPermissions: 900}))
			apache := p.BehindApache(t, testbed.Site{Chain: []testbed.Identity{root.Issue(c.server...)}, ClientCA: root, Directives: c.directives})
			p.set(settings.Values{settings.Endpoint: apache.URL, settings.CACertificate: siteCA.CertificatePEM() + root.CertificatePEM()})
			p.set(c.values)
			for _, flag := range []string{"read", "update"} {
				hcl, want := manyGrants(max(c.grants, 1), flag)
				p.configure(role("noc", "NOC", hcl)).apply()
				p.RequireGrants("NOC", want)
			}
			p.destroy()
			p.RequireNoRole("NOC")
			testbed.Equal(t, "writes that were announced", strings.Count(apache.Log(0), "100-continue"), min(c.grants, 2))
		})
	}
}

func TestApache_MissingCertificateIsExplained(t *testing.T) {
	p, ca := newProject(t).configure(noc), testbed.NewCA(t)
	apache := p.BehindApache(t, testbed.Site{Chain: []testbed.Identity{ca.Issue()}, ClientCA: ca, Directives: testbed.InLocation("SSLVerifyClient require")})
	p.set(settings.Values{settings.Endpoint: apache.URL, settings.CACertificate: ca.CertificatePEM()})
	p.fails("plan").says("wants a client certificate", "client_certificate").omits("Grant that")
}
