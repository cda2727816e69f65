package collection

import (
	"context"
	"slices"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

const (
	// refreshesBeforeListing is the number of refreshes from which a run considers using a list.
	refreshesBeforeListing = 10
	// listedRecordsPerRead is how many records a list may have for each request that it saves.
	listedRecordsPerRead = 12
)

// refreshCounter tracks a run's refreshes, to decide when one list is cheaper than more single reads.
type refreshCounter struct {
	count      atomic.Int64
	refreshed  concurrent.Map[access.ID, bool]
	listFailed atomic.Bool
}

// Refresh is like Read, for the refresh of a plan. A provider is not told how many resources a plan
// has, so the first few are read one by one. After that, one list serves the rest if that is cheaper.
func (c *Collection[R]) Refresh(ctx context.Context, id access.ID) (R, error) {
	isRepeat := c.refreshes.refreshed.Swap(id, true)
	count := int(c.refreshes.count.Add(1))

	// A caller that asks a second time, or after a write, needs something newer than the cached list.
	mayUseList := count >= refreshesBeforeListing && !isRepeat && !c.writes.hasWritten.Load() && !c.refreshes.listFailed.Load()
	if mayUseList {
		record, err := c.refreshFromList(ctx, id, count)
		if err != nil {
			c.refreshes.listFailed.Store(true)
		} else if record.GetID() != 0 && record.IsComplete() {
			return record, nil
		}
	}
	return c.Read(ctx, id)
}

// refreshFromList returns the zero record if the first page shows that the list is not worth reading.
func (c *Collection[R]) refreshFromList(ctx context.Context, id access.ID, refreshCount int) (R, error) {
	var none R
	page, err := c.firstPage.Get(ctx)
	if err != nil {
		return none, err
	}
	isTooLong := page.IsTruncated() || page.Total > refreshCount*listedRecordsPerRead
	if isTooLong || !slices.ContainsFunc(page.Records, R.IsComplete) {
		return none, nil
	}
	list, err := c.list.Get(ctx)
	return list.find(id), err
}
