package testbed

import (
	"encoding/base64"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/sandbox"
)

// Site is how an installation has set up Apache.
type Site struct {
	// Chain is the server's certificate, followed by the issuers that the server sends with it.
	Chain []Identity
	// ClientCA is the CA that the server trusts for client certificates.
	ClientCA Identity
	// Directives go into the virtual host, whose address is ${ADDRESS}.
	Directives string
}

// Apache is a real Apache server on loopback, in front of a sandbox.
type Apache struct {
	URL string
	dir string
}

// A verified client certificate signs in to the sandbox's one account.
const apacheConfig = `ServerRoot %[1]q
DefaultRuntimeDir %[1]q
PidFile pid
ErrorLog /dev/stderr
ServerName ` + ServerName + `
Listen %[2]s
Define ADDRESS %[2]s
%[3]s
User #65534
Group #65534
KeepAlive On
<VirtualHost %[2]s>
  ServerName ` + ServerName + `
  CustomLog access.log "%%{SSL_PROTOCOL}x %%m %%>s host=%%{Host}i sni=%%{SSL_TLS_SNI}x expect=%%{Expect}i"
  SSLEngine on
  SSLCertificateFile server.pem
  SSLCACertificateFile ca.pem
  SSLVerifyDepth 2
  RequestHeader set Authorization "Basic %[4]s" "expr=%%{SSL_CLIENT_VERIFY} == 'SUCCESS'"
  ProxyPass /api %[5]s/api
  %[6]s
</VirtualHost>
`

// BehindApache serves the sandbox through Apache until the test ends. Without
// Apache the test is skipped, or fails if REQUIRE_APACHE is set.
func (b *Bed) BehindApache(t *testing.T, site Site) Apache {
	t.Helper()
	program, modules := findApache(t)
	dir := t.TempDir()
	var chain string
	for _, certificate := range site.Chain {
		chain += certificate.CertificatePEM()
	}
	write := func(name, content string) { Must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600)) }
	write("server.pem", chain+site.Chain[0].KeyPEM())
	write("ca.pem", site.ClientCA.CertificatePEM())
	token := base64.StdEncoding.EncodeToString([]byte(sandbox.Username + ":" + sandbox.Password))

	var complaints string
	// Another test may take the port before Apache does, so try a few.
	for range 3 {
		address := freeAddress(t)
		write("httpd.conf", fmt.Sprintf(apacheConfig, dir, address, modules, token, b.URL, site.Directives))
		complaints = startApache(t, program, dir)
		if complaints == "" {
			return Apache{URL: "https://" + address, dir: dir}
		}
	}
	t.Fatalf("Apache did not start: %s", complaints)
	return Apache{}
}

func findApache(t *testing.T) (program, loadModules string) {
	program = "/usr/sbin/apache2"
	if _, err := os.Stat(program); err != nil {
		const advice = "this test needs Apache as Debian and Ubuntu lay it out; get it with: apt-get install apache2-bin"
		if os.Getenv("REQUIRE_APACHE") != "" {
			t.Fatal(advice)
		}
		t.Skip(advice)
	}
	for module := range strings.FieldsSeq("mpm_event authn_core authz_core headers ssl proxy proxy_http filter deflate http2") {
		loadModules += fmt.Sprintf("LoadModule %s_module /usr/lib/apache2/modules/mod_%[1]s.so\n", module)
	}
	return program, loadModules
}

func freeAddress(t *testing.T) string {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	Must(t, err)
	defer listener.Close()
	return listener.Addr().String()
}

// startApache returns once Apache listens, or with its complaints if it stops.
func startApache(t *testing.T, program, dir string) string {
	log, err := os.Create(filepath.Join(dir, "error.log"))
	Must(t, err)
	defer log.Close()
	command := exec.CommandContext(t.Context(), program, "-X", "-f", filepath.Join(dir, "httpd.conf"))
	command.Stderr = log
	Must(t, command.Start())
	stopped := make(chan struct{})
	go func() {
		_ = command.Wait()
		close(stopped)
	}()
	t.Cleanup(func() { <-stopped })
	for {
		select {
		case <-stopped:
			complaints, _ := os.ReadFile(log.Name())
			return "it stopped\n" + string(complaints)
		case <-time.After(10 * time.Millisecond):
			if _, err := os.Stat(filepath.Join(dir, "pid")); err == nil {
				return ""
			}
		}
	}
}

// Log returns a line for each request, such as "TLSv1.3 GET 200 host=... sni=... expect=-".
// Apache writes it after the reply, so Log waits for the number of lines that is expected.
func (a Apache) Log(lines int) string {
	for tries := 0; ; tries++ {
		log, _ := os.ReadFile(filepath.Join(a.dir, "access.log"))
		if strings.Count(string(log), "\n") >= lines || tries == 500 {
			return string(log)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// InLocation applies directives to the API's paths alone.
func InLocation(directives ...string) string {
	return "<Location /api>\n" + strings.Join(directives, "\n") + "\n</Location>\n"
}
