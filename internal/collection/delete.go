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

// Delete succeeds only once the record is surely gone.
func (c *Collection[R]) Delete(ctx context.Context, id access.ID) error {
	if err := c.route.Delete(ctx, api.ID(id)); err != nil {
		return c.UnlessGone(ctx, id, err)
	}
	gone, err := c.confirmDelete(ctx, id)
	for reread := 0; !gone && err == nil && c.client.AwaitLag(ctx, reread); reread++ {
		gone, err = c.confirmDelete(ctx, id)
	}
	switch {
	case gone:
		c.own.note(id, entry[R]{isGone: true})
		return nil
	case err != nil:
		return access.Problemf("Delete not verified",
			"The server accepted the delete of %s %d, but no complete list confirms it, so it stays in state. Run Terraform again.\n\n%s", c.kind.Noun, id, err)
	}
	return access.Problemf(c.kind.Title+" not deleted",
		"The server accepted the delete of %s %d, but still lists it, so it stays in state. Look in the server's logs for the cause.", c.kind.Noun, id)
}

// UnlessGone returns what stands in the way of a delete, or nil if the record is gone already.
func (c *Collection[R]) UnlessGone(ctx context.Context, id access.ID, obstacle error) error {
	if _, err := c.Read(ctx, id); !errors.Is(err, access.ErrGone) {
		return obstacle
	}
	c.own.note(id, entry[R]{isGone: true})
	return nil
}

// confirmDelete asks for a record whose delete the server has accepted. A reply such
// as a 500 may or may not mean that it is gone, so the first of each wording is put
// to a complete list. A list for every delete would make a destroy quadratic.
func (c *Collection[R]) confirmDelete(ctx context.Context, id access.ID) (gone bool, err error) {
	_, err = c.route.Get(ctx, api.ID(id))
	if err == nil {
		return false, nil
	}
	failure, _ := errors.AsType[*transport.Error](err)
	if api.MeaningOf(err) != api.NotFound {
		return c.isUnlisted(ctx, id)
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
	gone, err = c.isUnlisted(ctx, id)
	c.absences.Store(wording, gone)
	return gone, err
}
