package transport

import (
	"context"
	"net/http"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

// suspectAfter is how many requests in a row may use up their retries before the
// server itself is suspected, and not just their records.
const suspectAfter = 3

// gate makes a run fail once, not once for each resource. The server counts failed
// logins, so attempts go one at a time until one has proved the credentials. After
// a 401, or once the server is down, none goes at all.
type gate struct {
	alone  *semaphore.Weighted
	proven atomic.Bool
	closed atomic.Pointer[Error]

	exhausted atomic.Int32
	probing   sync.Mutex
}

func newGate() *gate { return &gate{alone: semaphore.NewWeighted(1)} }

// enter waits for an attempt's turn. The attempt must call leave with its status, zero if no reply came.
func (g *gate) enter(ctx context.Context) (leave func(status int, timedOut bool), err error) {
	release := func() {}
	if !g.proven.Load() {
		if err := g.alone.Acquire(ctx, 1); err != nil {
			return nil, err
		}
		if release = sync.OnceFunc(func() { g.alone.Release(1) }); g.proven.Load() {
			release()
		}
	}
	if cause := g.closed.Load(); cause != nil {
		release()
		spared := *cause
		spared.Spared, spared.Unsent = true, true
		return nil, &spared
	}
	return func(status int, timedOut bool) {
		defer release()
		switch {
		case status == http.StatusUnauthorized:
			g.closed.CompareAndSwap(nil, &Error{Kind: Unauthorized, Status: status})
		case status != 0 && !isBusy(status):
			g.proven.Store(true)
			g.exhausted.Store(0)
		case timedOut:
			g.proven.Store(true) // timeouts one after another would take the run hours
		}
	}, nil
}

// GaveUp notes a request that used up its retries. Of several in a row it asks
// whether isDown, and if so closes the gate with their cause.
func (c *Client) GaveUp(cause *Error, isDown func() bool) {
	g := c.gate
	if !cause.IsOutage() || g.exhausted.Add(1) < suspectAfter {
		return
	}
	g.probing.Lock()
	defer g.probing.Unlock()
	if g.closed.Load() == nil && g.exhausted.Load() >= suspectAfter && isDown() {
		g.closed.CompareAndSwap(nil, &Error{Kind: cause.Kind, Status: cause.Status, Words: cause.Words})
	}
}
