package collection

import (
	"context"
	"errors"
	"fmt"
	"regexp"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/transport"
)

var digits = regexp.MustCompile(`[0-9]+`)

// Deletion is a record to delete, and what may stand in the way.
type Deletion[R Record[R]] struct {
	access.Target
	// Guard runs before every try. An Unsettled error is an obstacle that this run may be about to remove.
	Guard func(context.Context, R) error
	// NeedsWhole is for a guard that cannot do with a listed record.
	NeedsWhole bool
}

// Delete succeeds only once the record is surely gone. Like a write, every try begins with its checks.
func (c *Collection[R]) Delete(ctx context.Context, d Deletion[R]) error {
	hasWaited := false
	for retry := 0; ; {
		record, err := c.look(ctx, d, retry == 0 && !hasWaited)
		switch {
		case errors.Is(err, access.ErrGone), retry > 0 && err == nil && c.hasNewOwner(d, record):
			c.noteGone(d)
			return nil
		case err != nil:
			return err
		}
		if err = c.checkName(record, d.Name); err == nil {
			err = d.Guard(ctx, record)
		}
		if errors.As(err, new(Unsettled)) && !hasWaited {
			hasWaited = true
			c.client.AwaitRun(ctx, func() bool { return false })
			continue
		}
		if err != nil {
			return err
		}
		c.own.doomed.Store(d.ID, true)
		if err = c.route.Delete(ctx, api.ID(d.ID)); err == nil {
			return c.verifyDelete(ctx, d)
		}
		if !api.Again(ctx, c.client.Client, retry, err) {
			if _, readErr := c.Read(ctx, d.ID); errors.Is(readErr, access.ErrGone) {
				c.noteGone(d)
				return nil
			}
			return err
		}
		retry++
	}
}

// look lets the first tries of a run share one list, as long as it shows the name that the plan saw.
func (c *Collection[R]) look(ctx context.Context, d Deletion[R], isFirst bool) (R, error) {
	if isFirst && !d.NeedsWhole {
		if listed, err := c.Peek(ctx, d.ID); err == nil && listed.Key() != 0 && c.checkName(listed, d.Name) == nil {
			return listed, nil
		}
	}
	read, err := c.reading(ctx, d.ID)
	if err == nil {
		read, err = c.believe(ctx, read, func(r R) bool { return c.checkName(r, d.Name) == nil })
	}
	return read.Record, err
}

// hasNewOwner reports whether the server has given the ID to a record that this run created.
func (c *Collection[R]) hasNewOwner(d Deletion[R], record R) bool {
	return c.own.exists(d.ID) && c.checkName(record, d.Name) != nil
}

func (c *Collection[R]) noteGone(d Deletion[R]) {
	if own := c.own.entries.Load(d.ID); own.name == "" || d.Name == "" || access.FoldName(own.name) == access.FoldName(d.Name) {
		c.own.note(d.ID, entry[R]{isGone: true})
	}
	c.own.deleted.Store(d.ID, true)
}

func (c *Collection[R]) verifyDelete(ctx context.Context, d Deletion[R]) error {
	id := d.ID
	gone, err := c.confirmDelete(ctx, d)
	for reread := 0; !gone && err == nil && c.client.AwaitLag(ctx, reread); reread++ {
		gone, err = c.confirmDelete(ctx, d)
	}
	switch {
	case gone:
		c.noteGone(d)
		return nil
	case err != nil:
		return access.Problemf("Delete not verified",
			"The server accepted the delete of %s %d, but no complete list confirms it, so it stays in state. Run Terraform again.\n\n%s", c.kind.Noun, id, err)
	}
	return access.Problemf(c.kind.Title+" not deleted",
		"The server accepted the delete of %s %d, but still lists it, so it stays in state. Look in the server's logs for the cause.", c.kind.Noun, id)
}

// confirmDelete asks for a record whose delete the server has accepted. A reply such
// as a 500 may or may not mean that it is gone, so the first of each wording is put
// to a complete list. A list for every delete would make a destroy quadratic.
func (c *Collection[R]) confirmDelete(ctx context.Context, d Deletion[R]) (gone bool, err error) {
	record, err := c.route.Get(ctx, api.ID(d.ID))
	if err == nil {
		return c.checkName(record, d.Name) != nil, nil // the ID may have gone to a new record
	}
	isUnlisted := func() (bool, error) {
		list, err := c.listed.Fresh(ctx)
		return err == nil && (!list.has(d.ID) || c.checkName(list.find(d.ID), d.Name) != nil), err
	}
	failure, _ := errors.AsType[*transport.Error](err)
	if api.MeaningOf(err) != api.NotFound {
		return isUnlisted()
	}
	wording := fmt.Sprint(failure.Kind, failure.Status, digits.ReplaceAllString(fmt.Sprint(failure.Message, failure.Details), "N"))
	unlock, err := c.absenceLocks.Lock(ctx, wording)
	if err != nil {
		return false, err
	}
	defer unlock()
	if c.absences.Load(wording) {
		return true, nil
	}
	gone, err = isUnlisted()
	c.absences.Store(wording, gone)
	return gone, err
}
