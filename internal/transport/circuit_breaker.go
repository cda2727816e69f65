package transport

import (
	"context"
	"net/http"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

// suspectOutageAfter is how many requests in a row must use up their retries before the provider
// suspects the whole server, rather than the records that those requests were about.
const suspectOutageAfter = 3

// circuitBreaker makes a run fail once instead of once for each resource.
//
// The server counts failed logins, so requests go one at a time until one has been accepted.
// After a 401, or once the server is known to be down, the breaker trips and no request is sent.
type circuitBreaker struct {
	firstLogin *semaphore.Weighted
	isLoggedIn atomic.Bool
	// trippedBy is the failure that every further request gets. It is nil while requests may pass.
	trippedBy atomic.Pointer[Error]

	exhaustedInARow atomic.Int32
	outageCheck     sync.Mutex
}

func newCircuitBreaker() *circuitBreaker {
	return &circuitBreaker{firstLogin: semaphore.NewWeighted(1)}
}

// enter waits until a request may be sent. The caller must call leave once it has recorded the result.
func (b *circuitBreaker) enter(ctx context.Context) (leave func(), err error) {
	leave = func() {}
	if !b.isLoggedIn.Load() {
		if err := b.firstLogin.Acquire(ctx, 1); err != nil {
			return nil, err
		}
		leave = sync.OnceFunc(func() { b.firstLogin.Release(1) })
		if b.isLoggedIn.Load() {
			// Another request logged in while this one waited, so the rest need not queue behind it.
			leave()
		}
	}

	cause := b.trippedBy.Load()
	if cause != nil {
		leave()
		failure := *cause
		failure.ShortCircuited = true
		failure.NotSent = true
		return nil, &failure
	}
	return leave, nil
}

// record notes the result of a request. The status is zero if no reply came.
func (b *circuitBreaker) record(status int, timedOut bool) {
	switch {
	case status == http.StatusUnauthorized:
		b.trippedBy.CompareAndSwap(nil, &Error{Cause: Unauthorized, Status: status})
	case status != 0 && !isBusy(status):
		b.isLoggedIn.Store(true)
		b.exhaustedInARow.Store(0)
	case timedOut:
		// A timeout proves nothing about the login, but timeouts one after another would take hours.
		b.isLoggedIn.Store(true)
	}
}

// RecordExhaustedRetries notes that a request has used up its retries. After several such requests
// in a row, it calls isServerDown and, if that returns true, fails all further requests at once.
func (c *Client) RecordExhaustedRetries(failure *Error, isServerDown func() bool) {
	b := c.breaker
	if !failure.IsOutage() || b.exhaustedInARow.Add(1) < suspectOutageAfter {
		return
	}

	b.outageCheck.Lock()
	defer b.outageCheck.Unlock()
	if b.trippedBy.Load() == nil && b.exhaustedInARow.Load() >= suspectOutageAfter && isServerDown() {
		b.trippedBy.CompareAndSwap(nil, &Error{Cause: failure.Cause, Status: failure.Status, ServerMessage: failure.ServerMessage})
	}
}
