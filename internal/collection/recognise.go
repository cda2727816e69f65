package collection

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// These find the record of a create whose reply did not name it.

// mayBeRenamed keeps a create from being sent again if the server may have stored it under an altered name.
func (c *creation[R]) mayBeRenamed(ctx context.Context) bool {
	records, err := c.Complete(ctx, c.appeared, func(R) bool { return false })
	return err != nil || slices.ContainsFunc(records, func(r R) bool {
		matches, err := c.Matches(ctx, r)
		return matches || err != nil
	})
}

// lookUp tries the filter first, as it is cheap. Only the whole list proves absence.
func (c *creation[R]) lookUp(ctx context.Context) ([]R, error) {
	filtered, _ := c.route.Where(ctx, c.nameField, c.Name)
	if named := c.unclaimed(newIndex(filtered)); len(named) > 0 && !slices.ContainsFunc(named, c.isLeftover) {
		return named, nil
	}
	list, err := c.listed.Fresh(ctx)
	c.appeared = slices.DeleteFunc(slices.Clone(list.records), func(r R) bool { return !c.isStranger(r) })
	return c.unclaimed(list), err
}

// unclaimed finds the records of the name. On a server that reuses IDs, the new one can have an ID that this run has deleted.
func (c *creation[R]) unclaimed(list index[R]) []R {
	return slices.DeleteFunc(slices.Clone(list.byName[access.FoldName(c.Name)]), func(r R) bool {
		return c.own.hasFreed(IDOf(r), c.Name) && !c.own.isGone(IDOf(r))
	})
}

// existed is false for an ID that has been given to another record since the list before the create.
func (c *creation[R]) existed(record R) bool {
	was := c.before.find(IDOf(record))
	return was.Key() != 0 && !c.own.isGone(IDOf(record)) && (!c.own.doomed.Load(IDOf(record)) || was.Label() == record.Label())
}

// isStranger reports whether the record is new, under a name that this run has not sent.
func (c *creation[R]) isStranger(record R) bool {
	return !c.existed(record) && !c.own.exists(IDOf(record)) && !c.claimed.Load(access.FoldName(record.Label()))
}

// isLeftover reports whether a read may be showing the record that this run deleted, and not a new one.
func (c *creation[R]) isLeftover(record R) bool { return c.own.isGone(IDOf(record)) }

// adopt picks the one record that was not there before and holds what was sent.
func (c *creation[R]) adopt(ctx context.Context, named []R) (none R, err error) {
	newer := slices.DeleteFunc(slices.Clone(named), func(r R) bool { return c.existed(r) })
	records, err := c.Complete(ctx, newer, func(R) bool { return false })
	if err != nil {
		return none, err
	}
	var ours []R
	for _, record := range records {
		if matches, err := c.Matches(ctx, record); err != nil {
			return none, err
		} else if matches && access.SameText(access.KeepSpelling(record.Label(), c.Name), c.Name) {
			ours = append(ours, record)
		}
	}
	switch {
	case len(ours) == 1:
		return ours[0], nil
	case len(named) == 0:
		return none, fmt.Errorf("the server lists no %s of that name", c.kind.Noun)
	}
	return none, fmt.Errorf("the server lists that name under ID %s, which cannot be told from someone else's %s", joinIDs(named), c.kind.Noun)
}
