package concurrent

import (
	"context"

	"golang.org/x/sync/semaphore"
)

// Locks holds one lock for each key. Unlike with a mutex, a cancelled context ends the wait.
type Locks[K comparable] struct {
	byKey Map[K, *semaphore.Weighted]
}

// Lock waits for the key's lock.
func (l *Locks[K]) Lock(ctx context.Context, key K) (unlock func(), err error) {
	lock := l.byKey.LoadOrStore(key, semaphore.NewWeighted(1))
	if err := lock.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	return func() { lock.Release(1) }, nil
}
