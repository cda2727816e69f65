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
	// While it renegotiates TLS, Apache buffers at most 128 KiB of a request's body, and a site can
	// lower that. A body above this size is therefore held back with "Expect: 100-continue".
	largeBodyBytes = 64 << 10
	// continueWait is how long a gateway that ignores the Expect header delays a large write.
	continueWait = 3 * time.Second

	// These phrases are on Apache's own 403 pages.
	apacheForbiddenText       = "have permission to access this resource"
	apacheLateCertificateText = "Post-Handshake Authentication"
)

// connections sends each request in a way that the web server can accept.
//
// If only some paths need a client certificate, Apache asks for it after the handshake. Go cannot
// answer that under TLS 1.3 and gets a 403, so the run continues with TLS 1.2 and renegotiation.
type connections struct {
	config                 Config
	defaultPool, tls12Pool *http.Transport

	useTLS12           atomic.Bool
	probeRenegotiation sync.Once
	// These record that the server needs, or refuses, "Expect: 100-continue".
	alwaysExpectContinue, neverExpectContinue atomic.Bool

	// certificateRequests counts how often the server has asked for a client certificate.
	certificateRequests atomic.Int64
	// certificateAccepted means that the server answered a request after it asked for a
	// certificate. From then on, a vague TLS alert is not about the certificate.
	certificateAccepted atomic.Bool
}

func newConnections(config Config) *connections {
	c := &connections{config: config}
	c.defaultPool = c.newPool(0)
	c.tls12Pool = c.newPool(tls.VersionTLS12)
	return c
}

// Proxy returns the proxy that the environment names for the endpoint, or nil.
func (c Config) Proxy() (*url.URL, error) {
	return httpproxy.FromEnvironment().ProxyFunc()(c.Endpoint)
}

func (c *connections) newPool(maxVersion uint16) *http.Transport {
	tlsConfig := cmp.Or(c.config.TLS, &tls.Config{}).Clone()
	tlsConfig.MinVersion = tls.VersionTLS12
	tlsConfig.MaxVersion = maxVersion
	tlsConfig.ServerName = c.config.ServerName
	tlsConfig.Renegotiation = tls.RenegotiateFreelyAsClient
	// By default, Go withholds a certificate whose CA the server does not name. Always offering it
	// makes the server reject a wrong certificate with an alert that we can explain.
	tlsConfig.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		c.certificateRequests.Add(1)
		return cmp.Or(c.config.Identity, &tls.Certificate{}), nil
	}

	// A dial can outlive the request that started it, so it needs a timeout of its own.
	dialer := &net.Dialer{Timeout: c.config.Timeout}
	proxy, proxyErr := c.config.Proxy()
	pool := &http.Transport{
		Proxy:                 func(*http.Request) (*url.URL, error) { return proxy, proxyErr },
		DialContext:           dialer.DialContext,
		TLSClientConfig:       tlsConfig,
		TLSHandshakeTimeout:   c.config.Timeout,
		ExpectContinueTimeout: min(continueWait, c.config.Timeout/2),
		MaxIdleConnsPerHost:   c.config.MaxConcurrent,
		MaxConnsPerHost:       c.config.MaxConcurrent,
		IdleConnTimeout:       90 * time.Second,
	}

	if proxy != nil && proxy.Scheme == "https" {
		// The connection to the proxy must be verified under the proxy's name, not the server's.
		proxyTLS := &tls.Config{
			RootCAs:              tlsConfig.RootCAs,
			InsecureSkipVerify:   tlsConfig.InsecureSkipVerify && tlsConfig.VerifyConnection == nil,
			GetClientCertificate: tlsConfig.GetClientCertificate,
		}
		proxyDialer := &tls.Dialer{NetDialer: dialer, Config: proxyTLS}
		pool.DialTLSContext = proxyDialer.DialContext
	}
	return pool
}

// send returns a response whose body is buffered. It repeats a request only if the web server
// turned it away before the API saw it, and only after changing how it is sent.
func (c *connections) send(req *http.Request, body []byte) (*http.Response, error) {
	for {
		pool := c.defaultPool
		if c.useTLS12.Load() {
			pool = c.tls12Pool
		}
		canExpectContinue := req.URL.Scheme == "https" && len(body) > 0 && !c.neverExpectContinue.Load()
		// Holding the body back costs a round trip, so small bodies go at once unless that has failed.
		expectContinue := canExpectContinue && (len(body) > largeBodyBytes || c.alwaysExpectContinue.Load())
		requestsBefore := c.certificateRequests.Load()

		response, err := roundTrip(pool, req, body, expectContinue)
		switch {
		case err != nil:
			wasJustAsked := c.certificateRequests.Load() > requestsBefore && !c.certificateAccepted.Load()
			return nil, c.explainTLSAlert(err, pool, wasJustAsked)
		case pool == c.defaultPool && c.isLateCertificateRequest(req, response):
			c.useTLS12.Store(true)
		case response.StatusCode == http.StatusRequestEntityTooLarge && canExpectContinue && !expectContinue:
			c.alwaysExpectContinue.Store(true)
		case response.StatusCode == http.StatusExpectationFailed && expectContinue:
			c.neverExpectContinue.Store(true)
		default:
			c.certificateAccepted.CompareAndSwap(false, c.certificateRequests.Load() > 0)
			return response, nil
		}
	}
}

func roundTrip(pool *http.Transport, req *http.Request, body []byte, expectContinue bool) (*http.Response, error) {
	req = req.Clone(req.Context())
	req.Body = http.NoBody
	req.GetBody = nil
	req.ContentLength = int64(len(body))
	if len(body) > 0 {
		req.Body = io.NopCloser(bytes.NewReader(body))
		req.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(body)), nil }
	}
	if expectContinue {
		req.Header.Set("Expect", "100-continue")
	}

	response, err := pool.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	return response, bufferBody(response)
}

// isLateCertificateRequest tells the 403 that follows an unanswered certificate request from a real 403.
func (c *connections) isLateCertificateRequest(req *http.Request, response *http.Response) bool {
	if response.StatusCode != http.StatusForbidden || response.TLS == nil || response.TLS.Version < tls.VersionTLS13 {
		return false
	}
	page := replyOf(response).Body
	switch {
	case json.Valid(page):
		return false
	case bytes.Contains(page, []byte(apacheLateCertificateText)):
		return true
	case bytes.Contains(page, []byte(apacheForbiddenText)):
		return false
	}

	// A site's custom error page gives no reason, so try whether the server renegotiates under TLS 1.2.
	c.probeRenegotiation.Do(func() {
		c.useTLS12.CompareAndSwap(false, c.renegotiates(req))
	})
	return c.useTLS12.Load()
}

// renegotiates reports whether the server asks for a certificate after a TLS 1.2 handshake.
// The probe sends no credentials, so it cannot count as a failed login.
func (c *connections) renegotiates(req *http.Request) bool {
	var handshakeDone, askedLate atomic.Bool
	pool := c.newPool(tls.VersionTLS12)
	defer pool.CloseIdleConnections()
	pool.TLSClientConfig.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		if handshakeDone.Load() {
			askedLate.Store(true)
			return nil, context.Canceled
		}
		return &tls.Certificate{}, nil
	}

	probe := req.Clone(onConnection(req.Context(), func() { handshakeDone.Store(true) }))
	probe.Method = http.MethodGet
	probe.Header = http.Header{"User-Agent": {c.config.UserAgent}}
	response, err := roundTrip(pool, probe, nil, false)
	if err == nil {
		_ = response.Body.Close()
	}
	return askedLate.Load()
}

// explainTLSAlert finds the cause of a TLS alert from the server, and returns other errors unchanged.
// Package crypto/tls does not export the alerts that it receives, so only their text tells them apart.
func (c *connections) explainTLSAlert(err error, pool *http.Transport, wasJustAsked bool) error {
	alert, isNetworkError := errors.AsType[*net.OpError](err)
	if !isNetworkError || alert.Op != "remote error" {
		return err
	}

	text := alert.Err.Error()
	message := ServerMessage{Message: text}
	hasCertificate := c.config.Identity != nil
	isHandshakeFailure := strings.Contains(text, "handshake failure")
	isVague := isHandshakeFailure || hasCertificate && strings.Contains(text, "internal error")
	isAboutCertificate := strings.Contains(text, "certificate") || wasJustAsked && isVague
	refusesTLS12 := pool == c.tls12Pool && (isHandshakeFailure || strings.Contains(text, "protocol version"))

	switch {
	case isAboutCertificate && !hasCertificate:
		return &Error{Cause: CertificateMissing, ServerMessage: message}
	case isAboutCertificate:
		return &Error{Cause: CertificateRejected, ServerMessage: message}
	case refusesTLS12 && !c.certificateAccepted.Load():
		return &Error{Cause: CertificateAskedLate, ServerMessage: message}
	}
	return err
}
