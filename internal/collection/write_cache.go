package collection

import (
	"slices"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/once"
)

// writeCache remembers what this run has written. It takes precedence over a list from the server,
// which may have been read before the write, or may lag behind it.
type writeCache[R Record[R]] struct {
	entries once.Map[access.ID, cacheEntry[R]]
	// idByName has the ID that the run last gave each name to, by the result of access.FoldName.
	idByName   once.Map[string, access.ID]
	hasWritten atomic.Bool
}

// cacheEntry is what the run has done with one ID. A server may give the ID of a deleted record to
// a new one, so an entry can be about two records.
type cacheEntry[R Record[R]] struct {
	// name is empty unless the run has created or updated the record that now has the ID.
	name string
	// verified is the record as the server showed it after the last write. It is nil between a
	// create and its verification.
	verified *R
	// superseded are the versions of the record that the run's updates have replaced.
	superseded []R

	wasCreated bool
	deleteSent bool
	// wasDeleted stays true when the ID goes to a new record. isDeleted does not.
	wasDeleted, isDeleted bool
}

func (e cacheEntry[R]) exists() bool {
	return e.name != ""
}

// hasFreed reports whether the run has deleted the record, or has renamed it to something else.
func (e cacheEntry[R]) hasFreed(name string) bool {
	return e.isDeleted || e.exists() && access.FoldName(e.name) != access.FoldName(name)
}

func (w *writeCache[R]) entry(id access.ID) cacheEntry[R] {
	return w.entries.Load(id)
}

func (w *writeCache[R]) recordCreate(created access.Ref) {
	w.entries.Update(created.ID, func(previous cacheEntry[R]) cacheEntry[R] {
		// If the run has asked to delete this ID, getting the ID again proves that the delete worked.
		return cacheEntry[R]{name: created.Name, wasCreated: true, wasDeleted: previous.wasDeleted || previous.deleteSent}
	})
	w.recordName(created)
}

func (w *writeCache[R]) recordUpdate(before, after R) {
	w.entries.Update(after.GetID(), func(entry cacheEntry[R]) cacheEntry[R] {
		entry.name = after.GetName()
		entry.verified = &after
		if !before.SameContent(after) {
			entry.superseded = append(slices.Clone(entry.superseded), before)
		}
		return entry
	})
	w.recordName(refOf(after))
}

func (w *writeCache[R]) recordName(ref access.Ref) {
	w.hasWritten.Store(true)
	w.idByName.Store(access.FoldName(ref.Name), ref.ID)
}

func (w *writeCache[R]) recordDeleteSent(id access.ID) {
	w.entries.Update(id, func(entry cacheEntry[R]) cacheEntry[R] {
		entry.deleteSent = true
		return entry
	})
}

func (w *writeCache[R]) recordDelete(id access.ID) {
	w.hasWritten.Store(true)
	w.entries.Update(id, func(entry cacheEntry[R]) cacheEntry[R] {
		if entry.wasCreated {
			// The ID already belongs to a new record, which the entry must go on describing.
			entry.wasDeleted = true
			return entry
		}
		return cacheEntry[R]{wasDeleted: true, isDeleted: true}
	})
}

// overlay returns the listed records with the run's writes applied, sorted by ID.
func (w *writeCache[R]) overlay(listed []R) []R {
	entries := w.entries.Snapshot()
	var records []R
	for _, record := range listed {
		entry := entries[record.GetID()]
		if !entry.isDeleted && entry.verified == nil {
			records = append(records, record)
		}
	}
	for _, entry := range entries {
		if entry.verified != nil {
			records = append(records, *entry.verified)
		}
	}
	slices.SortFunc(records, compareIDs)
	return records
}

// RecordVerified caches a record that this run has created, as the server showed it afterwards.
func (c *Collection[R]) RecordVerified(record R) {
	c.writes.recordUpdate(record, record)
}

// WasDeleted reports whether this run has deleted a record with this ID, even if a new record has the ID now.
func (c *Collection[R]) WasDeleted(id access.ID) bool {
	return c.writes.entry(id).wasDeleted
}
