package transport

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// maxRereads waits from five to ten seconds in all, at the default pace.
const maxRereads = 5

const (
	longestRunWait = 2 * time.Minute
	runPoll        = 10 * time.Millisecond
)

// activity tracks whether the run is doing anything with the server.
type activity struct {
	mu       sync.Mutex
	underWay int
	lastEnd  time.Time
	pauses   atomic.Int64
}

func (a *activity) begin() (end func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.underWay++
	return func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.underWay--
		a.lastEnd = time.Now()
	}
}

// IsIdle reports whether no request has been under way, or waiting to be repeated, for ten first retry waits.
func (c *Client) IsIdle() bool {
	c.activity.mu.Lock()
	defer c.activity.mu.Unlock()
	return c.activity.underWay == 0 && time.Since(c.activity.lastEnd) > 10*c.config.FirstRetryWait
}

// MaxRetries is how often a caller may try again.
func (c *Client) MaxRetries() int { return c.config.MaxRetries }

// MaxConcurrent is how many requests can be under way at once.
func (c *Client) MaxConcurrent() int { return c.config.MaxConcurrent }

// Pause waits before a retry, counted from zero, or until the context ends.
func (c *Client) Pause(ctx context.Context, retry int, after *Error) {
	defer c.activity.begin()()
	defer c.activity.pauses.Add(1)
	select {
	case <-time.After(c.backoff(retry, after.retryAfter)):
	case <-ctx.Done():
	}
}

// AwaitLag pauses before a reread, counted from zero, of something that may lag
// behind a write. It is false once there have been enough.
func (c *Client) AwaitLag(ctx context.Context, reread int) bool {
	if reread >= maxRereads {
		return false
	}
	c.Pause(ctx, reread, &Error{})
	return ctx.Err() == nil
}

// Pauses counts those that have ended, so that a caller can tell whether a read has aged.
func (c *Client) Pauses() int64 { return c.activity.pauses.Load() }

// AwaitRun gives other resources time to do what isDone asks for. Terraform does not say
// what is coming, so the wait lasts for as long as the run is busy with the server.
func (c *Client) AwaitRun(ctx context.Context, isDone func() bool) {
	ctx, cancel := context.WithTimeout(ctx, longestRunWait)
	defer cancel()
	c.activity.begin()()
	for ctx.Err() == nil && !isDone() && !c.IsIdle() {
		time.Sleep(runPoll)
	}
}

// WithGrace outlives the parent's end for a while, so that work under way can finish.
func WithGrace(parent context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() { time.AfterFunc(grace, cancel) })
	return ctx, func() { stop(); cancel() }
}
