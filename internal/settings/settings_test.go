package settings

import (
	"bufio"
	"io"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/transport"
)

func resolve(explicit, environment Values) (transport.Config, error) {
	variables := map[string]string{}
	for name, value := range environment {
		variables[name.Variable()] = value
	}
	return Resolve(explicit, func(variable string) string { return variables[variable] })
}

func basic(more Values) Values {
	values := Values{Endpoint: "ua.example.com", Username: sandbox.Username, Password: sandbox.Password}
	maps.Copy(values, more)
	return values
}

func file(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "file")
	testbed.Must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func connect(t *testing.T, explicit, environment Values) {
	t.Helper()
	config, err := resolve(explicit, environment)
	testbed.Must(t, err)
	role, err := api.NewClient(config).Roles.Get(t.Context(), 1)
	testbed.Must(t, err)
	testbed.Equal(t, "role", role.Name, "Administrator")
}

func serveTLS(ca testbed.Identity) *httptest.Server {
	server := ca.NewTLSServer(sandbox.New(sandbox.Options{}))
	server.StartTLS()
	return server
}

func TestResolve_DefaultsAndPrecedence(t *testing.T) {
	type limits struct {
		timeout             time.Duration
		retries, concurrent int
		insecure            bool
	}
	environment := basic(Values{RequestTimeout: " 2m\n", MaxRetries: "9", MaxConcurrentRequests: "3", InsecureSkipVerify: "1"})
	for _, c := range []struct {
		explicit, environment Values
		want                  limits
	}{
		{nil, basic(Values{MaxRetries: ""}), limits{time.Minute, 5, 10, false}},
		{nil, environment, limits{2 * time.Minute, 9, 3, true}},
		{Values{RequestTimeout: "1s", MaxRetries: "0", InsecureSkipVerify: "false"}, environment, limits{time.Second, 0, 3, false}},
	} {
		config, err := resolve(c.explicit, c.environment)
		testbed.Must(t, err)
		testbed.Equal(t, "limits", limits{config.Timeout, config.MaxRetries, config.MaxConcurrent, config.TLS.VerifyConnection == nil}, c.want)
	}
}

func TestResolve_ErrorsNameTheAttributeAndItsVariable(t *testing.T) {
	client := testbed.NewCA(t).Issue()
	for _, c := range []struct {
		values Values
		names  []Name
	}{
		{Values{}, []Name{Endpoint, Username, Password, ClientCertificateFile}},
		{basic(Values{Password: ""}), []Name{Password}},
		{basic(Values{Username: ""}), []Name{Username}},
		{basic(Values{Username: "api:pw"}), []Name{Username}},
		{basic(Values{Endpoint: "http://ua.example.com"}), []Name{Endpoint}},
		{basic(Values{ClientCertificate: client.CertificatePEM()}), []Name{ClientKey, ClientKeyFile}},
		{basic(Values{ClientKey: client.KeyPEM()}), []Name{ClientCertificate, ClientCertificateFile}},
		{basic(Values{CACertificate: "a", CACertificateFile: "b"}), []Name{CACertificate, CACertificateFile}},
		{
			basic(Values{RequestTimeout: "60", MaxRetries: "-1", MaxConcurrentRequests: "0", InsecureSkipVerify: "maybe"}),
			[]Name{RequestTimeout, MaxRetries, MaxConcurrentRequests, InsecureSkipVerify},
		},
	} {
		_, fromHCL := resolve(c.values, nil)
		_, fromEnvironment := resolve(nil, c.values)
		for _, name := range c.names {
			testbed.Fails(t, fromHCL, string(name), name.Variable())
			testbed.Fails(t, fromEnvironment, string(name), name.Variable())
		}
	}
}

func TestResolve_HCLWinsAcrossForms(t *testing.T) {
	ca, other := testbed.NewCA(t), testbed.NewCA(t)
	client, stranger := ca.Issue(), other.Issue()
	connect(t,
		Values{Endpoint: serveTLS(ca).URL, CACertificate: ca.CertificatePEM(), ClientCertificateFile: file(t, client.CertificatePEM()), ClientKey: client.KeyPEM()},
		Values{CACertificateFile: "missing", ClientCertificate: stranger.CertificatePEM(), ClientKeyFile: file(t, stranger.KeyPEM())})
}

func TestResolve_InsecureSkipVerify(t *testing.T) {
	connect(t, basic(Values{Endpoint: serveTLS(testbed.NewCA(t)).URL, InsecureSkipVerify: "true"}), nil)
}

func TestResolve_HomeRelativePath(t *testing.T) {
	ca := testbed.NewCA(t)
	t.Setenv("HOME", filepath.Dir(file(t, ca.CertificatePEM())))
	connect(t, basic(Values{Endpoint: serveTLS(ca).URL, CACertificateFile: "~/file"}), nil)
}

// The name never resolves, so only the proxy, which is on loopback, can get the request through.
func TestClient_UsesTheProxyVariable(t *testing.T) {
	ca := testbed.NewCA(t)
	server := serveTLS(ca)
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		upstream, dialErr := new(net.Dialer).DialContext(r.Context(), "tcp", server.Listener.Addr().String())
		downstream, buffered, err := http.NewResponseController(w).Hijack()
		if dialErr != nil || err != nil || r.Host != testbed.ServerName+":443" {
			t.Errorf("CONNECT %s: %v, %v", r.Host, dialErr, err)
			return
		}
		defer downstream.Close()
		_, _ = io.WriteString(downstream, "HTTP/1.1 200 OK\r\n\r\n")
		go func(from *bufio.Reader) { _, _ = io.Copy(upstream, from) }(buffered.Reader)
		_, _ = io.Copy(downstream, upstream)
	}))
	defer proxy.Close()
	for variable, value := range map[string]string{"HTTPS_PROXY": proxy.URL, "https_proxy": proxy.URL, "NO_PROXY": "", "no_proxy": ""} {
		t.Setenv(variable, value)
	}
	connect(t, basic(Values{Endpoint: testbed.ServerName, CACertificate: ca.CertificatePEM()}), nil)
}
