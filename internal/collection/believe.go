package collection

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
)

// doubtfulRereads is how often a read that disagrees is repeated before it can be believed.
const doubtfulRereads = 3

// Reading is a record, and when the read that gave it began.
type Reading[R Record[R]] struct {
	Record R
	Began  time.Time
}

func (c *Collection[R]) reading(ctx context.Context, id access.ID) (Reading[R], error) {
	began := time.Now()
	record, err := c.Read(ctx, id)
	return Reading[R]{record, began}, err
}

// believe returns a reading that a write may start from. One that disagrees with this run's last
// write or, failing that, with the plan may lag, and counts only once later reads bear it out.
func (c *Collection[R]) believe(ctx context.Context, read Reading[R], isAsPlanned func(R) bool) (Reading[R], error) {
	id := IDOf(read.Record)
	own, isExpected := c.own.entries.Load(id), isAsPlanned
	if own.verified != nil {
		isExpected = (*own.verified).Agrees
	} else if listed := c.listed.Loaded().find(id); listed.HasContents() && !c.WasDeleted(id) {
		// A new grant or member has no prior state of the record, so a list is the only other witness.
		isExpected = func(r R) bool { return isAsPlanned(r) && listed.Agrees(r) }
	}
	if isExpected(read.Record) {
		return read, nil
	}
	for reread := 0; c.client.AwaitLag(ctx, reread); reread++ {
		next, err := c.reading(ctx, id)
		if err != nil {
			return next, err
		}
		isOutdated := slices.ContainsFunc(own.superseded, next.Record.Agrees)
		if next.Record.Agrees(read.Record) && (isExpected(next.Record) || reread+1 >= doubtfulRereads && !isOutdated) {
			return next, nil
		}
		read = next
	}
	return read, cmp.Or[error](ctx.Err(), access.Problemf("The server's reads do not settle",
		"Reads of %s %d keep changing, or keep showing it as it was before this run wrote it. A write from such a read could undo a change, "+
			"so nothing was sent. Plan and apply again.", c.kind.Noun, id))
}

// checkName refuses a record that has none of the names that the plan knows it by, unless this run renamed it from one.
func (c *Collection[R]) checkName(record R, names ...string) error {
	if len(names) == 0 || names[0] == "" {
		return nil
	}
	isNamed := func(r R) bool {
		return slices.ContainsFunc(names, func(name string) bool { return access.SameText(access.KeepSpelling(r.Label(), name), name) })
	}
	own := c.own.entries.Load(IDOf(record))
	if isNamed(record) || own.name == record.Label() && slices.ContainsFunc(own.superseded, isNamed) {
		return nil
	}
	return access.Problemf("Not the "+c.kind.Noun+" that was planned",
		"The plan saw %s %d as %q, but on %s that ID is named %q. This may be another server or a restored one, or someone has renamed it. "+
			"Nothing was written to it. Check the endpoint, and plan again with a refresh.", c.kind.Noun, IDOf(record), names[0], c.client.Server(), record.Label())
}

// Confirm fails unless the target is the record that the plan saw, or is gone.
func (c *Collection[R]) Confirm(ctx context.Context, target access.Target) error {
	if target.Name == "" {
		return nil
	}
	record, err := c.Read(ctx, target.ID)
	if errors.Is(err, access.ErrGone) {
		return nil
	}
	return cmp.Or(err, c.checkName(record, target.Name))
}
