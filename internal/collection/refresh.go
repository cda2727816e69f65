package collection

import (
	"context"
	"slices"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/once"
)

const (
	// firstShared is the refresh at which a run begins to ask whether a list is cheaper.
	firstShared = 10
	// listedPerRead is how many records of a list are worth the saving of one request.
	listedPerRead = 12
)

// refreshes is what a run needs to share its reads.
type refreshes[R Record[R]] struct {
	sample    *once.Read[api.Sample[R]]
	refreshed once.Map[access.ID, bool]
	count     atomic.Int64
	// isUnshared means that a list has failed, so that no other is tried.
	isUnshared atomic.Bool
}

// Some lists the first few records, in one request that the run shares.
func (c *Collection[R]) Some(ctx context.Context) ([]R, error) {
	sample, err := c.sample.Get(ctx)
	return sample.Records, err
}

// Refresh is Read for a plan. Once a list is cheaper, it serves the records that isWhole accepts.
func (c *Collection[R]) Refresh(ctx context.Context, id access.ID, isWhole func(R) bool) (R, error) {
	isRepeat := c.refreshed.Store(id, true)
	if count := int(c.count.Add(1)); count >= firstShared && !isRepeat && !c.isUnshared.Load() && !c.own.hasWritten.Load() {
		record, err := c.fromList(ctx, id, count)
		if err != nil {
			c.isUnshared.Store(true)
		} else if record.Key() != 0 && isWhole(record) {
			return record, nil
		}
	}
	return c.Read(ctx, id)
}

func (c *Collection[R]) fromList(ctx context.Context, id access.ID, count int) (none R, err error) {
	sample, err := c.sample.Get(ctx)
	if err != nil || sample.IsCut() || sample.Total > count*listedPerRead || !slices.ContainsFunc(sample.Records, R.HasContents) {
		return none, err
	}
	list, err := c.listed.Get(ctx)
	return list.find(id), err
}
