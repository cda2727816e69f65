package check_test

import (
	"crypto/x509"
	"maps"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
)

func TestRun_NamesAndChecksSettings(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	runCheck(t.Context(), bed.URL, true, settings.Values{settings.CACertificateFile: "no.crt", settings.Password: ""}).
		fails(t, "FAIL settings", "ca_certificate_file from UNIFIEDASSURANCE_CA_CERTIFICATE_FILE", `"no.crt" cannot be read`, "Missing password")
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 0)
}

func TestRun_WrongPasswordIsOneFailedLogin(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	r := runCheck(t.Context(), bed.URL, true, settings.Values{settings.Password: "hunter2"}).fails(t, "ok connection", "FAIL sign-in", "UNIFIEDASSURANCE_PASSWORD")
	testbed.Omits(t, r.text, "hunter2", "catalogue")
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 1)
}

func TestRun_NoServerOrNoAPI(t *testing.T) {
	t.Parallel()
	closed := httptest.NewServer(nil)
	closed.Close()
	r := runCheck(t.Context(), closed.URL, false, nil).fails(t, "FAIL connection", "UNIFIEDASSURANCE_ENDPOINT")
	testbed.Omits(t, r.toPaste(), "127.0.0.1")

	bed := testbed.New(t)
	runCheck(t.Context(), strings.Replace(bed.URL, "http:", "https:", 1), false, nil).fails(t, "FAIL connection", "plain HTTP")
	bed.Break("effect=page")
	reading(t, bed).fails(t, "FAIL sign-in", "login page", "the first request: HTTP 200, not JSON")
}

func TestRun_DenialNamesThePermission(t *testing.T) {
	t.Parallel()
	for path, says := range map[string]string{
		sandbox.PermissionsPath: "FAIL catalogue", sandbox.RolesPath: "FAIL roles", sandbox.RolePath(1): "FAIL roles",
		sandbox.UserGroupsPath: "warn user groups", sandbox.UsersPath: "warn users",
	} {
		for _, status := range []string{"403", "200,text=Permission denied"} {
			bed := testbed.New(t)
			before := bed.Contents()
			bed.Break("path=" + path + ",status=" + status)
			r := writing(t, bed)
			testbed.Says(t, r.text, says, "read on "+strings.TrimSuffix(path[len("/api/"):], "/1"), "unifiedassurance_", " users ")
			testbed.Equal(t, r.text, r.passed, strings.HasPrefix(says, "warn"))
			testbed.Equal(t, "whether it wrote", bed.Writes() > 0, r.passed)
			testbed.Equal(t, "contents", bed.Contents(), before)
		}
	}
}

func TestRun_Later401EndsTheCheck(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.Break("status=401,path=" + sandbox.UserGroupsPath)
	testbed.Omits(t, writing(t, bed).fails(t, "FAIL user groups").text, "ok users", "will create")
}

func TestReport_HasNoNameOrSecret(t *testing.T) {
	t.Parallel()
	const echo = "Zanzibar of Quokkas, for wombat with tok-12345678 and " + sandbox.Password
	private := []string{"Zanzibar", "ZANZIBAR", "Quokkas", "wombat", "4711", "tok-12345678", sandbox.Password, sandbox.UserPassword}
	bed := testbed.New(t, dialects.GroupUsersOther)
	bed.SaveRole(sandbox.Role{Name: "4711"})
	bed.SaveRole(sandbox.Role{Name: "ZANZIBAR"})
	bed.SaveUser(sandbox.User{Username: "wombat", Group: bed.AddGroup("Quokkas", bed.SaveRole(sandbox.Role{Name: "Zanzibar"}))})
	run := func() report {
		r := runCheck(t.Context(), bed.URL, true, settings.Values{settings.Headers: `{"X-Token": "tok-12345678"}`})
		testbed.Omits(t, r.text, private...)
		testbed.Omits(t, r.toPaste(), "127.0.0.1")
		return r
	}
	run().passes(t, "1 against the naming rule, 2 alike but for letter case", "headers from UNIFIEDASSURANCE_HEADERS", "ms, the median of")

	for position := range bed.TakeRequests() {
		for _, fault := range []sandbox.Fault{
			{Effect: sandbox.Refuse, Body: echo},
			{Effect: sandbox.Page, Body: `{"success":true,"total":1,"data":[{"RoleID":"Zanzibar","UserID":"wombat","Password":"` + sandbox.UserPassword + `"}]}`},
		} {
			fault.Skip, fault.Times = position, 1
			bed.Inject(fault)
			run()
			bed.ClearFaults()
		}
	}
}

func TestRun_BehindApache(t *testing.T) {
	t.Parallel()
	lasting := func(days int) testbed.Change {
		return func(c *x509.Certificate) { c.NotAfter = time.Now().Add(time.Duration(days*24+1) * time.Hour) }
	}
	ca := testbed.NewCA(t)
	as := func(user testbed.Identity) settings.Values {
		return settings.Values{settings.Username: "", settings.Password: "", settings.ClientCertificate: user.CertificatePEM(), settings.ClientKey: user.KeyPEM()}
	}
	user := ca.Issue(lasting(9), testbed.CommonNameOnly("wombat"))
	required := testbed.InLocation("SSLVerifyClient require")
	for name, c := range map[string]struct {
		directives string
		server     testbed.Change
		values     settings.Values
		says       []string
	}{
		"a password":      {"", lasting(90), nil, []string{"ok TLS TLS 1.3", "ok server certificate for assurance.test, 127.0.0.1 issued by CN=Test CA 90 days left", "can read and write"}},
		"a late request":  {required, lasting(90), as(user), []string{"ok TLS TLS 1.2", "warn client certificate 9 days left", "with the client certificate", "can read and write"}},
		"no verification": {"", testbed.Expired, settings.Values{settings.InsecureSkipVerify: "true"}, []string{"warn TLS TLS 1.3, but insecure_skip_verify", "can read and write"}},
		"no CA":           {"", lasting(90), settings.Values{settings.CACertificate: ""}, []string{"info server certificate", "FAIL connection", "ca_certificate_file"}},
		"another name":    {"", testbed.NoAddress, nil, []string{"FAIL connection", "tls_server_name"}},
		"expired":         {"", testbed.Expired, nil, []string{"expired 1 day ago", "FAIL connection", "out of date"}},
		"no certificate":  {required, lasting(90), nil, []string{"FAIL connection", "Set client_certificate"}},
		"an expired user": {required, lasting(90), as(ca.Issue(testbed.Expired)), []string{"client certificate expired 1 day ago", "FAIL connection", "did not accept the client certificate"}},
		"a 403 for want of a certificate": {
			testbed.InLocation("SSLVerifyClient optional", "Require ssl-verify-client"), lasting(90), nil,
			[]string{"warn sign-in", "Set client_certificate", "FAIL: catalogue (HTTP 403), roles (HTTP 403) The dialect", "warn: sign-in FAIL"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			apache := testbed.New(t).BehindApache(t, testbed.Site{Chain: []testbed.Identity{ca.Issue(c.server)}, ClientCA: ca, Directives: c.directives})
			values := settings.Values{settings.CACertificate: ca.CertificatePEM()}
			maps.Copy(values, c.values)
			r := runCheck(t.Context(), apache.URL, true, values)
			testbed.Says(t, r.text, c.says...)
			testbed.Equal(t, r.text, r.passed, slices.Contains(c.says, "can read and write"))
			testbed.Omits(t, r.text, "wombat", strings.Split(user.KeyPEM(), "\n")[1])
			testbed.Omits(t, r.toPaste(), "127.0.0.1", testbed.ServerName, "Test CA")
		})
	}
}

func TestReport_ShowsTheProxyWithoutItsPassword(t *testing.T) {
	closed := httptest.NewServer(nil)
	closed.Close()
	for _, variable := range []string{"HTTPS_PROXY", "https_proxy"} {
		t.Setenv(variable, strings.Replace(closed.URL, "//", "//wombat:hunter2@", 1))
	}
	t.Setenv("NO_PROXY", "")
	t.Setenv("no_proxy", "")
	r := runCheck(t.Context(), testbed.ServerName, false, nil).fails(t, "ok proxy "+closed.URL+", from HTTPS_PROXY", "FAIL connection")
	testbed.Omits(t, r.text, "wombat", "hunter2")
}

func TestRun_UnreadableListEndsTheCheck(t *testing.T) {
	t.Parallel()
	for request, shape := range map[string]string{`Permissions\?limit=5000`: "", `Roles\?`: "the list of roles: HTTP 200, {data: string", "Roles/1": "one role: HTTP 200, {data: string"} {
		r := runCheck(t.Context(), answering(t, testbed.New(t), request, 200, `{"success":true,"data":"Zanzibar"}`), true, nil).fails(t, shape)
		testbed.Omits(t, r.text, "Zanzibar", "user groups", "will create")
	}
	bed := testbed.New(t)
	bed.Break("status=403,path=" + sandbox.PermissionsPath)
	testbed.Omits(t, writing(t, bed).fails(t, "ok sign-in", "unifiedassurance_permissions and export need it").text, "will create")
}
