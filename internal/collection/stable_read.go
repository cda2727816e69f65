package collection

import (
	"context"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// rereadsToConfirm is how often an unexpected record must be read again before the provider accepts
// that someone really changed it.
const rereadsToConfirm = 3

// readUntilStable returns a record that is safe to base a write on.
//
// Two things say what to expect: this run's last write of the record or, if there is none, the
// resource's prior state. If the first read differs, the server may be returning stale data, and
// sending that back would undo a newer change. The function then reads again until two answers agree.
// It never accepts a version of the record that this run has already replaced.
func (c *Collection[R]) readUntilStable(ctx context.Context, id access.ID, matchesPriorState func(R) bool) (R, error) {
	previous, err := c.Read(ctx, id)
	if err != nil {
		return previous, err
	}

	written := c.writes.history(id)
	isExpected := matchesPriorState
	if written.verified != nil {
		isExpected = (*written.verified).SameManagedFields
	}
	if isExpected(previous) {
		return previous, nil
	}

	for rereads := range c.client.Pacer.PollAgain(ctx) {
		next, err := c.Read(ctx, id)
		if err != nil {
			return next, err
		}
		isSuperseded := slices.ContainsFunc(written.superseded, next.SameManagedFields)
		isConfirmed := rereads >= rereadsToConfirm && !isSuperseded
		if next.SameManagedFields(previous) && (isConfirmed || isExpected(next)) {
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
