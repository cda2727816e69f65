package collection

import (
	"context"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
)

// rereadsToConfirm is how often an unexpected record must be read again before the provider accepts
// that someone really changed it.
const rereadsToConfirm = 3

// Snapshot is a record, together with the time at which the request for it was started.
type Snapshot[R Record[R]] struct {
	Record    R
	StartedAt time.Time
}

func (c *Collection[R]) snapshot(ctx context.Context, id access.ID) (Snapshot[R], error) {
	startedAt := time.Now()
	record, err := c.Read(ctx, id)
	return Snapshot[R]{Record: record, StartedAt: startedAt}, err
}

// readUntilStable returns a record that is safe to base a write on.
//
// If the first read is not what we expect, the server may be returning stale data, and sending that
// back would undo a newer change. The function then reads again until two answers agree. It never
// accepts a version of the record that this run has already replaced.
func (c *Collection[R]) readUntilStable(ctx context.Context, first Snapshot[R], matchesPlan func(R) bool) (Snapshot[R], error) {
	id := first.Record.GetID()
	written := c.writes.entry(id)
	listed := c.list.Cached().find(id)

	isExpected := func(record R) bool {
		if written.verified != nil {
			return record.SameContent(*written.verified)
		}
		// A new grant or member has no prior state of the record, so a list is the only other evidence.
		hasListed := listed.GetID() != 0 && !written.wasDeleted
		return matchesPlan(record) && (!hasListed || record.SameContent(listed))
	}
	if isExpected(first.Record) {
		return first, nil
	}

	previous := first
	for rereads := range c.client.Pacer.Rereads(ctx) {
		next, err := c.snapshot(ctx, id)
		if err != nil {
			return next, err
		}
		isSuperseded := slices.ContainsFunc(written.superseded, next.Record.SameContent)
		isConfirmed := rereads >= rereadsToConfirm && !isSuperseded
		if next.Record.SameContent(previous.Record) && (isConfirmed || isExpected(next.Record)) {
			return next, nil
		}
		previous = next
	}

	if ctx.Err() != nil {
		return previous, ctx.Err()
	}
	return previous, access.Problemf("The server's reads do not settle",
		"Reads of %s %d keep changing, or keep showing it as it was before this run wrote it. "+
			"A write based on such a read could undo a change, so nothing was sent. Plan and apply again.", c.kind.Noun, id)
}
