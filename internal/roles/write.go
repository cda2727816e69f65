package roles

import (
	"context"
	"errors"
	"maps"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/once"
	"terraform-provider-unifiedassurance/internal/transport"
)

// writer changes roles. The API can only rewrite a whole role, so every write is:
// read the role, apply the change, send, verify.
type writer struct {
	reader
	client *api.Client

	batches   once.Batches[access.ID, *edit]
	histories once.Map[access.ID, history]
	// keepsRows means that the server has been seen to keep a row that it was not sent.
	keepsRows atomic.Bool
}

// outcome is how a write ended.
type outcome struct {
	err error
	// record is what the server holds afterwards. It has no ID if that is unknown.
	record api.Role
	// arrived means that the server accepted the write, and mayHaveArrived that it did not reject it.
	arrived, mayHaveArrived bool
}

// submit makes an edit, in one write with the others that wait for the same role.
func (w *writer) submit(ctx context.Context, id access.ID, mine *edit) outcome {
	if err := w.batches.Do(ctx, id, mine, func(take func() []*edit) {
		record, err := w.records.Read(ctx, id)
		w.write(ctx, record, err, take()) // those that came during the read join in
	}); err != nil {
		return outcome{err: err}
	}
	return mine.outcome
}

// write gives each edit its outcome.
func (w *writer) write(ctx context.Context, record api.Role, err error, edits []*edit) {
	var before access.Role
	if err == nil {
		before, err = w.ownRows(ctx, record, knownTo(edits))
	}
	if err != nil {
		settle(edits, outcome{err: err})
		return
	}
	past := w.histories.Load(before.ID)
	before, lags := past.correct(before)
	want, edits := applyAll(edits, before, record)

	result := outcome{record: record}
	if lags || !isSame(before, want) {
		result = w.send(ctx, rewrite{before: before, want: want, read: record})
	}
	if len(edits) > 1 && transport.IsKind(result.err, transport.Refused, transport.Forbidden, transport.Unreadable) {
		// One edit may be at fault, and must fail alone.
		for _, half := range [][]*edit{edits[:len(edits)/2], edits[len(edits)/2:]} {
			record, err := w.records.Read(ctx, before.ID)
			w.write(ctx, record, err, half)
		}
		return
	}
	if result.record.ID != 0 && (result.err == nil || result.arrived) {
		w.remember(ctx, past, before, want, result.record, edits)
	}
	settle(edits, result)
}

// rewrite is one PUT's worth of change.
type rewrite struct {
	before, want access.Role
	// read is the record that before comes from. It has no ID for a new role.
	read api.Role
}

func (w *writer) send(ctx context.Context, r rewrite) outcome {
	var revocations api.Rows
	if w.keepsRows.Load() {
		revocations = r.revocations(r.read, r.before)
	}
	rows, err := w.rowsFor(ctx, r)
	if err != nil {
		return outcome{err: err}
	}
	reply, err := w.put(ctx, r.want, append(rows, revocations...))
	if err != nil {
		return w.afterFailure(ctx, r, err)
	}
	return w.verify(ctx, r, reply)
}

// put returns the reply's record only if that can prove the write. An empty
// array cannot: some servers show one in place of rows that they keep.
func (w *writer) put(ctx context.Context, want access.Role, rows api.Rows) (api.Role, error) {
	reply, err := w.client.Roles.Update(ctx, api.ID(want.ID), bodyOf(want, rows))
	if access.ID(reply.ID) != want.ID || !catalogue.HasRows(reply) {
		return api.Role{}, err
	}
	return reply, err
}

// verify demands that the server holds want: the change arrived, and the rest is as it was read.
// It revokes rows that the server kept, and gives a read that lags time to catch up.
func (w *writer) verify(ctx context.Context, r rewrite, reply api.Role) outcome {
	result := outcome{arrived: true, mayHaveArrived: true}
	for rereads, hasRevoked := 0, false; ; {
		record, held, err := w.observe(ctx, r.want, reply)
		if err != nil {
			return outcome{arrived: true, mayHaveArrived: true, err: w.records.NotVerified(r.want.ID, err)}
		}
		if result.record, result.err = record, access.Differences(r.want, held); result.err == nil {
			return result
		}
		mayLag, revocations := reply.ID == 0 && r.read.ID != 0, r.revocations(record, held)
		reply = api.Role{}
		switch {
		// One reread first, so that a lag does not pass for kept rows.
		case len(revocations) > 0 && !hasRevoked && (!mayLag || rereads > 0):
			hasRevoked = true
			w.keepsRows.Store(true)
			rows, err := w.rowsFor(ctx, r)
			if err == nil {
				reply, err = w.put(ctx, r.want, append(rows, revocations...))
			}
			if err != nil {
				result.err = errors.Join(result.err, err)
				return result
			}
		case mayLag && w.client.AwaitLag(ctx, rereads):
			rereads++
		default:
			return result
		}
	}
}

// observe learns what a write left: from its reply or, where that has no record, by a read.
func (w *writer) observe(ctx context.Context, want access.Role, reply api.Role) (record api.Role, held access.Role, err error) {
	if record = reply; reply.ID == 0 {
		record, err = w.records.Read(ctx, want.ID)
	}
	if err == nil {
		held, err = w.interpret(ctx, record, want)
	}
	return record, held, err
}

// afterFailure reads what a failed write has left.
func (w *writer) afterFailure(ctx context.Context, r rewrite, failure error) outcome {
	result := outcome{err: failure, mayHaveArrived: !api.IsRejection(failure)}
	replyLost := api.IsLostReply(failure)
	if !replyLost && !transport.IsKind(failure, transport.Refused, transport.Busy) {
		return result
	}
	record, held, err := w.observe(ctx, r.want, api.Role{})
	if errors.Is(err, access.ErrGone) {
		return outcome{err: err}
	}
	if err != nil {
		return result
	}
	result.record = record
	// A lost reply may hide a success. A read can show that, but not of blank rows, which padding imitates.
	if replyLost && maps.Equal(r.before.Grants.Blanks(), r.want.Grants.Blanks()) && access.Differences(r.want, held) == nil {
		result.err, result.arrived = nil, true
	}
	return result
}
