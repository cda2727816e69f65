package check

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"strconv"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/transport"
)

// renewalNotice is how long before a certificate expires the check starts to warn.
const renewalNotice = 30 * 24 * time.Hour

// connect tests the connection and the credentials with a single request,
// so that a wrong password counts as only one failed login.
func (r *run) connect(ctx context.Context) bool {
	reply, err := r.client.Permissions.Probe(ctx, api.Probe{Query: window(0, 1)})
	if ctx.Err() != nil {
		return false
	}
	if reply.Status != 0 {
		r.pass("connection", "%s", r.config.Endpoint)
	}
	r.showTLS(reply.Status != 0)

	method := "a password"
	if r.config.Username == "" {
		method = "the client certificate"
	}
	switch {
	case reply.Status == 0:
		r.fail("connection", err)
	case err == nil, transport.HasCause(err, transport.Forbidden, transport.Unreadable) && reply.IsEnvelope():
		r.isSignedIn = true
		r.pass("sign-in", "with %s", method)
	case transport.HasCause(err, transport.Forbidden, transport.APIFailure):
		r.warn("sign-in", "the request was refused with HTTP %d, which does not tell whether %s was accepted", reply.Status, method)
	default:
		if transport.HasCause(err, transport.Unreadable) {
			r.dialect.unrecognized("the reply to the first request", r.site.shapeOf(reply))
		}
		r.fail("sign-in", err)
	}
	return !r.hasFailed()
}

func (r *run) showTLS(isConnected bool) {
	state := r.traffic.lastHandshake()
	switch {
	case state == nil && isConnected:
		r.pass("TLS", "none: plain HTTP, which is for loopback only")
	case state == nil:
	case r.config.TLS.VerifyConnection == nil:
		r.warn("TLS", "%s, but insecure_skip_verify is set, so anyone on the way can pose as the server. Set ca_certificate_file instead.", tls.VersionName(state.Version))
	case isConnected:
		r.pass("TLS", "%s", tls.VersionName(state.Version))
	}
	if state != nil {
		server := state.PeerCertificates[0]
		r.showCertificate("server certificate", server, isConnected,
			fmt.Sprintf("for %s\nissued by %s\n", printable(strings.Join(transport.NamesOf(server), ", ")), printable(server.Issuer.String())))
	}
	if r.config.Identity != nil {
		// The certificate's subject is a username, so it is not shown.
		r.showCertificate("client certificate", r.config.Identity.Leaf, isConnected, "")
	}
}

// showCertificate marks a certificate as ok only after a successful connection, because only that proves it.
func (r *run) showCertificate(step string, certificate *x509.Certificate, isConnected bool, about string) {
	left := time.Until(certificate.NotAfter)
	days := access.Count(int(left.Abs()/(24*time.Hour)), "day")
	switch {
	case left < 0:
		r.warn(step, "%sexpired %s ago; have it renewed", about, days)
	case left < renewalNotice:
		r.warn(step, "%s%s left; have it renewed", about, days)
	case isConnected:
		r.pass(step, "%s%s left", about, days)
	default:
		r.step(noted, step, "", about+days+" left")
	}
}

func printable(text string) string { return strings.Trim(strconv.QuoteToGraphic(text), `"`) }
