package concurrent

import (
	"context"
	"sync"
)

// CachedRead is a read that many resources need, such as a list. Callers that arrive together wait
// for the same request. A successful result is cached, and a failure is not.
type CachedRead[T any] struct {
	load func(context.Context) (T, error)

	mu sync.Mutex
	// started counts the calls of load. Each call gets the next number.
	started     int
	running     *loadCall[T]
	lastSuccess *loadCall[T]
}

// loadCall is one call of the load function. Its results may be read once done is closed.
type loadCall[T any] struct {
	number         int
	done           chan struct{}
	value          T
	err            error
	wasInterrupted bool
}

// NewCachedRead returns a read that does not call load until someone asks for the value.
func NewCachedRead[T any](load func(context.Context) (T, error)) *CachedRead[T] {
	return &CachedRead[T]{load: load}
}

// Get returns the cached value, and loads it first if there is none.
func (r *CachedRead[T]) Get(ctx context.Context) (T, error) {
	return r.getFrom(ctx, 0)
}

// Fresh returns the value of a load that started after this call did.
func (r *CachedRead[T]) Fresh(ctx context.Context) (T, error) {
	r.mu.Lock()
	next := r.started + 1
	r.mu.Unlock()
	return r.getFrom(ctx, next)
}

// Cached returns the cached value, or the zero value if there is none. It never loads.
func (r *CachedRead[T]) Cached() T {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.lastSuccess == nil {
		var zero T
		return zero
	}
	return r.lastSuccess.value
}

// getFrom returns the result of a call whose number is at least minNumber.
func (r *CachedRead[T]) getFrom(ctx context.Context, minNumber int) (T, error) {
	for {
		call, mustRun := r.join(minNumber)
		if mustRun {
			r.run(ctx, call)
			return call.value, call.err
		}

		select {
		case <-call.done:
		case <-ctx.Done():
			var zero T
			return zero, ctx.Err()
		}

		// If the caller that ran the load was interrupted, that is no reason to fail this caller.
		if call.number >= minNumber && !call.wasInterrupted {
			return call.value, call.err
		}
	}
}

// join returns the call to wait for. If there is none, it starts one, which the caller must run.
func (r *CachedRead[T]) join(minNumber int) (call *loadCall[T], mustRun bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.lastSuccess != nil && r.lastSuccess.number >= minNumber {
		return r.lastSuccess, false
	}
	if r.running != nil {
		return r.running, false
	}
	r.started++
	r.running = &loadCall[T]{number: r.started, done: make(chan struct{})}
	return r.running, true
}

func (r *CachedRead[T]) run(ctx context.Context, call *loadCall[T]) {
	call.value, call.err = r.load(ctx)
	call.wasInterrupted = call.err != nil && ctx.Err() != nil

	r.mu.Lock()
	defer r.mu.Unlock()
	r.running = nil
	if call.err == nil {
		r.lastSuccess = call
	}
	close(call.done)
}
