package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"terraform-provider-unifiedassurance/internal/transport"
)

// route is a path below /api. It is also the key of the permission that guards it.
type route string

var operationOfMethod = map[string]string{http.MethodGet: "read", http.MethodPost: "create", http.MethodPut: "update", http.MethodDelete: "delete"}

// request is one call to the API.
type request struct {
	method string
	route  route
	id     ID // zero for the collection
	query  url.Values
	body   []byte
	// isTrial means that a server may refuse it for what it asks, as some do a sort.
	isTrial bool
}

func (r request) exchange() transport.Request {
	path := "/api/" + string(r.route)
	if r.id != 0 {
		path += "/" + r.id.String()
	}
	return transport.Request{
		Method: r.method, Path: path, Query: r.query, Body: r.body,
		Needs: fmt.Sprintf("needs %s on %s. Grant that to the role of the account's user group.", operationOfMethod[r.method], r.route),
	}
}

// send makes a request once, and opens the reply. Every failure is an *Error.
func send[T Record](ctx context.Context, c *transport.Client, r request) (result page[T], _ transport.Reply, _ error) {
	reply, failure := c.Exchange(ctx, r.exchange())
	if failure == nil {
		result, failure = openReply[T](c, reply)
	}
	if failure != nil {
		return page[T]{}, reply, r.failed(c, failure, meaningOf(r, failure))
	}
	return result, reply, nil
}

// ask is send for a request that is safe to repeat.
func ask[T Record](ctx context.Context, c *transport.Client, r request) (page[T], transport.Reply, error) {
	for retry := 0; ; retry++ {
		result, reply, err := send[T](ctx, c, r)
		if !Again(ctx, c, retry, err) {
			return result, reply, err
		}
	}
}

func (r request) failed(c *transport.Client, failure *transport.Error, meaning Meaning) error {
	return &Error{Cause: c.Explain(r.exchange(), failure), Meaning: meaning, route: r.route}
}

func (r request) malformed(c *transport.Client, why string) error {
	return r.failed(c, transport.Malformed(why), Unclear)
}

// Again waits for the next try after a failure that may pass, and is false if there is to be none. Retries count from zero.
func Again(ctx context.Context, c *transport.Client, retry int, err error) bool {
	failure, ok := errors.AsType[*Error](err)
	switch {
	case !ok || failure.Meaning != Passing && failure.Meaning != Unsent:
		return false
	case retry >= c.MaxRetries():
		c.GaveUp(failure.Cause, func() bool { return isDown(ctx, c, failure.route) })
		return false
	}
	c.Pause(ctx, retry, failure.Cause)
	return true
}

// isDown asks once for a little of another route than the one that fails.
func isDown(ctx context.Context, c *transport.Client, failing route) bool {
	other := permissionListing
	if failing == other.route {
		other = roleListing
	}
	reply, failure := c.Exchange(ctx, other.request(window{limit: 1}).exchange())
	return reply.IsBusy() || failure != nil && failure.IsOutage()
}
