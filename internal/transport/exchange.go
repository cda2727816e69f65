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

// Attempt describes one round trip to the server, for logs. It contains no secret.
type Attempt struct {
	Method, Path string
	// Status is zero if no reply came.
	Status   int
	Duration time.Duration
	// TLS is nil unless a reply came over TLS.
	TLS *tls.ConnectionState
}

// Request is one HTTP request.
type Request struct {
	Method string
	// Path is relative to the endpoint.
	Path  string
	Query url.Values
	Body  []byte
	// PermissionHint completes the sentence "The account ..." in the advice after a 403.
	PermissionHint string
}

// Exchange sends a request once. It fails only if no complete reply comes.
//
// It does not follow redirects, because that would turn a write into a GET, or send the
// credentials to another host.
//
// If the context ends, as it does on Ctrl-C, a write that has a connection still runs to its end or
// to the timeout. The server would carry it out anyway, and only its reply says what it did.
func (c *Client) Exchange(ctx context.Context, request Request) (Reply, *Error) {
	var connected atomic.Bool
	reply, err := c.attempt(ctx, request, &connected)
	if err != nil {
		failure := c.connectionError(ctx, err)
		failure.NotSent = !connected.Load()
		return Reply{}, failure
	}
	return reply, nil
}

// onConnection returns a context that calls connected whenever a request gets a connection.
func onConnection(ctx context.Context, connected func()) context.Context {
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		GotConn: func(httptrace.GotConnInfo) { connected() },
	})
}

func (c *Client) attempt(ctx context.Context, request Request, connected *atomic.Bool) (Reply, error) {
	req, err := c.newHTTPRequest(ctx, request)
	if err != nil {
		return Reply{}, err
	}

	if err := c.slots.Acquire(ctx, 1); err != nil {
		return Reply{}, err
	}
	defer c.slots.Release(1)

	leave, err := c.breaker.enter(ctx)
	if err != nil {
		return Reply{}, err
	}
	defer leave()

	// The timeout starts only now, so that waiting for a slot does not count against it.
	sendCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), c.config.Timeout)
	defer cancel()
	ignoreInterrupts := context.AfterFunc(ctx, cancel)
	defer ignoreInterrupts()
	sendCtx = onConnection(sendCtx, func() {
		connected.Store(true)
		if request.Method != http.MethodGet {
			ignoreInterrupts()
		}
	})

	start := time.Now()
	response, err := c.connections.send(req.WithContext(sendCtx), request.Body)

	var reply Reply
	attempt := Attempt{Method: req.Method, Path: req.URL.Path, Duration: time.Since(start)}
	if err == nil {
		defer response.Body.Close()
		reply = replyOf(response)
		attempt.Status = response.StatusCode
		attempt.TLS = response.TLS
	}
	c.breaker.record(attempt.Status, err != nil && causeOf(ctx, err) == TimedOut)
	if c.config.Observe != nil {
		c.config.Observe(ctx, attempt)
	}
	return reply, err
}

func (c *Client) newHTTPRequest(ctx context.Context, request Request) (*http.Request, error) {
	target := c.config.Endpoint.String() + request.Path
	if len(request.Query) > 0 {
		target += "?" + request.Query.Encode()
	}
	req, err := http.NewRequestWithContext(ctx, request.Method, target, bytes.NewReader(request.Body))
	if err != nil {
		return nil, &Error{Cause: Unreachable, ServerMessage: ServerMessage{Message: c.Sanitize(err.Error())}}
	}
	c.setHeaders(req)
	return req, nil
}

// bufferedBody is a response body that has been read to its end.
type bufferedBody struct{ *bytes.Buffer }

func (bufferedBody) Close() error { return nil }

// bufferBody reads the whole body, so that a connection that breaks halfway fails the exchange.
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

// connectionError converts an error that came instead of a reply.
func (c *Client) connectionError(ctx context.Context, err error) *Error {
	// When one request's failure cancels the context, net/http returns that failure to the other
	// requests. They must not fill it in with their own method and path.
	existing, isRequestError := errors.AsType[*Error](err)
	if isRequestError && !errors.Is(err, context.Cause(ctx)) {
		return existing
	}

	failure := &Error{Cause: causeOf(ctx, err)}
	if failure.Cause != TooLarge && failure.Cause != Interrupted && failure.Cause != TimedOut {
		failure.Message = c.Sanitize(err.Error())
	}
	return failure
}

func causeOf(ctx context.Context, err error) Cause {
	var (
		nameErr    *NameError
		verifyErr  *tls.CertificateVerificationError
		headerErr  tls.RecordHeaderError
		dnsErr     *net.DNSError
		networkErr net.Error
	)
	switch {
	case ctx.Err() != nil:
		return Interrupted
	case errors.Is(err, errTooLarge):
		return TooLarge
	case errors.As(err, &nameErr):
		return WrongName
	case errors.As(err, &verifyErr):
		return Untrusted
	case errors.As(err, &headerErr) && string(headerErr.RecordHeader[:]) == "HTTP/":
		return NotTLS
	case errors.As(err, &dnsErr) && dnsErr.IsNotFound:
		return Unreachable
	case errors.As(err, &networkErr) && networkErr.Timeout():
		return TimedOut
	default:
		return Disconnected
	}
}
