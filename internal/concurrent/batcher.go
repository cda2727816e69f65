package concurrent

import (
	"context"
	"slices"
	"sync"
	"time"
)

const (
	// maxWaitForNextItem is how long a batch waits for one more item, if it expects more.
	maxWaitForNextItem = 50 * time.Millisecond

	// defaultParallelism is Terraform's. Every batch but the first expects at least this many items,
	// because Terraform starts new resources as the previous ones finish.
	defaultParallelism = 10
)

// Batcher processes the items that are waiting together in one call, and runs one such call at a time.
// There is no background goroutine: one of the waiting callers makes the call for all of them.
type Batcher[Item, Result any] struct {
	process func(context.Context, []Item) []Result
	// turn holds a token while a batch runs. arrival signals that an item was added.
	turn, arrival chan struct{}

	mu           sync.Mutex
	waiting      []*ticket[Item, Result]
	expectedSize int
}

// ticket is one waiting item. Its result may be read once done is closed.
type ticket[Item, Result any] struct {
	item   Item
	result Result
	done   chan struct{}
}

// NewBatcher returns a Batcher. The process function must return one result for each item, in the same order.
func NewBatcher[Item, Result any](process func(context.Context, []Item) []Result) *Batcher[Item, Result] {
	return &Batcher[Item, Result]{process: process, turn: make(chan struct{}, 1), arrival: make(chan struct{}, 1)}
}

// Do queues an item and returns its result. It returns an error only if the context ends before a
// batch has taken the item.
func (b *Batcher[Item, Result]) Do(ctx context.Context, item Item) (Result, error) {
	mine := b.add(item)

	select {
	case <-mine.done:
	case b.turn <- struct{}{}:
		defer func() { <-b.turn }()
		if !mine.isDone() {
			b.runBatch(ctx)
		}
	case <-ctx.Done():
		if b.withdraw(mine) {
			var none Result
			return none, ctx.Err()
		}
		// A batch has taken the item, so the caller must learn what became of it.
		<-mine.done
	}
	return mine.result, nil
}

func (t *ticket[Item, Result]) isDone() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

func (b *Batcher[Item, Result]) add(item Item) *ticket[Item, Result] {
	b.mu.Lock()
	defer b.mu.Unlock()
	added := &ticket[Item, Result]{item: item, done: make(chan struct{})}
	b.waiting = append(b.waiting, added)
	select {
	case b.arrival <- struct{}{}:
	default:
	}
	return added
}

// withdraw removes a ticket from the queue. It returns false if a batch has already taken it.
func (b *Batcher[Item, Result]) withdraw(t *ticket[Item, Result]) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	index := slices.Index(b.waiting, t)
	if index < 0 {
		return false
	}
	b.waiting = slices.Delete(b.waiting, index, index+1)
	return true
}

func (b *Batcher[Item, Result]) runBatch(ctx context.Context) {
	batch := b.collect()
	items := make([]Item, len(batch))
	for i, t := range batch {
		items[i] = t.item
	}
	results := b.process(ctx, items)

	b.mu.Lock()
	b.expectedSize = max(len(batch)+len(b.waiting), defaultParallelism)
	b.mu.Unlock()

	for i, t := range batch {
		t.result = results[i]
		close(t.done)
	}
}

// collect takes all waiting tickets. It first waits for more while there are fewer than expected
// and they keep arriving. The first batch expects none, so a lone item never waits.
func (b *Batcher[Item, Result]) collect() []*ticket[Item, Result] {
	for b.expectsMore() {
		select {
		case <-b.arrival:
		case <-time.After(maxWaitForNextItem):
			return b.takeAll()
		}
	}
	return b.takeAll()
}

func (b *Batcher[Item, Result]) expectsMore() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return len(b.waiting) < b.expectedSize
}

func (b *Batcher[Item, Result]) takeAll() []*ticket[Item, Result] {
	b.mu.Lock()
	defer b.mu.Unlock()
	batch := b.waiting
	b.waiting = nil
	return batch
}
