package collection

import (
	"context"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// CreateRequest describes a record to create.
type CreateRequest[R Record[R]] struct {
	Name string
	Body api.Body
	// Matches reports whether a record holds what Body says, whatever its name.
	// It is used to recognize the new record if the server's reply does not identify it.
	Matches func(context.Context, R) (bool, error)
}

// Created is a new record, as far as the provider has seen it.
type Created[R Record[R]] struct {
	Record R
	// IsFromList means that the record comes from a list, where an empty array proves nothing.
	IsFromList bool
}

// Create creates a record exactly once, even if a reply gets lost.
// If the result has an ID, the record exists, even if there is also an error.
func (c *Collection[R]) Create(ctx context.Context, request CreateRequest[R]) (Created[R], error) {
	release, err := c.ClaimName(ctx, request.Name, 0)
	if err != nil {
		return Created[R]{}, err
	}
	defer release()

	before, err := c.list.Get(ctx)
	if err != nil {
		return Created[R]{}, err
	}

	c.createsInFlight.RLock()
	defer c.createsInFlight.RUnlock()

	attempt := creation[R]{records: c, request: request, before: before}
	created, err := attempt.send(ctx)
	c.logWrite(ctx, access.Ref{ID: created.Record.GetID(), Name: request.Name}, "to create it", doneOrFailed(err), err)
	if err != nil {
		return Created[R]{}, err
	}
	id := created.Record.GetID()
	c.writes.recordCreate(access.Ref{ID: id, Name: request.Name})

	if attempt.wasResent {
		return created, attempt.checkNoDuplicate(ctx, id)
	}
	return created, nil
}

// creation is one call of Create.
type creation[R Record[R]] struct {
	records *Collection[R]
	request CreateRequest[R]
	// before is a list from before the first request.
	before index[R]

	wasResent bool
	// createdElsewhere has the records of the latest list that are new, and that this run did not name.
	createdElsewhere []R
}

// send repeats a failed create only after a lookup has shown that the server did not carry it out.
func (c *creation[R]) send(ctx context.Context) (Created[R], error) {
	for retries := 0; ; retries++ {
		reply, err := c.records.route.Create(ctx, c.request.Body)
		if err == nil && c.isNewRecord(reply) {
			return Created[R]{Record: reply}, nil
		}
		if err == nil {
			return c.findAfterSuccess(ctx)
		}

		class := api.ClassOf(err)
		if class == api.Rejected || class == api.Denied {
			// The server said why it did nothing, so a record with this name is someone else's.
			return Created[R]{}, err
		}

		// The wait comes before the lookup, so that a server that is still working can finish.
		mustRetry := c.records.client.WaitForRetry(ctx, retries, err)
		if class != api.NotSent {
			record, lookupErr := c.findAfterFailure(ctx, err)
			if lookupErr != nil || record.GetID() != 0 {
				return Created[R]{Record: record}, lookupErr
			}
			c.wasResent = true
		}
		if !mustRetry {
			return Created[R]{}, err
		}
	}
}

// isNewRecord reports whether the reply to a create identifies the new record. Believing a reply
// with an older record's ID would make Terraform manage, and later destroy, that record. An old ID
// is plausible only if the server has reused it.
func (c *creation[R]) isNewRecord(reply R) bool {
	id := reply.GetID()
	hasRequestedName := access.FoldName(reply.GetName()) == access.FoldName(c.request.Name)
	return id != 0 && (!c.before.has(id) || c.records.writes.history(id).isVacant || hasRequestedName)
}

// checkNoDuplicate detects a first request that the server carried out after all, later than the lookup.
func (c *creation[R]) checkNoDuplicate(ctx context.Context, id access.ID) error {
	// An error would taint a good record, so a list that fails is ignored.
	list, _ := c.records.list.Fresh(ctx)
	duplicates := slices.DeleteFunc(c.records.withName(list, c.request.Name), func(ref access.Ref) bool { return ref.ID == id })
	if len(duplicates) == 0 {
		return nil
	}
	return access.Problemf(c.records.kind.Title+" created twice",
		"A create that seemed lost arrived late, so the server has %q under ID %s as well as ID %d, which is in state. "+
			"Delete the other one in the web interface.", c.request.Name, joinIDs(duplicates), id).OnField(access.FieldName)
}
