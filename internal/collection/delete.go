package collection

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// DeleteRequest describes a record to delete.
type DeleteRequest[R Record[R]] struct {
	// Planned is the record as the plan saw it.
	Planned access.Ref
	// Guard runs before every attempt, and returns an error if the record must not be deleted.
	// If the error is Retryable, the run's other resources get one chance to remove the cause.
	Guard func(context.Context, R) error
	// GuardNeedsArrays means that the guard cannot work with a record from a list.
	GuardNeedsArrays bool
}

// Delete deletes a record, and succeeds only once the record is known to be gone.
// Like an update, every retry starts again with the read and the checks.
func (c *Collection[R]) Delete(ctx context.Context, request DeleteRequest[R]) error {
	err := c.deleteWithRetries(ctx, request)
	c.logWrite(ctx, request.Planned, "to destroy it", doneOrFailed(err), err)
	return err
}

func (c *Collection[R]) deleteWithRetries(ctx context.Context, request DeleteRequest[R]) error {
	id := request.Planned.ID
	failedSends := 0
	hasWaited := false
	for {
		isFirstAttempt := failedSends == 0 && !hasWaited
		record, err := c.readForDelete(ctx, request, isFirstAttempt)
		if errors.Is(err, access.ErrGone) || err == nil && c.idWasReused(id) {
			c.writes.recordDelete(id)
			return nil
		}
		if err != nil {
			return err
		}
		if err := c.checkPlannedName(record, PlannedName{Prior: request.Planned.Name}); err != nil {
			return err
		}

		err = request.Guard(ctx, record)
		if isRetryable(err) && !hasWaited {
			hasWaited = true
			c.client.Pacer.WaitForOtherResources(ctx, func() bool { return false })
			continue
		}
		if err != nil {
			return err
		}

		c.writes.recordDeleteSent(id)
		err = c.route.Delete(ctx, id)
		if err == nil {
			return c.verifyDelete(ctx, request.Planned)
		}
		if !c.client.WaitForRetry(ctx, failedSends, err) {
			return c.verifyFailedDelete(ctx, id, err)
		}
		failedSends++
	}
}

// readForDelete lets the first attempts of all deletes share one list, as long as that list shows
// the name that the plan saw.
func (c *Collection[R]) readForDelete(ctx context.Context, request DeleteRequest[R], isFirstAttempt bool) (R, error) {
	hasPlannedName := func(record R) bool { return c.hasPlannedName(record, PlannedName{Prior: request.Planned.Name}) }

	if isFirstAttempt && !request.GuardNeedsArrays {
		listed, err := c.GetCached(ctx, request.Planned.ID)
		if err == nil && listed.GetID() != 0 && hasPlannedName(listed) {
			return listed, nil
		}
	}

	return c.readUntilStable(ctx, request.Planned.ID, hasPlannedName)
}

// idWasReused reports whether the ID belongs to a record that this run created. Terraform never
// destroys what the same apply created, so the record to delete is then gone and its ID was reused.
// The name cannot tell the two apart: after a resource gets a new label, both have the same name.
func (c *Collection[R]) idWasReused(id access.ID) bool {
	if c.writes.history(id).deleteSent {
		// The server may already have reused the ID for a create whose reply is still on its way.
		c.createsInFlight.Lock()
		defer c.createsInFlight.Unlock()
	}
	return c.CreatedThisRun(id)
}

// verifyFailedDelete returns nil if the record is gone although the request failed.
func (c *Collection[R]) verifyFailedDelete(ctx context.Context, id access.ID, sendErr error) error {
	ctx, cancel := c.client.WithGrace(ctx)
	defer cancel()

	_, err := c.Read(ctx, id)
	if errors.Is(err, access.ErrGone) || err == nil && c.idWasReused(id) {
		c.writes.recordDelete(id)
		return nil
	}
	return sendErr
}

// verifyDelete reads a record whose delete the server has accepted, until it is gone.
func (c *Collection[R]) verifyDelete(ctx context.Context, planned access.Ref) error {
	ctx, cancel := c.client.WithGrace(ctx)
	defer cancel()

	for range c.client.Pacer.Poll(ctx) {
		stillExists, err := c.stillExists(ctx, planned)
		if err != nil {
			return access.Problemf("Delete not verified",
				"The server accepted the delete of %s %d, but no complete list confirms it, so the %[1]s stays in state. Run Terraform again.\n\n%[3]s",
				c.kind.Noun, planned.ID, err)
		}
		if !stillExists || c.idWasReused(planned.ID) {
			c.writes.recordDelete(planned.ID)
			return nil
		}
	}
	return access.Problemf(c.kind.Title+" not deleted",
		"The server accepted the delete of %s %d, but still lists it, so it stays in state. Look in the server's logs for the cause.",
		c.kind.Noun, planned.ID)
}

// notFoundReplies remembers which error replies mean "no such record" on this server.
// Both maps are keyed by api.Error.Fingerprint.
type notFoundReplies struct {
	locks     concurrent.Locks[string]
	confirmed concurrent.Map[string, bool]
}

// stillExists reads a deleted record. An error such as a 500 may or may not mean that the record is
// gone, and only a complete list can tell. A list after every delete would make a large destroy
// quadratic, so each distinct error reply is checked against a list only once.
func (c *Collection[R]) stillExists(ctx context.Context, planned access.Ref) (bool, error) {
	record, err := c.route.Get(ctx, planned.ID)
	if err == nil {
		// Under another name, it is a new record that got the same ID.
		return c.hasPlannedName(record, PlannedName{Prior: planned.Name}), nil
	}
	failure, isRequestError := errors.AsType[*api.Error](err)
	if !isRequestError || failure.Class != api.NotFound {
		return c.isListed(ctx, planned)
	}

	fingerprint := failure.Fingerprint()
	unlock, err := c.notFoundReplies.locks.Lock(ctx, fingerprint)
	if err != nil {
		return false, err
	}
	defer unlock()
	if c.notFoundReplies.confirmed.Load(fingerprint) {
		return false, nil
	}

	isListed, err := c.isListed(ctx, planned)
	c.notFoundReplies.confirmed.Store(fingerprint, err == nil && !isListed)
	return isListed, err
}
