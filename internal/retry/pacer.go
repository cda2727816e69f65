// Package retry decides how long to wait: before a failed request is repeated, before a record is
// read again from a server that may lag, and for other resources of the same run.
//
// The package knows nothing about HTTP and imports no other package of this project.
package retry

import (
	"context"
	"iter"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"
)

const (
	longestBackoff = 15 * time.Second

	// maxRereads adds up to between five and ten seconds with the default first wait.
	maxRereads = 5

	longestWaitForOthers = 2 * time.Minute
	pollInterval         = 10 * time.Millisecond
	// idleAfterWaits is the silence after which a run counts as idle, as a multiple of the first wait.
	idleAfterWaits = 10
)

// FirstWaitSetting is the longest wait before the first retry, which doubles with every retry.
// It is text so that the tests can shorten it in the binary that they build, with the linker's -X flag.
var FirstWaitSetting = "300ms"

// DefaultFirstWait returns FirstWaitSetting as a duration.
func DefaultFirstWait() time.Duration {
	wait, _ := time.ParseDuration(FirstWaitSetting) // No user can set the text.
	return wait
}

// Pacer does the waiting for one plan or apply. It is safe for concurrent use.
type Pacer struct {
	firstWait time.Duration
	waitCount atomic.Int64

	mu           sync.Mutex
	activeCount  int
	lastActivity time.Time
}

// NewPacer returns a pacer whose first backoff lasts at most firstWait.
func NewPacer(firstWait time.Duration) *Pacer {
	return &Pacer{firstWait: firstWait}
}

// Backoff waits before a retry, or until the context ends. Retries count from zero.
// The wait is never shorter than atLeast, which is what the server asked for.
func (p *Pacer) Backoff(ctx context.Context, retry int, atLeast time.Duration) {
	done := p.Track()
	defer done()

	// The random part keeps requests that failed together from coming back together.
	ceiling := min(p.firstWait<<min(retry, 16), longestBackoff)
	wait := max(atLeast, ceiling/2) + rand.N(ceiling/2+1)
	select {
	case <-time.After(wait):
	case <-ctx.Done():
	}
	p.waitCount.Add(1)
}

// WaitCount returns how many backoffs have ended. A caller compares two counts to learn whether a
// record that it read in between may have become old.
func (p *Pacer) WaitCount() int64 {
	return p.waitCount.Load()
}

// WaitBeforeReread gives a lagging server time to catch up. Rereads count from zero.
// It returns false if there have been enough rereads, or if the context has ended.
func (p *Pacer) WaitBeforeReread(ctx context.Context, reread int) bool {
	if reread >= maxRereads {
		return false
	}
	p.Backoff(ctx, reread, 0)
	return ctx.Err() == nil
}

// Poll is the loop for reading something that may lag behind a write. It runs the loop's body at
// once, and then sleeps before each further run, until the body breaks out or the rereads are used up.
// It yields the number of rereads so far.
//
//	for range pacer.Poll(ctx) {
//		record, err = read(ctx)
//		if err != nil || isCurrent(record) {
//			break
//		}
//	}
func (p *Pacer) Poll(ctx context.Context) iter.Seq[int] {
	return func(yield func(int) bool) {
		if yield(0) {
			p.PollAgain(ctx)(yield)
		}
	}
}

// PollAgain is like Poll, for a caller that has already made the first read. It waits before it
// runs the loop's body, and counts from one.
func (p *Pacer) PollAgain(ctx context.Context) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rereads := 0; p.WaitBeforeReread(ctx, rereads); rereads++ {
			if !yield(rereads + 1) {
				return
			}
		}
	}
}

// Track marks the run as busy until the caller calls done.
func (p *Pacer) Track() (done func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.activeCount++
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.activeCount--
		p.lastActivity = time.Now()
	}
}

// WaitForOtherResources gives the run's other resources time to remove an obstacle, such as a name
// that is still taken. Terraform does not tell a provider what is still to come, so the wait lasts
// until isDone returns true or the run has stopped talking to the server.
func (p *Pacer) WaitForOtherResources(ctx context.Context, isDone func() bool) {
	ctx, cancel := context.WithTimeout(ctx, longestWaitForOthers)
	defer cancel()

	// Count the silence from now, even if the run has been idle for a while.
	done := p.Track()
	done()

	for ctx.Err() == nil && !isDone() && !p.isIdle() {
		time.Sleep(pollInterval)
	}
}

func (p *Pacer) isIdle() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.activeCount == 0 && time.Since(p.lastActivity) > idleAfterWaits*p.firstWait
}
