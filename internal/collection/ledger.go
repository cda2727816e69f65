package collection

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/once"
)

// ledger is what this run wrote. It outranks a list, which may be older or lag.
type ledger[R Record[R]] struct {
	entries  once.Map[access.ID, entry[R]]
	idByName once.Map[string, access.ID]
	// deleted outlasts an entry, since a server may give the ID to a new record.
	deleted once.Map[access.ID, bool]
	// doomed has the records whose delete has been sent.
	doomed     once.Map[access.ID, bool]
	hasWritten atomic.Bool
}

type entry[R Record[R]] struct {
	name string
	// verified is nil between a create and its verification.
	verified *R
	// superseded are the records that this run's writes have replaced.
	superseded []R
	isGone     bool
}

func (l *ledger[R]) note(id access.ID, e entry[R]) {
	l.hasWritten.Store(true)
	l.entries.Store(id, e)
	l.idByName.Store(access.FoldName(e.name), id)
}

// rewrote notes a write that led from one record to another.
func (l *ledger[R]) rewrote(before, after R) {
	superseded := slices.Clone(l.entries.Load(IDOf(after)).superseded)
	if !before.Agrees(after) {
		superseded = append(superseded, before)
	}
	l.note(IDOf(after), entry[R]{name: after.Label(), verified: &after, superseded: superseded})
}

// WasDeleted reports whether this run deleted a record of that ID, whatever has the ID now.
func (c *Collection[R]) WasDeleted(id access.ID) bool { return c.own.deleted.Load(id) }

func (l *ledger[R]) exists(id access.ID) bool { return l.entries.Load(id).name != "" }

func (l *ledger[R]) isGone(id access.ID) bool { return l.entries.Load(id).isGone }

// hasFreed reports whether the run has deleted the record, or given it another name.
func (l *ledger[R]) hasFreed(id access.ID, name string) bool {
	e := l.entries.Load(id)
	return e.isGone || e.name != "" && access.FoldName(e.name) != access.FoldName(name)
}

// correct gives the listed records as this run has left them, by ID.
func (l *ledger[R]) correct(listed []R) []R {
	entries := l.entries.Snapshot()
	records := slices.DeleteFunc(slices.Clone(listed), func(r R) bool { e := entries[IDOf(r)]; return e.isGone || e.verified != nil })
	for _, e := range entries {
		if e.verified != nil {
			records = append(records, *e.verified)
		}
	}
	slices.SortFunc(records, byID)
	return records
}

// Remember notes a record that this run wrote, as the server then showed it.
func (c *Collection[R]) Remember(record R) {
	c.own.note(IDOf(record), entry[R]{name: record.Label(), verified: &record})
}

// Latest is the record as this run left it, if it wrote it, and otherwise as the server has it.
func (c *Collection[R]) Latest(ctx context.Context, id access.ID) (R, error) {
	if verified := c.own.entries.Load(id).verified; verified != nil {
		return *verified, nil
	}
	record, err := c.Read(ctx, id)
	if errors.Is(err, access.ErrGone) || c.own.isGone(id) {
		return record, c.kind.NotFound(id)
	}
	return record, err
}
