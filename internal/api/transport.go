package api

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/net/http/httpproxy"
	"golang.org/x/sync/semaphore"
)

const maxReplyBytes = 64 << 20

var errTooLarge = errors.New("reply too large")

// Attempt describes one trip to the server. It holds nothing secret.
type Attempt struct {
	Method, Path string
	Status       int // zero if no reply came
	Duration     time.Duration
}

// transport makes one attempt: it takes a slot, sets the deadline and reads the
// whole body, so that a reply cut short fails where it can still be retried.
type transport struct {
	next    http.RoundTripper
	slots   *semaphore.Weighted
	timeout time.Duration
	observe func(context.Context, Attempt)
	text    cleaner
}

func newTransport(config Config, text cleaner) *transport {
	proxyFor := httpproxy.FromEnvironment().ProxyFunc()
	return &transport{
		next: &http.Transport{
			Proxy:               func(req *http.Request) (*url.URL, error) { return proxyFor(req.URL) },
			TLSClientConfig:     config.TLS,
			MaxIdleConnsPerHost: config.MaxConcurrent,
			MaxConnsPerHost:     config.MaxConcurrent,
			IdleConnTimeout:     90 * time.Second,
			// A dial outlives the request that began it, so it needs limits of its own.
			DialContext:         (&net.Dialer{Timeout: config.Timeout}).DialContext,
			TLSHandshakeTimeout: config.Timeout,
		},
		slots:   semaphore.NewWeighted(int64(config.MaxConcurrent)),
		timeout: config.Timeout,
		observe: config.Observe,
		text:    text,
	}
}

func (t *transport) RoundTrip(req *http.Request) (*http.Response, error) {
	var connected atomic.Bool
	response, err := t.attempt(req, &httptrace.ClientTrace{
		GotConn: func(httptrace.GotConnInfo) { connected.Store(true) },
	})
	if err != nil {
		failure := transportFailure(req.Context(), err, t.text)
		failure.Unsent = !connected.Load()
		return nil, failure
	}
	return response, nil
}

func (t *transport) attempt(req *http.Request, trace *httptrace.ClientTrace) (*http.Response, error) {
	if err := t.slots.Acquire(req.Context(), 1); err != nil {
		return nil, err
	}
	defer t.slots.Release(1)

	seen := Attempt{Method: req.Method, Path: req.URL.Path}
	if t.observe != nil {
		defer func(start time.Time) {
			seen.Duration = time.Since(start)
			t.observe(req.Context(), seen)
		}(time.Now())
	}

	ctx, cancel := context.WithTimeout(httptrace.WithClientTrace(req.Context(), trace), t.timeout)
	defer cancel()
	response, err := t.next.RoundTrip(req.WithContext(ctx))
	if err != nil {
		return nil, err
	}
	seen.Status = response.StatusCode
	return response, bufferBody(response)
}

type bufferedBody struct{ *bytes.Buffer }

func (bufferedBody) Close() error { return nil }

func bufferBody(response *http.Response) error {
	defer response.Body.Close()
	if response.ContentLength > maxReplyBytes {
		return errTooLarge
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReplyBytes+1))
	if err != nil {
		return err
	}
	if len(body) > maxReplyBytes {
		return errTooLarge
	}
	response.Body = bufferedBody{bytes.NewBuffer(body)}
	return nil
}

// transportFailure classifies an error that came in place of a reply.
func transportFailure(ctx context.Context, err error, text cleaner) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	failure := &Error{Kind: transportKind(ctx, err)}
	if failure.Kind != TooLarge && failure.Kind != Interrupted && failure.Kind != TimedOut {
		failure.Message = text.clean(err.Error())
	}
	return failure
}

func transportKind(ctx context.Context, err error) Kind {
	if ctx.Err() != nil {
		return Interrupted
	}
	if errors.Is(err, errTooLarge) {
		return TooLarge
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return Untrusted
	}
	if header, ok := errors.AsType[tls.RecordHeaderError](err); ok && string(header.RecordHeader[:]) == "HTTP/" {
		return NotTLS
	}
	if lookup, ok := errors.AsType[*net.DNSError](err); ok && lookup.IsNotFound {
		return Unreachable
	}
	// crypto/tls does not export the alerts it receives, so only their text tells them apart.
	if alert, ok := errors.AsType[*net.OpError](err); ok && alert.Op == "remote error" && strings.Contains(alert.Err.Error(), "certificate") {
		return CertificateRejected
	}
	if network, ok := errors.AsType[net.Error](err); ok && network.Timeout() {
		return TimedOut
	}
	return Disconnected
}
