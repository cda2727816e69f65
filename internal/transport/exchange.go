package transport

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
	"sync/atomic"
	"time"
)

const maxReplyBytes = 64 << 20

var errTooLarge = errors.New("reply too large")

// Attempt describes one trip to the server. It holds nothing secret.
type Attempt struct {
	Method, Path string
	Status       int // zero if no reply came
	Duration     time.Duration
	// TLS is nil unless a reply came over TLS.
	TLS *tls.ConnectionState
}

// Request is one HTTP request.
type Request struct {
	// Path is below the endpoint.
	Method, Path string
	Query        url.Values
	Body         []byte
	// Needs completes "The account ...", as the advice after a 403.
	Needs string
}

// Exchange makes one attempt, and fails only if no whole reply comes. It follows no
// redirect, which would turn a write into a GET, or send credentials elsewhere.
func (c *Client) Exchange(ctx context.Context, r Request) (Reply, *Error) {
	defer c.activity.begin()()
	var connected atomic.Bool
	reply, err := c.attempt(onConnection(ctx, func() { connected.Store(true) }), r)
	if err != nil {
		failure := transportFailure(ctx, err, c.text)
		failure.Unsent = !connected.Load()
		return Reply{}, failure
	}
	return reply, nil
}

// onConnection calls back whenever a request of this context has got a connection.
func onConnection(ctx context.Context, connected func()) context.Context {
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected() }})
}

// attempt takes a slot, passes the gate, sets the deadline and reads the whole body.
func (c *Client) attempt(ctx context.Context, r Request) (reply Reply, err error) {
	target := c.config.Endpoint.String() + r.Path
	if len(r.Query) > 0 {
		target += "?" + r.Query.Encode()
	}
	req, err := http.NewRequestWithContext(ctx, r.Method, target, bytes.NewReader(r.Body))
	if err != nil {
		return reply, &Error{Kind: Unreachable, Words: Words{Message: c.Clean(err.Error())}}
	}
	c.setHeaders(req)
	if err := c.slots.Acquire(ctx, 1); err != nil {
		return reply, err
	}
	defer c.slots.Release(1)
	leave, err := c.gate.enter(ctx)
	if err != nil {
		return reply, err
	}

	limited, cancel := context.WithTimeout(ctx, c.config.Timeout)
	defer cancel()
	start := time.Now()
	response, err := c.connections.send(req.WithContext(limited), r.Body)
	seen := Attempt{Method: req.Method, Path: req.URL.Path, Duration: time.Since(start)}
	if err == nil {
		defer response.Body.Close()
		reply, seen.Status, seen.TLS = replyOf(response), response.StatusCode, response.TLS
	}
	leave(seen.Status, err != nil && transportKind(ctx, err) == TimedOut)
	if c.config.Observe != nil {
		c.config.Observe(ctx, seen)
	}
	return reply, err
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
	// The cause of a context's end may be another request's failure, which is not this one's to complete.
	if known, ok := errors.AsType[*Error](err); ok && !errors.Is(err, context.Cause(ctx)) {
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
	if _, ok := errors.AsType[*NameError](err); ok {
		return WrongName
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
	if network, ok := errors.AsType[net.Error](err); ok && network.Timeout() {
		return TimedOut
	}
	return Disconnected
}
