package collection

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// This file finds the record of a create whose reply did not identify it.

// findAfterSuccess finds a record that the server confirmed without giving its ID.
func (c *creation[R]) findAfterSuccess(ctx context.Context) (Created[R], error) {
	const situation = "The server confirmed the create without giving an ID."
	ctx, cancel := c.records.client.WithGrace(ctx)
	defer cancel()

	var candidates []R
	var err error
	for range c.records.client.Pacer.Poll(ctx) {
		candidates, err = c.lookUpName(ctx)
		if err != nil || len(candidates) > 0 {
			break
		}
	}
	if err != nil {
		return Created[R]{}, c.mayExist(candidates, situation, err)
	}
	if len(candidates) == 1 && !c.hasVacatedID(candidates[0]) {
		return Created[R]{Record: candidates[0], IsFromList: true}, nil
	}

	record, err := c.pickOwnRecord(ctx, candidates)
	if err != nil {
		return Created[R]{}, c.mayExist(candidates, situation, err)
	}
	return Created[R]{Record: record}, nil
}

// findAfterFailure finds out whether a create that failed was carried out anyway.
// It returns the zero record and no error if it was not, which makes it safe to send again.
func (c *creation[R]) findAfterFailure(ctx context.Context, sendErr error) (R, error) {
	ctx, cancel := c.records.client.WithGrace(ctx)
	defer cancel()

	var record R
	candidates, err := c.lookUpName(ctx)
	switch {
	case err != nil:
		// The lookup failed, so nothing is known.
	case len(candidates) > 0:
		record, err = c.pickOwnRecord(ctx, candidates)
	case c.mayExistUnderAnotherName(ctx):
		err = errors.New("a new record has all that was sent, but another name")
	case api.MayStillBeRunning(sendErr):
		err = errors.New("it is not listed yet, but the server may still be working on it")
	}
	if err != nil {
		return record, c.mayExist(candidates, sendErr.Error(), err)
	}
	return record, nil
}

// lookUpName returns the records that have the requested name. It tries a filter first, because
// that is cheap, but only the whole list proves that there is none.
func (c *creation[R]) lookUpName(ctx context.Context) ([]R, error) {
	filtered, _ := c.records.route.ListWhere(ctx, c.records.nameField, c.request.Name)
	candidates := c.candidatesIn(newIndex(filtered))
	if len(candidates) > 0 && !slices.ContainsFunc(candidates, c.hasVacatedID) {
		return candidates, nil
	}

	list, err := c.records.list.Fresh(ctx)
	c.createdElsewhere = slices.DeleteFunc(slices.Clone(list.records), func(record R) bool { return !c.isCreatedElsewhere(record) })
	return c.candidatesIn(list), err
}

// candidatesIn returns the listed records with the requested name, except those that this run has
// renamed. An ID that the run has deleted stays a candidate, because the server may have reused it.
func (c *creation[R]) candidatesIn(list index[R]) []R {
	var candidates []R
	for _, record := range list.byName[access.FoldName(c.request.Name)] {
		written := c.records.writes.history(record.GetID())
		if written.isVacant || !written.hasFreed(c.request.Name) {
			candidates = append(candidates, record)
		}
	}
	return candidates
}

// pickOwnRecord returns the one candidate that is new and holds what was sent.
func (c *creation[R]) pickOwnRecord(ctx context.Context, candidates []R) (R, error) {
	var none R
	noun := c.records.kind.Noun
	if len(candidates) == 0 {
		return none, fmt.Errorf("the server lists no %s of that name", noun)
	}

	records, err := c.records.readEach(ctx, slices.DeleteFunc(slices.Clone(candidates), c.existedBefore))
	if err != nil {
		return none, err
	}
	var own []R
	for _, record := range records {
		matches, err := c.request.Matches(ctx, record)
		if err != nil {
			return none, err
		}
		if matches && access.MatchesStored(record.GetName(), c.request.Name) {
			own = append(own, record)
		}
	}
	if len(own) == 1 {
		return own[0], nil
	}

	refs := make([]access.Ref, len(candidates))
	for i, candidate := range candidates {
		refs[i] = refOf(candidate)
	}
	return none, fmt.Errorf("the server lists that name under ID %s, which cannot be told from someone else's %s", joinIDs(refs), noun)
}

// mayExistUnderAnotherName reports whether the server may have stored the record under an altered
// name, such as a shortened one. Sending the create again would then make a second record.
func (c *creation[R]) mayExistUnderAnotherName(ctx context.Context) bool {
	records, err := c.records.readEach(ctx, c.createdElsewhere)
	if err != nil {
		return true
	}
	return slices.ContainsFunc(records, func(record R) bool {
		matches, err := c.request.Matches(ctx, record)
		return matches || err != nil
	})
}

// existedBefore reports whether the record was there before the create. An ID from the old list does
// not count if this run has deleted it since, because the server may have reused it.
func (c *creation[R]) existedBefore(record R) bool {
	old := c.before.find(record.GetID())
	written := c.records.writes.history(record.GetID())
	isReused := written.oldRecordDeleted || written.deleteSent && old.GetName() != record.GetName()
	return old.GetID() != 0 && !isReused
}

// isCreatedElsewhere reports whether the record is new, under a name that this run has not sent.
func (c *creation[R]) isCreatedElsewhere(record R) bool {
	isOwn := c.records.writes.history(record.GetID()).exists() || c.records.names.sent.Load(access.FoldName(record.GetName()))
	return !c.existedBefore(record) && !isOwn
}

// hasVacatedID reports whether a lagging list may be showing a record that this run deleted,
// rather than a new record with the same ID.
func (c *creation[R]) hasVacatedID(record R) bool {
	return c.records.writes.history(record.GetID()).isVacant
}

// mayExist returns the problem for a create whose result could not be established.
func (c *creation[R]) mayExist(candidates []R, situation string, reason error) error {
	importID := c.request.Name
	if len(candidates) == 1 {
		importID = candidates[0].GetID().String()
	}
	if len(candidates) == 0 && len(c.createdElsewhere) > 0 {
		var newRecords []string
		for _, record := range c.createdElsewhere {
			newRecords = append(newRecords, fmt.Sprintf("%q (ID %d)", record.GetName(), record.GetID()))
		}
		reason = fmt.Errorf("%w. The server may have altered the name. These records are new: %s", reason, access.JoinWords(newRecords))
		importID = c.createdElsewhere[0].GetID().String()
	}

	kind := c.records.kind
	return access.Problemf(kind.Title+" may exist",
		"%s\n\nLooking the %s up gave no clear answer: %s\n\n"+
			"The %[2]s %[4]q may exist, but it is not in state. If the server has it, import it. Otherwise, apply again.\n\n%[5]s",
		situation, kind.Noun, reason, c.request.Name, access.ImportBlock(kind.Resource, importID))
}
