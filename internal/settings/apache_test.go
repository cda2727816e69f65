package settings

import (
	"context"
	"crypto/x509"
	"maps"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/transport"
)

// installation has a root CA, a site CA below it, and a user whose certificate that issued.
type installation struct {
	root, site testbed.Identity
	user       Values
}

func newInstallation(t *testing.T) installation {
	root := testbed.NewCA(t)
	site := root.IssueCA()
	return installation{root, site, certificateOf(site.Issue())}
}

func certificateOf(user testbed.Identity) Values {
	return Values{Username: "", Password: "", ClientCertificate: user.CertificatePEM(), ClientKey: user.KeyPEM()}
}

type setUp struct {
	directives string
	chain      []testbed.Identity
	values     Values
}

type visit struct {
	*testbed.Bed
	testbed.Apache
	client   *api.Client
	attempts *int
}

func (i installation) visit(t *testing.T, s setUp) visit {
	if s.chain == nil {
		s.chain = []testbed.Identity{i.site.Issue()}
	}
	v := visit{Bed: testbed.New(t), attempts: new(0)}
	v.Apache = v.BehindApache(t, testbed.Site{Chain: s.chain, ClientCA: i.root, Directives: s.directives})
	values := basic(Values{Endpoint: v.Apache.URL, CACertificate: i.root.CertificatePEM() + i.site.CertificatePEM()})
	maps.Copy(values, s.values)
	config, err := resolve(values, nil)
	testbed.Must(t, err)
	config.Observe = func(context.Context, transport.Attempt) { *v.attempts++ }
	v.client = api.NewClient(config)
	return v
}

const strictNames = `SSLStrictSNIVHostCheck on
</VirtualHost>
<VirtualHost ${ADDRESS}>
ServerName other.test
SSLEngine on
SSLCertificateFile server.pem`

var (
	required = testbed.InLocation("SSLVerifyClient require")
	byName   = Values{TLSServerName: testbed.ServerName}
)

func TestApache_SetUpsThatWork(t *testing.T) {
	t.Parallel()
	i := newInstallation(t)
	for name, s := range map[string]setUp{
		"its own error page":         {directives: required + `ErrorDocument 403 "Go away"`, values: i.user},
		"no keep-alive":              {directives: required + "KeepAlive Off", values: i.user},
		"no room to buffer a body":   {directives: testbed.InLocation("SSLVerifyClient require", "SSLRenegBufferSize 0") + "KeepAlive Off", values: i.user},
		"a certificate for writes":   {directives: "<If \"%{REQUEST_METHOD} != 'GET'\">\nSSLVerifyClient require\n</If>", values: Values{ClientCertificate: i.user[ClientCertificate], ClientKey: i.user[ClientKey]}},
		"options of mod_ssl":         {directives: testbed.InLocation("SSLVerifyClient require", "SSLRequireSSL", "SSLOptions +OptRenegotiate +StdEnvVars +StrictRequire"), values: i.user},
		"verification as a Require":  {directives: "SSLVerifyClient optional\n" + testbed.InLocation("Require ssl-verify-client"), values: i.user},
		"optional for the whole":     {directives: "SSLVerifyClient optional"},
		"optional without a CA":      {directives: testbed.InLocation("SSLVerifyClient optional_no_ca")},
		"a cipher for the location":  {directives: "SSLProtocol TLSv1.2\nSSLCipherSuite HIGH\n" + testbed.InLocation("SSLCipherSuite ECDHE-ECDSA-AES256-GCM-SHA384")},
		"HTTP/2 and compression":     {directives: "Protocols h2 http/1.1\nSetOutputFilter DEFLATE\n" + required, values: i.user},
		"TLS 1.3 alone":              {directives: "SSLProtocol TLSv1.3\nSSLSessionTickets off\nSSLVerifyClient require", values: i.user},
		"strict names, by a tunnel":  {directives: strictNames, chain: []testbed.Identity{i.site.Issue(testbed.NoAddress)}, values: byName},
		"a common name, by a tunnel": {chain: []testbed.Identity{i.site.Issue(testbed.CommonNameOnly("Assurance.TEST"))}, values: byName},
		"a common name, and only the root configured": {
			chain: []testbed.Identity{i.site.Issue(testbed.CommonNameOnly("127.0.0.1")), i.site}, values: Values{CACertificate: i.root.CertificatePEM()},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			v := i.visit(t, s)
			_, err := v.client.Roles.Get(t.Context(), 2)
			testbed.Must(t, err)
			_, err = v.client.Roles.Create(t.Context(), api.RoleBody{Name: "NOC"})
			testbed.Must(t, err)
			v.Role("NOC")
			testbed.Equal(t, "attempts", *v.attempts, 2)
		})
	}
}

func TestApache_SetUpsThatFailAtOnce(t *testing.T) {
	t.Parallel()
	i := newInstallation(t)
	serving := func(changes ...testbed.Change) []testbed.Identity {
		return []testbed.Identity{i.site.Issue(changes...)}
	}
	plain := testbed.CommonNameOnly("127.0.0.1")
	constrained := i.root.IssueCA(func(c *x509.Certificate) { c.PermittedDNSDomains = []string{"elsewhere.test"} })
	const (
		missing  = "none is configured. Set client_certificate"
		rejected = "did not accept the client certificate"
	)
	for name, c := range map[string]struct {
		setUp
		says string
	}{
		"no certificate for the host":         {setUp{directives: "SSLVerifyClient require"}, missing},
		"no certificate for the host, in 1.2": {setUp{directives: "SSLProtocol TLSv1.2\nSSLVerifyClient require"}, missing},
		"no certificate for the location":     {setUp{directives: required}, missing},
		"no certificate for a Require":        {setUp{directives: testbed.InLocation("SSLVerifyClient optional", "Require ssl-verify-client")}, missing},
		"a stranger's certificate":            {setUp{directives: required, values: certificateOf(testbed.NewCA(t).Issue())}, rejected},
		"an expired client":                   {setUp{directives: required, values: certificateOf(i.site.Issue(testbed.Expired))}, rejected},
		"too deep a chain":                    {setUp{directives: "SSLVerifyClient require\nSSLVerifyDepth 1", values: i.user}, "SSLVerifyDepth"},
		"late, and no TLS 1.2":                {setUp{directives: "SSLProtocol TLSv1.3\n" + required, values: i.user}, "move SSLVerifyClient"},
		"strict names, by an address":         {setUp{directives: strictNames}, "tls_server_name"},
		"another name":                        {setUp{chain: serving(testbed.NoAddress)}, "but for: assurance.test Use one of those names in endpoint. If"},
		"another tls_server_name":             {setUp{values: Values{TLSServerName: "other.test"}}, "not for other.test, but for: assurance.test, 127.0.0.1"},
		"another common name":                 {setUp{chain: serving(testbed.CommonNameOnly("other.test"))}, "tls_server_name"},
		"a common name beside other names": {
			setUp{chain: serving(plain, func(c *x509.Certificate) { c.EmailAddresses = []string{"noc@assurance.test"} })}, "but for: no host",
		},
		"another CA":                   {setUp{chain: []testbed.Identity{testbed.NewCA(t).Issue()}}, "ca_certificate"},
		"a common name of another CA":  {setUp{chain: []testbed.Identity{testbed.NewCA(t).Issue(plain)}}, "ca_certificate"},
		"expired":                      {setUp{chain: serving(testbed.Expired)}, "out of date"},
		"an expired common name":       {setUp{chain: serving(plain, testbed.Expired)}, "out of date"},
		"a common name for clients":    {setUp{chain: serving(plain, func(c *x509.Certificate) { c.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth} })}, "key usage"},
		"a common name past its CA's":  {setUp{chain: []testbed.Identity{constrained.Issue(testbed.CommonNameOnly(testbed.ServerName)), constrained}, values: byName}, "name constraints"},
		"a true 403":                   {setUp{directives: testbed.InLocation("Require all denied")}, "needs read on AAA/Roles"},
		"a true 403 after a late plea": {setUp{directives: testbed.InLocation("SSLVerifyClient require", "Require all denied"), values: i.user}, "403 Forbidden"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			v := i.visit(t, c.setUp)
			_, err := v.client.Roles.Get(t.Context(), 2)
			testbed.Fails(t, err, c.says)
			testbed.Equal(t, "attempts, and requests that got through", []int{*v.attempts, len(v.TakeRequests())}, []int{1, 0})
		})
	}
}

func TestApache_TLSFallbackHappensOnceAndOnlyForALateRequest(t *testing.T) {
	t.Parallel()
	i := newInstallation(t)
	const denied = "<Location /api/AAA/Roles/1>\nRequire all denied\n</Location>\n"
	for directives, want := range map[string]string{
		required:                               "1.3 403, 1.2 200, 1.2 403, 1.2 200",
		denied:                                 "1.3 403, 1.3 403, 1.3 200",
		denied + `ErrorDocument 403 "Go away"`: "1.2 403, 1.3 403, 1.3 403, 1.3 200",
	} {
		v := i.visit(t, setUp{directives: directives, values: Values{ClientCertificate: i.user[ClientCertificate], ClientKey: i.user[ClientKey]}})
		v.Break("status=403,path=" + sandbox.RolePath(3))
		for _, id := range []access.ID{1, 3, 2} {
			_, _ = v.client.Roles.Get(t.Context(), id)
		}
		log := v.Log(strings.Count(want, ",") + 1)
		testbed.Equal(t, "requests", strings.Count(log, "\n"), strings.Count(want, ",")+1)
		for line := range strings.SplitSeq(want, ", ") {
			testbed.Equal(t, line+" in\n"+log, strings.Count(log, "TLSv"+strings.Replace(line, " ", " GET ", 1)), strings.Count(want, line))
		}
	}
}

func TestApache_ReceivesTheServerName(t *testing.T) {
	t.Parallel()
	v := newInstallation(t).visit(t, setUp{values: byName})
	_, err := v.client.Roles.Get(t.Context(), 2)
	testbed.Must(t, err)
	testbed.Says(t, v.Log(1), "host=assurance.test sni=assurance.test")
}
