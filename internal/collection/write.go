package collection

import (
	"context"
	"fmt"
	"reflect"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/once"
)

// Writer is the only way to update a record. It is safe for concurrent use.
//
// The API can only replace a whole record, so every update reads the record, changes it and sends
// it back. Edits to the same record take turns, and edits that are waiting together share a write.
type Writer[R Record[R], C any] struct {
	records   *Collection[R]
	newUpdate func() Update[R, C]
	batches   once.Batches[access.ID, *pendingEdit[R, C]]

	keepsOmittedEntries atomic.Bool
}

// NewWriter returns a Writer that calls newUpdate for each attempt at a write.
func NewWriter[R Record[R], C any](records *Collection[R], newUpdate func() Update[R, C]) *Writer[R, C] {
	return &Writer[R, C]{records: records, newUpdate: newUpdate}
}

// ServerKeepsOmittedEntries reports whether the server has been seen to keep an entry that a body left out.
func (w *Writer[R, C]) ServerKeepsOmittedEntries() bool {
	return w.keepsOmittedEntries.Load()
}

// Submit applies an edit to a record, and returns once the write has ended.
func (w *Writer[R, C]) Submit(ctx context.Context, id access.ID, edit Edit[C]) Result[R] {
	pending := &pendingEdit[R, C]{Edit: edit}
	err := w.batches.Do(ctx, id, pending, func(collect func() []*pendingEdit[R, C]) {
		w.writeAndSplit(ctx, &batch[R, C]{id: id, collect: collect})
	})
	if err != nil {
		return Result[R]{Outcome: NotSent, Err: err}
	}
	return pending.result
}

// writeAndSplit writes a batch. If the server refuses it, one edit may be to blame, so the batch is
// halved until the good edits have been written and the bad one has failed alone.
func (w *Writer[R, C]) writeAndSplit(ctx context.Context, whole *batch[R, C]) {
	queue := []*batch[R, C]{whole}
	for len(queue) > 0 {
		next := queue[0]
		queue = queue[1:]

		err := w.write(ctx, next)
		if api.IsUpdateRefused(err) && len(next.edits) > 1 {
			queue = append(queue, next.halves()...)
		}
	}
}

// write is the write loop. It gives each edit of the batch its result, and returns the last error.
//
// A retry repeats the whole loop, never only the request, so that no attempt sends an old record.
func (w *Writer[R, C]) write(ctx context.Context, b *batch[R, C]) error {
	for {
		update := w.newUpdate()

		// Step 1: read the record.
		read, err := w.read(ctx, b, update)
		if err != nil {
			b.setResult(update, Result[R]{Outcome: NotSent, Err: err})
			return err
		}

		// Step 2: check that this is the record that each edit was planned for.
		b.dropEditsForOtherRecords(w.records, read.Record)
		if len(b.edits) == 0 {
			return nil
		}

		// Step 3: apply the edits to the record.
		request, err := w.prepare(ctx, b, update, read)

		var result Result[R]
		var mustRetry bool
		switch {
		case err != nil:
			result = Result[R]{Outcome: NotSent, Err: err}
		case request.Body == nil:
			result = Result[R]{Outcome: Verified, Record: read.Record}
		default:
			// Step 4: send the whole record, once.
			reply, sendErr := w.records.route.Update(ctx, b.id, request.Body)

			// Step 5: verify what the server now holds.
			sent := sentUpdate[R, C]{writer: w, batch: b, update: update, request: request, before: read.Record}
			if sendErr == nil {
				result, mustRetry = sent.verifyAccepted(ctx, reply)
			} else {
				result, mustRetry = sent.verifyFailed(ctx, sendErr)
			}
			if result.Outcome >= Accepted && result.Record.GetID() != 0 {
				w.records.writes.recordUpdate(read.Record, result.Record)
			}
		}

		// Step 6: finish, or go round again.
		update.Finish(ctx, result)
		b.setResult(update, result)
		if isRetryable(err) {
			mustRetry = w.records.client.Pacer.WaitBeforeReread(ctx, b.staleReads)
			b.staleReads++
		}
		if !mustRetry {
			return result.Err
		}
	}
}

// read returns a version of the record that is safe to send back.
func (w *Writer[R, C]) read(ctx context.Context, b *batch[R, C], update Update[R, C]) (Snapshot[R], error) {
	first, err := w.records.snapshot(ctx, b.id)

	// Collecting the edits only now lets those that arrived during the read share the write.
	b.collectEdits()
	if err != nil {
		return first, err
	}

	return w.records.readUntilStable(ctx, first, func(record R) bool {
		for _, edit := range b.edits {
			if !w.records.hasPlannedName(record, edit.Names...) || !update.MatchesPriorState(ctx, record, edit.Change) {
				return false
			}
		}
		return true
	})
}

// prepare builds the request. Building it can take other reads, such as the catalogue. If any
// request of the run had to back off meanwhile, the record may be seconds old, so it is checked again.
func (w *Writer[R, C]) prepare(ctx context.Context, b *batch[R, C], update Update[R, C], read Snapshot[R]) (Request, error) {
	pacer := w.records.client.Pacer
	waitsBefore := pacer.WaitCount()

	request, err := update.Prepare(ctx, read, b.changes(), w.keepsOmittedEntries.Load())
	if err != nil || request.Body == nil || pacer.WaitCount() == waitsBefore {
		return request, err
	}

	current, err := w.records.Read(ctx, b.id)
	if err != nil {
		return request, err
	}
	if !reflect.DeepEqual(current, read.Record) {
		return request, Retryable(fmt.Errorf("%s %d keeps changing on the server, so nothing was sent; plan and apply again", w.records.kind.Noun, b.id))
	}
	return request, nil
}
