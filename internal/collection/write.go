package collection

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/once"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Writer is the one way to change a record. The API can only replace a whole one, so a
// write is: read, check, apply the change, send, verify. What is retried is that loop,
// never the request, so that no try carries an old record.
type Writer[R Record[R], C any] struct {
	Records *Collection[R]
	// Rewrite says what the edits mean for a record. It may settle some of them.
	Rewrite func(context.Context, Reading[R], []*Edit[R, C]) (Rewrite[R], error)

	batches once.Batches[access.ID, *Edit[R, C]]
}

// Submit makes an edit, in one write with the others that wait for the same record.
func (w *Writer[R, C]) Submit(ctx context.Context, id access.ID, mine *Edit[R, C]) Result[R] {
	if err := w.batches.Do(ctx, id, mine, func(take func() []*Edit[R, C]) {
		read, err := w.Records.reading(ctx, id)
		w.loop(ctx, id, read, err, take()) // those that came during the read join in
	}); err != nil {
		return Result[R]{Err: err}
	}
	return mine.result
}

func (w *Writer[R, C]) loop(ctx context.Context, id access.ID, read Reading[R], err error, edits []*Edit[R, C]) {
	t := tries[R]{Collection: w.Records, id: id}
	for {
		result, again := Result[R]{Err: err}, false
		if err == nil {
			result, again = w.try(ctx, &t, read, edits)
		}
		record(edits, result)
		if edits = unsettled(edits); !again {
			if len(edits) > 1 && mayBeOneEditsFault(result.Err) {
				for _, half := range [][]*Edit[R, C]{edits[:len(edits)/2], edits[len(edits)/2:]} {
					read, err = w.Records.reading(ctx, id)
					w.loop(ctx, id, read, err, half)
				}
			}
			return
		}
		read, err = w.Records.reading(ctx, id)
	}
}

func mayBeOneEditsFault(err error) bool {
	failure, ok := errors.AsType[*transport.Error](err)
	return ok && strings.HasPrefix(failure.Request, http.MethodPut) && api.MeaningOf(err) != api.Passing &&
		transport.IsKind(err, transport.Refused, transport.Forbidden, transport.Unreadable)
}

// try is one round of the loop, and reports whether another is due.
func (w *Writer[R, C]) try(ctx context.Context, t *tries[R], read Reading[R], edits []*Edit[R, C]) (result Result[R], again bool) {
	read, err := t.believe(ctx, read, func(r R) bool {
		return !slices.ContainsFunc(edits, func(e *Edit[R, C]) bool {
			return t.checkName(r, e.Names...) != nil || e.Assumes != nil && !e.Assumes(r)
		})
	})
	if err != nil {
		return Result[R]{Err: err}, false
	}
	for _, e := range edits {
		if err := t.checkName(read.Record, e.Names...); err != nil {
			e.Settle(err)
		}
	}
	if edits = unsettled(edits); len(edits) == 0 {
		return result, false
	}

	pauses := t.client.Pauses()
	rewrite, err := w.Rewrite(ctx, read, edits)
	if rewrite.End != nil {
		defer func() { rewrite.End(result) }()
	}
	if err == nil && rewrite.Body != nil && t.client.Pauses() != pauses {
		err = t.checkUnchanged(ctx, read.Record)
	}
	switch {
	case errors.As(err, new(Unsettled)):
		t.doubts++
		return Result[R]{Err: err}, t.client.AwaitLag(ctx, t.doubts-1)
	case err != nil:
		return Result[R]{Err: err}, false
	case rewrite.Body == nil:
		return Result[R]{Outcome: Verified, Record: read.Record}, false
	}
	if result, again = t.send(ctx, rewrite); result.Outcome >= Accepted && result.Record.Key() != 0 {
		t.own.rewrote(read.Record, result.Record)
	}
	return result, again
}
