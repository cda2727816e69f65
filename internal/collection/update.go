package collection

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// Update makes one change to one record. A nil error means that the server shows the change.
//
// The API can only replace a whole record, so an update reads the record, changes it and sends it
// back. The caller must hold a lock that keeps the run's other writes away from the record.
//
// A retry repeats the whole loop, never only the request, so that no attempt sends an old record.
func (c *Collection[R]) Update(ctx context.Context, id access.ID, change Change[R]) (Result[R], error) {
	u := update[R]{records: c, id: id, change: change}
	furthest := NotWritten
	for {
		last := u.attempt(ctx)

		// What an earlier attempt may have written stays written, so the outcome never goes down.
		furthest = max(furthest, last.outcome)
		if last.mustRetry && ctx.Err() == nil {
			continue
		}

		if last.err == nil && last.outcome != Verified {
			last.err = c.NotVerified(id, errors.New("no read shows the change"))
		}
		return Result[R]{Outcome: furthest, Record: last.record}, last.err
	}
}

// ServerKeepsOmittedEntries reports whether the server has been seen to keep an entry that a body left out.
func (c *Collection[R]) ServerKeepsOmittedEntries() bool {
	return c.keepsOmittedEntries.Load()
}

// update is one call of Update, with the retries that it has used.
type update[R Record[R]] struct {
	records *Collection[R]
	id      access.ID
	change  Change[R]

	failedSends, staleReads int
	retriedExplicitRemovals bool
}

// attemptResult is how one attempt ended.
type attemptResult[R Record[R]] struct {
	outcome   Outcome
	record    R
	err       error
	mustRetry bool
}

func (u *update[R]) attempt(ctx context.Context) attemptResult[R] {
	// Step 1: read the record, and check that it is the one that was planned.
	before, err := u.read(ctx)
	if err != nil {
		return attemptResult[R]{outcome: NotWritten, err: err}
	}

	// Step 2: apply the change to the record.
	request, err := u.prepare(ctx, before)
	if err != nil {
		mustRetry := isRetryable(err) && u.records.client.Pacer.WaitBeforeReread(ctx, u.staleReads)
		u.staleReads++
		return attemptResult[R]{outcome: NotWritten, err: err, mustRetry: mustRetry}
	}
	if request.Body == nil {
		return attemptResult[R]{outcome: Verified, record: before}
	}

	// Step 3: send the whole record, once.
	reply, sendErr := u.records.route.Update(ctx, u.id, request.Body)

	// Step 4: verify what the server now holds.
	sent := sentUpdate[R]{update: u, request: request, before: before}
	var result attemptResult[R]
	if sendErr == nil {
		result = sent.verifyAccepted(ctx, reply)
	} else {
		result = sent.verifyFailed(ctx, sendErr)
	}

	u.records.logWrite(ctx, refOf(before), request.Reason, result.outcome.String(), result.err)

	// Step 5: remember the write, so that the run can recognize a read that lags behind it.
	if result.outcome >= Accepted && result.record.GetID() != 0 {
		u.records.writes.recordUpdate(before, result.record)
	}
	return result
}

// read returns a version of the record that is safe to send back.
func (u *update[R]) read(ctx context.Context) (R, error) {
	record, err := u.records.readUntilStable(ctx, u.id, func(record R) bool {
		return u.checkNames(record) == nil && u.change.MatchesPriorState(record)
	})
	if err != nil {
		return record, err
	}
	return record, u.checkNames(record)
}

func (u *update[R]) checkNames(record R) error {
	for _, name := range slices.Compact(u.change.PlannedNames()) {
		if err := u.records.checkPlannedName(record, name); err != nil {
			return err
		}
	}
	return nil
}

// prepare builds the request. Building it can take other reads, such as the catalogue. If any
// request of the run had to back off meanwhile, the record may be seconds old, so it is checked again.
func (u *update[R]) prepare(ctx context.Context, record R) (Request, error) {
	pacer := u.records.client.Pacer
	waitsBefore := pacer.WaitCount()

	request, err := u.change.Prepare(ctx, record, u.records.keepsOmittedEntries.Load())
	if err != nil || request.Body == nil || pacer.WaitCount() == waitsBefore {
		return request, err
	}

	current, err := u.records.Read(ctx, u.id)
	if err != nil {
		return request, err
	}
	if !reflect.DeepEqual(current, record) {
		return request, Retryable(fmt.Errorf("%s %d keeps changing on the server, so nothing was sent; plan and apply again", u.records.kind.Noun, u.id))
	}
	return request, nil
}
