package collection

import (
	"slices"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// ownWrites remembers what this run has written. Correctness depends on it: it takes precedence over
// a list, which may have been read before the write, and it exposes a read that lags behind the write.
type ownWrites[R Record[R]] struct {
	entries concurrent.Map[access.ID, writeHistory[R]]
	// idByName has the ID that the run last gave each name to, by the result of access.FoldName.
	idByName   concurrent.Map[string, access.ID]
	hasWritten atomic.Bool
}

// writeHistory is what the run has done with one ID. A server may give the ID of a deleted record to
// a new one, so an entry can be about two records.
type writeHistory[R Record[R]] struct {
	// name is empty unless the run has created or updated the record that now has the ID.
	name string
	// verified is the record as the server showed it after the last write. It is nil between a
	// create and its verification.
	verified *R
	// superseded are the versions of the record that the run's updates have replaced.
	superseded []R

	wasCreated bool
	deleteSent bool
	// oldRecordDeleted means that the run has deleted a record with this ID.
	oldRecordDeleted bool
	// isVacant means, in addition, that the run has not created a new record under the ID since.
	isVacant bool
}

func (e writeHistory[R]) exists() bool {
	return e.name != ""
}

// hasFreed reports whether the run has deleted the record, or has renamed it to something else.
func (e writeHistory[R]) hasFreed(name string) bool {
	return e.isVacant || e.exists() && access.FoldName(e.name) != access.FoldName(name)
}

func (w *ownWrites[R]) history(id access.ID) writeHistory[R] {
	return w.entries.Load(id)
}

func (w *ownWrites[R]) recordCreate(created access.Ref) {
	w.entries.Update(created.ID, func(previous writeHistory[R]) writeHistory[R] {
		// If the run has asked to delete this ID, getting the ID again proves that the delete worked.
		return writeHistory[R]{name: created.Name, wasCreated: true, oldRecordDeleted: previous.oldRecordDeleted || previous.deleteSent}
	})
	w.recordName(created)
}

func (w *ownWrites[R]) recordUpdate(before, after R) {
	w.entries.Update(after.GetID(), func(entry writeHistory[R]) writeHistory[R] {
		entry.name = after.GetName()
		entry.verified = &after
		if !before.SameManagedFields(after) {
			entry.superseded = append(slices.Clone(entry.superseded), before)
		}
		return entry
	})
	w.recordName(refOf(after))
}

func (w *ownWrites[R]) recordName(ref access.Ref) {
	w.hasWritten.Store(true)
	w.idByName.Store(access.FoldName(ref.Name), ref.ID)
}

func (w *ownWrites[R]) recordDeleteSent(id access.ID) {
	w.entries.Update(id, func(entry writeHistory[R]) writeHistory[R] {
		entry.deleteSent = true
		return entry
	})
}

func (w *ownWrites[R]) recordDelete(id access.ID) {
	w.hasWritten.Store(true)
	w.entries.Update(id, func(entry writeHistory[R]) writeHistory[R] {
		if entry.wasCreated {
			// The ID already belongs to a new record, which the entry must go on describing.
			entry.oldRecordDeleted = true
			return entry
		}
		return writeHistory[R]{oldRecordDeleted: true, isVacant: true}
	})
}

// overlay returns the listed records with the run's writes applied, sorted by ID.
func (w *ownWrites[R]) overlay(listed []R) []R {
	entries := w.entries.Snapshot()
	var records []R
	for _, record := range listed {
		entry := entries[record.GetID()]
		if !entry.isVacant && entry.verified == nil {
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

// RecordVerified remembers a record that this run has created, as the server showed it afterwards.
func (c *Collection[R]) RecordVerified(record R) {
	c.writes.recordUpdate(record, record)
}

// DeletedThisRun reports whether this run has deleted a record with this ID, even if a new record has the ID now.
func (c *Collection[R]) DeletedThisRun(id access.ID) bool {
	return c.writes.history(id).oldRecordDeleted
}

// CreatedThisRun reports whether the ID belongs to a record that this run has created.
func (c *Collection[R]) CreatedThisRun(id access.ID) bool {
	return c.writes.history(id).wasCreated
}

// FormerName returns the name that a record had before this run first updated it, or "" if the run has not.
func (c *Collection[R]) FormerName(id access.ID) string {
	superseded := c.writes.history(id).superseded
	if len(superseded) == 0 {
		return ""
	}
	return superseded[0].GetName()
}
