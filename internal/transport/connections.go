package transport

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/net/http/httpproxy"
)

const (
	// Apache holds 128 KiB of a body while it renegotiates, unless a site lowers that.
	largeBodyBytes = 64 << 10
	// A gateway that never answers Expect delays a large write by this much.
	continueWait = 3 * time.Second

	// The words of Apache's own 403 page.
	stockRefusal = "have permission to access this resource"
	lateRequest  = "Post-Handshake Authentication"
)

// connections sends a request in the way that the web server can take it.
//
// Apache asks for a client certificate late if only some paths need one. Under TLS 1.3
// Go cannot answer that and gets a 403, so the run goes on with TLS 1.2 and renegotiation.
type connections struct {
	config         Config
	usual, tls12   *http.Transport
	useTLS12       atomic.Bool
	probeLateness  sync.Once
	alwaysAnnounce atomic.Bool
	neverAnnounce  atomic.Bool
	// certificateRequests counts how often the server has asked for a client certificate.
	certificateRequests atomic.Int64
	// admitted means that the server has answered after asking, so a vague alert is not about the certificate.
	admitted atomic.Bool
}

func newConnections(config Config) *connections {
	c := &connections{config: config}
	c.usual, c.tls12 = c.newPool(0), c.newPool(tls.VersionTLS12)
	return c
}

// Proxy is the one that the environment names for the endpoint, or nil.
func (c Config) Proxy() (*url.URL, error) {
	return httpproxy.FromEnvironment().ProxyFunc()(c.Endpoint)
}

func (c *connections) newPool(maxVersion uint16) *http.Transport {
	secure := cmp.Or(c.config.TLS, &tls.Config{}).Clone()
	secure.MinVersion, secure.MaxVersion, secure.ServerName = tls.VersionTLS12, maxVersion, c.config.ServerName
	secure.Renegotiation = tls.RenegotiateFreelyAsClient
	// Offered whichever CAs the server names, so that a wrong certificate is rejected aloud.
	secure.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		c.certificateRequests.Add(1)
		return cmp.Or(c.config.Identity, &tls.Certificate{}), nil
	}
	// A dial outlives the request that began it, so it needs limits of its own.
	dialer := &net.Dialer{Timeout: c.config.Timeout}
	proxy, proxyErr := c.config.Proxy()
	pool := &http.Transport{
		Proxy:                 func(*http.Request) (*url.URL, error) { return proxy, proxyErr },
		DialContext:           dialer.DialContext,
		TLSClientConfig:       secure,
		TLSHandshakeTimeout:   c.config.Timeout,
		ExpectContinueTimeout: min(continueWait, c.config.Timeout/2),
		MaxIdleConnsPerHost:   c.config.MaxConcurrent,
		MaxConnsPerHost:       c.config.MaxConcurrent,
		IdleConnTimeout:       90 * time.Second,
	}
	if proxy != nil && proxy.Scheme == "https" {
		// The hop to the proxy is verified under the proxy's name, not the server's.
		toProxy := &tls.Config{
			RootCAs: secure.RootCAs, InsecureSkipVerify: secure.InsecureSkipVerify && secure.VerifyConnection == nil,
			GetClientCertificate: secure.GetClientCertificate,
		}
		pool.DialTLSContext = (&tls.Dialer{NetDialer: dialer, Config: toProxy}).DialContext
	}
	return pool
}

// send returns a response with a buffered body. It sends again only what the web server turned away unread.
func (c *connections) send(req *http.Request, body []byte) (*http.Response, error) {
	pool, announce := c.usual, c.announces(req, body)
	if c.useTLS12.Load() {
		pool = c.tls12
	}
	asked := c.certificateRequests.Load()
	response, err := exchange(pool, req, body, announce)
	switch {
	case err != nil:
		return nil, c.blame(err, pool, c.certificateRequests.Load() > asked && !c.admitted.Load())
	case pool == c.usual && c.askedTooLate(req, response):
		c.useTLS12.Store(true)
	case response.StatusCode == http.StatusRequestEntityTooLarge && !announce && req.URL.Scheme == "https" && len(body) > 0 && !c.neverAnnounce.Load():
		c.alwaysAnnounce.Store(true)
	case response.StatusCode == http.StatusExpectationFailed && announce:
		c.neverAnnounce.Store(true)
	default:
		c.admitted.CompareAndSwap(false, c.certificateRequests.Load() > 0)
		return response, nil
	}
	return c.send(req, body)
}

// announces reports whether to hold the body back until the server has renegotiated. That costs a round trip.
func (c *connections) announces(req *http.Request, body []byte) bool {
	return req.URL.Scheme == "https" && !c.neverAnnounce.Load() && (len(body) > largeBodyBytes || len(body) > 0 && c.alwaysAnnounce.Load())
}

func exchange(pool *http.Transport, req *http.Request, body []byte, announce bool) (*http.Response, error) {
	req = req.Clone(req.Context())
	req.Body, req.GetBody, req.ContentLength = http.NoBody, nil, int64(len(body))
	if len(body) > 0 {
		req.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(body)), nil }
		req.Body, _ = req.GetBody()
	}
	if announce {
		req.Header.Set("Expect", "100-continue")
	}
	response, err := pool.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	return response, bufferBody(response)
}

// askedTooLate tells the 403 of a late certificate request from a true one.
func (c *connections) askedTooLate(req *http.Request, response *http.Response) bool {
	if response.StatusCode != http.StatusForbidden || response.TLS == nil || response.TLS.Version < tls.VersionTLS13 {
		return false
	}
	page := replyOf(response).Body
	if json.Valid(page) {
		return false
	}
	if isLate := bytes.Contains(page, []byte(lateRequest)); isLate || bytes.Contains(page, []byte(stockRefusal)) {
		return isLate
	}
	// A site's own error page gives no reason, so see whether TLS 1.2 brings a renegotiation.
	c.probeLateness.Do(func() { c.useTLS12.CompareAndSwap(false, c.renegotiates(req)) })
	return c.useTLS12.Load()
}

// renegotiates sends no credentials, and stops at a late request for a certificate.
func (c *connections) renegotiates(req *http.Request) bool {
	var shaken, askedLate atomic.Bool
	pool := c.newPool(tls.VersionTLS12)
	defer pool.CloseIdleConnections()
	pool.TLSClientConfig.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		if askedLate.Store(shaken.Load()); shaken.Load() {
			return nil, context.Canceled
		}
		return &tls.Certificate{}, nil
	}
	probe := req.Clone(onConnection(req.Context(), func() { shaken.Store(true) }))
	probe.Method, probe.Header = http.MethodGet, http.Header{"User-Agent": {c.config.UserAgent}}
	if response, err := exchange(pool, probe, nil, false); err == nil {
		_ = response.Body.Close()
	}
	return askedLate.Load()
}

// blame names the cause of a TLS alert. crypto/tls does not export those that it
// receives, so only their text tells them apart.
func (c *connections) blame(err error, pool *http.Transport, wasAsked bool) error {
	alert, ok := errors.AsType[*net.OpError](err)
	if !ok || alert.Op != "remote error" {
		return err
	}
	text := alert.Err.Error()
	aboutCertificate := strings.Contains(text, "certificate") || wasAsked && (strings.Contains(text, "handshake failure") || strings.Contains(text, "internal error") && c.config.Identity != nil)
	switch {
	case aboutCertificate && c.config.Identity == nil:
		return &Error{Kind: CertificateMissing, Words: Words{Message: text}}
	case aboutCertificate:
		return &Error{Kind: CertificateRejected, Words: Words{Message: text}}
	case pool == c.tls12 && !c.admitted.Load() && (strings.Contains(text, "protocol version") || strings.Contains(text, "handshake failure")):
		return &Error{Kind: CertificateAskedLate, Words: Words{Message: text}}
	}
	return err
}
