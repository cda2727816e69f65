package collection

import (
	"context"
	"errors"
	"fmt"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/transport"
)

// interruptGrace is how long a create goes on looking for its record after Ctrl-C, so that it seldom orphans one.
const interruptGrace = 2 * time.Second

// Draft is a record to create.
type Draft[R Record[R]] struct {
	Name string
	Body api.Write
	// Matches reports whether a whole record holds what Body says, whatever its name.
	Matches func(context.Context, R) (bool, error)
}

// Created is a new record, as far as it has been seen. The zero value is none.
type Created[R Record[R]] struct {
	Record R
	// IsListed means that the record is from a list, where an empty array proves nothing.
	IsListed bool
}

// Create makes a record once, although a create cannot simply be repeated.
// If the result has an ID the record exists, even beside an error.
func (c *Collection[R]) Create(ctx context.Context, draft Draft[R]) (Created[R], error) {
	release, err := c.Claim(ctx, draft.Name, 0)
	if err != nil {
		return Created[R]{}, err
	}
	defer release()
	before, err := c.listed.Get(ctx)
	if err != nil {
		return Created[R]{}, err
	}
	attempt := creation[R]{Collection: c, Draft: draft, before: before}
	created, err := attempt.send(ctx)
	if err != nil {
		return Created[R]{}, err
	}
	c.own.note(IDOf(created.Record), entry[R]{name: draft.Name})
	if attempt.resent {
		err = attempt.checkNoTwin(ctx, IDOf(created.Record))
	}
	return created, err
}

type creation[R Record[R]] struct {
	*Collection[R]
	Draft[R]
	before index[R]
	resent bool
	// appeared has the strangers of the last whole list.
	appeared []R
}

func (c *creation[R]) send(ctx context.Context) (Created[R], error) {
	for retry := 0; ; retry++ {
		record, err := c.route.Create(ctx, c.Body)
		if err == nil && c.isNew(record) {
			return Created[R]{Record: record}, nil
		}
		if err == nil {
			return c.identify(ctx)
		}
		failure, isRequest := errors.AsType[*api.Error](err)
		if !isRequest || failure.Meaning == api.Rejected || failure.Meaning == api.Denied {
			return Created[R]{}, err
		}
		// The wait comes before the lookup, so that a server that is still at work can finish.
		again := api.Again(ctx, c.client.Client, retry, err)
		if failure.Meaning != api.Unsent {
			if record, lookupErr := c.investigate(ctx, failure.Cause); lookupErr != nil || record.Key() != 0 {
				return Created[R]{Record: record}, lookupErr
			}
			c.resent = true
		}
		if !again {
			return Created[R]{}, err
		}
	}
}

// isNew keeps a reply that has an older record's ID from making this run write to that record.
// A server may reuse the ID of a record that is gone.
func (c *creation[R]) isNew(reply R) bool {
	id := IDOf(reply)
	return id != 0 && (!c.before.has(id) || c.own.isGone(id) || access.FoldName(reply.Label()) == access.FoldName(c.Name))
}

// identify finds a record that the server confirmed without saying its ID.
func (c *creation[R]) identify(ctx context.Context) (Created[R], error) {
	ctx, cancel := transport.WithGrace(ctx, interruptGrace)
	defer cancel()
	named, err := c.lookUp(ctx)
	for reread := 0; err == nil && len(named) == 0 && c.client.AwaitLag(ctx, reread); reread++ {
		named, err = c.lookUp(ctx)
	}
	if err == nil && len(named) == 1 && !c.isLeftover(named[0]) {
		return Created[R]{Record: named[0], IsListed: true}, nil
	}
	var record R
	if err == nil {
		record, err = c.adopt(ctx, named)
	}
	if err != nil {
		return Created[R]{}, c.mayExist(named, "The server confirmed the create without giving an ID.", err)
	}
	return Created[R]{Record: record}, nil
}

// investigate finds out what became of a create without a usable reply. No record
// and no error mean that the server did not act.
func (c *creation[R]) investigate(ctx context.Context, failure *transport.Error) (record R, err error) {
	ctx, cancel := transport.WithGrace(ctx, interruptGrace)
	defer cancel()
	named, err := c.lookUp(ctx)
	switch {
	case err != nil:
	case len(named) > 0:
		record, err = c.adopt(ctx, named)
	case c.mayBeRenamed(ctx):
		err = errors.New("a new record has all that was sent, but another name")
	case failure.Kind == transport.TimedOut || failure.Kind == transport.Interrupted:
		err = errors.New("it is not listed yet, but the server may still be at work on it")
	}
	if err != nil {
		return record, c.mayExist(named, failure.Error(), err)
	}
	return record, nil
}

func (c *creation[R]) mayExist(named []R, what string, why error) error {
	importID := c.Name
	if len(named) == 1 {
		importID = IDOf(named[0]).String()
	}
	var strangers []string
	for _, record := range c.appeared {
		strangers = append(strangers, fmt.Sprintf("%q (ID %d)", record.Label(), IDOf(record)))
	}
	if len(named) == 0 && len(strangers) > 0 {
		why = fmt.Errorf("%w. The server may have altered the name: new since the create are %s", why, access.JoinWords(strangers))
		importID = IDOf(c.appeared[0]).String()
	}
	return access.Problemf(c.kind.Title+" may exist", "%s\n\nLooking it up did not settle it: %s\n\n"+
		"The %s %q may exist, but it is not in state. If the server has it, import it; if not, apply again.\n\n%s",
		what, why, c.kind.Noun, c.Name, access.ImportBlock(c.kind.Resource, importID))
}

// checkNoTwin catches a first create that the server carried out after all, later than the lookup.
func (c *creation[R]) checkNoTwin(ctx context.Context, id access.ID) error {
	list, _ := c.listed.Fresh(ctx) // a failed list is no reason to taint a good record
	twins := c.named(list, c.Name, id)
	if len(twins) == 0 {
		return nil
	}
	return access.Problemf(c.kind.Title+" created twice",
		"A create that seemed lost arrived late, so the server has %q under ID %s as well as ID %d, which is in state. Delete the other one on the server.",
		c.Name, joinIDs(twins), id).On(access.FieldName)
}
