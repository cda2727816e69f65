// Package once lets concurrent callers share work: reads, locks and batches.
package once

import (
	"context"
	"sync"
)

// Read is a read that many resources need. Callers that arrive together wait
// for one request, and only a success is remembered.
type Read[T any] struct {
	load func(context.Context) (T, error)

	mu      sync.Mutex
	started int
	running *reading[T]
	last    *reading[T]
}

type reading[T any] struct {
	number int
	done   chan struct{}
	value  T
	err    error

	wasInterrupted bool
}

// NewRead loads nothing until it is asked.
func NewRead[T any](load func(context.Context) (T, error)) *Read[T] { return &Read[T]{load: load} }

// Get returns the latest value of this run, reading it if there is none.
func (s *Read[T]) Get(ctx context.Context) (T, error) { return s.since(ctx, 0) }

// Loaded is the latest value, or the zero one. It never reads.
func (s *Read[T]) Loaded() (value T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.last != nil {
		return s.last.value
	}
	return value
}

// Fresh returns a value from a read that began after this call did.
func (s *Read[T]) Fresh(ctx context.Context) (T, error) {
	s.mu.Lock()
	next := s.started + 1
	s.mu.Unlock()
	return s.since(ctx, next)
}

func (s *Read[T]) since(ctx context.Context, number int) (T, error) {
	for {
		r, mine := s.join(number)
		if mine {
			s.run(ctx, r)
			return r.value, r.err
		}
		select {
		case <-r.done:
		case <-ctx.Done():
			var none T
			return none, ctx.Err()
		}
		// Another caller's interruption is no reason to fail this one.
		if r.number >= number && !r.wasInterrupted {
			return r.value, r.err
		}
	}
}

// join finds the reading to wait for, and reports whether the caller has to run it.
func (s *Read[T]) join(number int) (*reading[T], bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.last != nil && s.last.number >= number:
		return s.last, false
	case s.running != nil:
		return s.running, false
	}
	s.started++
	s.running = &reading[T]{number: s.started, done: make(chan struct{})}
	return s.running, true
}

func (s *Read[T]) run(ctx context.Context, r *reading[T]) {
	r.value, r.err = s.load(ctx)
	r.wasInterrupted = r.err != nil && ctx.Err() != nil
	s.mu.Lock()
	defer s.mu.Unlock()
	s.running = nil
	if r.err == nil {
		s.last = r
	}
	close(r.done)
}
