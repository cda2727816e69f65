package once

import (
	"context"
	"slices"
	"sync"
	"time"
)

// linger is how long a batch waits for the next item, if it has reason to expect one.
const linger = 50 * time.Millisecond

// usualCompany is Terraform's default parallelism. A key that has had one batch expects that many in the next.
const usualCompany = 10

// Batches runs one batch at a time for each key. Items that wait together go in one batch.
type Batches[K comparable, Item any] struct {
	queues Map[K, *queue[Item]]
}

type queue[Item any] struct {
	turn, arrival chan struct{}

	mu      sync.Mutex
	waiting []*ticket[Item]
	// company is how many items a batch expects.
	company int
}

type ticket[Item any] struct {
	item Item
	done chan struct{}
}

// Do returns once some caller's run has dealt with the item, or with an error if
// the context ends before a batch has taken it. A run must call take once, as late
// as it can: whatever arrives until then is in its batch.
func (b *Batches[K, Item]) Do(ctx context.Context, key K, item Item, run func(take func() []Item)) error {
	q := b.queues.LoadOrStore(key, &queue[Item]{turn: make(chan struct{}, 1), arrival: make(chan struct{}, 1)})
	mine := q.add(item)
	select {
	case <-mine.done:
	case q.turn <- struct{}{}:
		defer func() { <-q.turn }()
		select {
		case <-mine.done:
		default:
			q.lead(run)
		}
	case <-ctx.Done():
		if q.withdraw(mine) {
			return ctx.Err()
		}
		<-mine.done
	}
	return nil
}

func (q *queue[Item]) add(item Item) *ticket[Item] {
	q.mu.Lock()
	defer q.mu.Unlock()
	t := &ticket[Item]{item: item, done: make(chan struct{})}
	q.waiting = append(q.waiting, t)
	select {
	case q.arrival <- struct{}{}:
	default:
	}
	return t
}

func (q *queue[Item]) withdraw(t *ticket[Item]) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	at := slices.Index(q.waiting, t)
	if at >= 0 {
		q.waiting = slices.Delete(q.waiting, at, at+1)
	}
	return at >= 0
}

func (q *queue[Item]) lead(run func(take func() []Item)) {
	var batch []*ticket[Item]
	run(func() (items []Item) {
		batch = q.gather()
		for _, t := range batch {
			items = append(items, t.item)
		}
		return items
	})
	q.mu.Lock()
	q.company = max(len(batch)+len(q.waiting), usualCompany)
	q.mu.Unlock()
	for _, t := range batch {
		close(t.done)
	}
}

// gather waits only while there are fewer items than it expects, so the first batch of a key never does.
func (q *queue[Item]) gather() (batch []*ticket[Item]) {
	for isQuiet := false; ; {
		q.mu.Lock()
		if isQuiet || len(q.waiting) >= q.company {
			batch, q.waiting = q.waiting, nil
			q.mu.Unlock()
			return batch
		}
		q.mu.Unlock()
		select {
		case <-q.arrival:
		case <-time.After(linger):
			isQuiet = true
		}
	}
}
