package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/transport"
)

// route is a path below /api. It is also the key of the permission that guards that path.
type route string

var operationOfMethod = map[string]access.Operation{
	http.MethodGet:    access.Read,
	http.MethodPost:   access.Create,
	http.MethodPut:    access.Update,
	http.MethodDelete: access.Delete,
}

// request is one call to the API.
type request struct {
	method string
	route  route
	// id is zero for a request to the whole collection.
	id    access.ID
	query url.Values
	body  []byte
	// mayBeUnsupported marks a request that a healthy server may refuse, such as a sorted list.
	// Its refusal is final, and is not retried as a breakdown.
	mayBeUnsupported bool
	// isOptionalRoute marks a request for a list that some servers do not have.
	isOptionalRoute bool
}

func (r request) toHTTP() transport.Request {
	path := "/api/" + string(r.route)
	if r.id != 0 {
		path += "/" + r.id.String()
	}
	return transport.Request{
		Method:         r.method,
		Path:           path,
		Query:          r.query,
		Body:           r.body,
		PermissionHint: fmt.Sprintf("needs %s on %s. Grant that to the role of the account's user group.", operationOfMethod[r.method], r.route),
	}
}

// do sends a request once and decodes the reply. Every failure is an *Error.
func do[T Record](ctx context.Context, c *Client, r request) (page[T], transport.Reply, error) {
	reply, failure := c.exchange(ctx, r)
	if failure != nil {
		return page[T]{}, reply, c.newError(r, failure, classify(r, failure))
	}
	result, failure := decodeReply[T](c.transport, reply)
	if failure != nil {
		return page[T]{}, reply, c.newError(r, failure, classify(r, failure))
	}
	return result, reply, nil
}

// doWithRetry is like do, for a request that is safe to repeat.
func doWithRetry[T Record](ctx context.Context, c *Client, r request) (page[T], transport.Reply, error) {
	for retries := 0; ; retries++ {
		result, reply, err := do[T](ctx, c, r)
		if !c.WaitForRetry(ctx, retries, err) {
			return result, reply, err
		}
	}
}

func (c *Client) exchange(ctx context.Context, r request) (transport.Reply, *transport.Error) {
	done := c.Pacer.Track()
	defer done()
	return c.transport.Exchange(ctx, r.toHTTP())
}

func (c *Client) newError(r request, failure *transport.Error, class ErrorClass) error {
	return &Error{RequestError: c.transport.AddAdvice(r.toHTTP(), failure), Class: class, route: r.route}
}

func (c *Client) malformedError(r request, reason string) error {
	return c.newError(r, transport.MalformedError(reason), Unclear)
}

// WaitForRetry decides whether a failed request should be repeated and, if so, waits before it
// returns true. The argument retries is the number of retries so far.
func (c *Client) WaitForRetry(ctx context.Context, retries int, err error) bool {
	failure, isRequestError := errors.AsType[*Error](err)
	if !isRequestError || failure.Class != Transient && failure.Class != NotSent {
		return false
	}
	if retries >= c.MaxRetries() {
		c.transport.RecordExhaustedRetries(failure.RequestError, func() bool { return c.isServerDown(ctx, failure.route) })
		return false
	}
	c.Pacer.Backoff(ctx, retries, failure.RetryAfter)
	return true
}

// isServerDown tries another route than the failing one, to tell an outage from a fault of one route.
func (c *Client) isServerDown(ctx context.Context, failing route) bool {
	other := permissionListing
	if failing == other.route {
		other = roleListing
	}
	reply, failure := c.exchange(ctx, other.request(window{limit: 1}))
	return reply.IsBusy() || failure != nil && failure.IsOutage()
}
