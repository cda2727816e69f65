package collection

import (
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// pendingEdit is an edit whose resource is waiting for the result.
type pendingEdit[R Record[R], C any] struct {
	Edit[C]
	result Result[R]
}

// batch is the edits that share one write, and the retries that the write has used.
type batch[R Record[R], C any] struct {
	id    access.ID
	edits []*pendingEdit[R, C]
	// collect returns the edits that are waiting for the record. It is nil once it has been called.
	collect func() []*pendingEdit[R, C]

	failedSends             int
	staleReads              int
	retriedExplicitRemovals bool
}

func (b *batch[R, C]) collectEdits() {
	if b.collect != nil {
		b.edits = b.collect()
		b.collect = nil
	}
}

func (b *batch[R, C]) changes() []C {
	changes := make([]C, len(b.edits))
	for i, edit := range b.edits {
		changes[i] = edit.Change
	}
	return changes
}

func (b *batch[R, C]) halves() []*batch[R, C] {
	middle := len(b.edits) / 2
	return []*batch[R, C]{
		{id: b.id, edits: b.edits[:middle]},
		{id: b.id, edits: b.edits[middle:]},
	}
}

// dropEditsForOtherRecords fails each edit whose plan knew the ID under another name.
func (b *batch[R, C]) dropEditsForOtherRecords(records *Collection[R], record R) {
	var remaining []*pendingEdit[R, C]
	for _, edit := range b.edits {
		err := records.checkPlannedName(record, edit.Names...)
		if err != nil {
			edit.result = Result[R]{Outcome: edit.result.Outcome, Err: err}
		} else {
			remaining = append(remaining, edit)
		}
	}
	b.edits = remaining
}

// setResult gives each edit the result of an attempt, without the problems that belong to other edits.
func (b *batch[R, C]) setResult(update Update[R, C], result Result[R]) {
	errs := access.SplitErrors(result.Err)
	for _, edit := range b.edits {
		var own []error
		for _, err := range errs {
			if b.appliesTo(update, edit, err) {
				own = append(own, err)
			}
		}
		edit.result = Result[R]{
			// What an earlier attempt may have written stays written, so the outcome never goes down.
			Outcome: max(edit.result.Outcome, result.Outcome),
			Record:  result.Record,
			Err:     errors.Join(own...),
		}
	}
}

// appliesTo reports whether an edit should get an error: one that the edit owns, or that no edit owns.
func (b *batch[R, C]) appliesTo(update Update[R, C], edit *pendingEdit[R, C], err error) bool {
	problem, isProblem := errors.AsType[*access.Problem](err)
	if !isProblem {
		return true
	}
	owns := func(candidate *pendingEdit[R, C]) bool { return update.OwnsError(candidate.Change, problem) }
	return owns(edit) || !slices.ContainsFunc(b.edits, owns)
}
