package access

import (
	"context"
	"sync"

	"golang.org/x/sync/semaphore"
)

// locks holds one lock per key. Unlike with a mutex, Ctrl-C ends the wait.
type locks[K comparable] struct {
	mu    sync.Mutex
	byKey map[K]*semaphore.Weighted
}

func (l *locks[K]) lock(ctx context.Context, key K) (unlock func(), err error) {
	l.mu.Lock()
	if l.byKey == nil {
		l.byKey = map[K]*semaphore.Weighted{}
	}
	if l.byKey[key] == nil {
		l.byKey[key] = semaphore.NewWeighted(1)
	}
	one := l.byKey[key]
	l.mu.Unlock()

	if err := one.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	return func() { one.Release(1) }, nil
}
