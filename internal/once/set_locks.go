package once

import (
	"context"
	"slices"
	"sync"
)

// SetLocks locks a whole set of keys in one step, which rules out deadlocks between callers.
// Sets that have no key in common do not wait for each other.
type SetLocks[K comparable] struct {
	mu   sync.Mutex
	held []*heldSet[K]
}

type heldSet[K comparable] struct {
	keys     map[K]bool
	released chan struct{}
}

// Lock waits until every earlier set that overlaps this one is unlocked. A nil set overlaps all others.
func (l *SetLocks[K]) Lock(ctx context.Context, keys map[K]bool) (unlock func(), err error) {
	mine := &heldSet[K]{keys: keys, released: make(chan struct{})}
	l.mu.Lock()
	earlier := slices.Clone(l.held)
	l.held = append(l.held, mine)
	l.mu.Unlock()
	unlock = func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.held = slices.DeleteFunc(l.held, func(s *heldSet[K]) bool { return s == mine })
		close(mine.released)
	}
	for _, other := range earlier {
		if !mine.overlaps(other) {
			continue
		}
		select {
		case <-other.released:
		case <-ctx.Done():
			unlock()
			return nil, ctx.Err()
		}
	}
	return unlock, nil
}

func (s *heldSet[K]) overlaps(other *heldSet[K]) bool {
	for key := range s.keys {
		if other.keys[key] {
			return true
		}
	}
	return s.keys == nil || other.keys == nil
}
