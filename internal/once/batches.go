package once

import (
	"context"
	"slices"
	"sync"
	"time"
)

const (
	// maxWaitForNextItem is how long a batch waits for one more item, if it expects more.
	maxWaitForNextItem = 50 * time.Millisecond

	// defaultParallelism is Terraform's. Once a key has had a batch, its next batch expects at
	// least this many items, because Terraform starts new resources as the previous ones finish.
	defaultParallelism = 10
)

// Batches runs one batch at a time for each key. Items that are waiting together go into the same
// batch. There is no background goroutine: one of the waiting callers runs the batch for all.
type Batches[K comparable, Item any] struct {
	queues Map[K, *queue[Item]]
}

type queue[Item any] struct {
	// turn holds a token while a batch runs. arrival signals that an item was added.
	turn, arrival chan struct{}

	mu           sync.Mutex
	waiting      []*ticket[Item]
	expectedSize int
}

type ticket[Item any] struct {
	item Item
	done chan struct{}
}

// Do queues an item and returns once a batch has processed it. It returns an error only if the
// context ends before a batch has taken the item.
//
// The process function must call collect exactly once to get its items. It should do so as late as
// possible, because every item that arrives until then joins the batch.
func (b *Batches[K, Item]) Do(ctx context.Context, key K, item Item, process func(collect func() []Item)) error {
	q := b.queues.LoadOrStore(key, &queue[Item]{turn: make(chan struct{}, 1), arrival: make(chan struct{}, 1)})
	mine := q.add(item)

	select {
	case <-mine.done:
	case q.turn <- struct{}{}:
		defer func() { <-q.turn }()
		if !mine.isDone() {
			q.runBatch(process)
		}
	case <-ctx.Done():
		if q.withdraw(mine) {
			return ctx.Err()
		}
		// A batch has taken the item, so the caller must learn what became of it.
		<-mine.done
	}
	return nil
}

func (t *ticket[Item]) isDone() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

func (q *queue[Item]) add(item Item) *ticket[Item] {
	q.mu.Lock()
	defer q.mu.Unlock()
	added := &ticket[Item]{item: item, done: make(chan struct{})}
	q.waiting = append(q.waiting, added)
	select {
	case q.arrival <- struct{}{}:
	default:
	}
	return added
}

// withdraw removes a ticket from the queue. It returns false if a batch has already taken it.
func (q *queue[Item]) withdraw(t *ticket[Item]) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	index := slices.Index(q.waiting, t)
	if index < 0 {
		return false
	}
	q.waiting = slices.Delete(q.waiting, index, index+1)
	return true
}

func (q *queue[Item]) runBatch(process func(collect func() []Item)) {
	var batch []*ticket[Item]
	process(func() []Item {
		batch = q.collect()
		items := make([]Item, len(batch))
		for i, t := range batch {
			items[i] = t.item
		}
		return items
	})

	q.mu.Lock()
	q.expectedSize = max(len(batch)+len(q.waiting), defaultParallelism)
	q.mu.Unlock()

	for _, t := range batch {
		close(t.done)
	}
}

// collect takes all waiting tickets. It first waits for more while there are fewer than expected
// and they keep arriving. The first batch of a key expects none, so a lone item never waits.
func (q *queue[Item]) collect() []*ticket[Item] {
	for q.expectsMore() {
		select {
		case <-q.arrival:
		case <-time.After(maxWaitForNextItem):
			return q.takeAll()
		}
	}
	return q.takeAll()
}

func (q *queue[Item]) expectsMore() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.waiting) < q.expectedSize
}

func (q *queue[Item]) takeAll() []*ticket[Item] {
	q.mu.Lock()
	defer q.mu.Unlock()
	batch := q.waiting
	q.waiting = nil
	return batch
}
