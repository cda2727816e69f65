package collection

import (
	"context"
	"errors"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// sentUpdate is an attempt whose request has been sent. Its methods find out what the request did.
type sentUpdate[R Record[R], C any] struct {
	writer  *Writer[R, C]
	batch   *batch[R, C]
	update  Update[R, C]
	request Request
	// before is the record that the request was based on.
	before R
}

// verifyAccepted checks a write that the server reported as successful.
// It reads the record until the change shows, because a read may lag behind the write.
func (s sentUpdate[R, C]) verifyAccepted(ctx context.Context, reply R) (result Result[R], mustRetry bool) {
	usesReply := s.request.TrustReply && reply.GetID() == s.batch.id && reply.HasDetails()

	for rereads := range s.writer.records.client.Pacer.Reads(ctx) {
		record := reply
		var differences VerifyResult
		var err error
		if usesReply {
			differences, err = s.update.Verify(ctx, reply)
		} else {
			record, differences, err = s.readAndVerify(ctx)
		}
		if err != nil {
			return Result[R]{Outcome: Accepted, Err: s.notVerified(err)}, false
		}
		if differences.NotApplied == nil {
			return Result[R]{Outcome: Verified, Record: record, Err: differences.Overwritten}, false
		}
		result = Result[R]{Outcome: Accepted, Record: record, Err: errors.Join(differences.NotApplied, differences.Overwritten)}

		// A lagging read also shows an entry that was left out, so the first read alone is no evidence.
		hasKeptOmitted := differences.KeptOmitted && (usesReply || rereads > 0)
		if hasKeptOmitted && differences.Overwritten == nil && !s.batch.retriedExplicitRemovals {
			s.batch.retriedExplicitRemovals = true
			s.writer.keepsOmittedEntries.Store(true)
			return result, true
		}
		if usesReply {
			break
		}
	}
	return result, false
}

// verifyFailed finds out whether a write that failed has taken effect anyway, as it has when only
// the reply was lost.
func (s sentUpdate[R, C]) verifyFailed(ctx context.Context, sendErr error) (result Result[R], mustRetry bool) {
	// The wait comes before the read, so that a server that is still working on the write can finish.
	mustRetry = s.writer.records.client.WaitForRetry(ctx, s.batch.failedSends, sendErr)
	s.batch.failedSends++

	result = Result[R]{Outcome: Unknown, Err: sendErr}
	class := api.ClassOf(sendErr)
	if class == api.NotSent {
		result.Outcome = NotSent
		return result, mustRetry
	}
	if class == api.Denied || class == api.Rejected {
		result.Outcome = Refused
		if !api.IsServerRejection(sendErr) {
			// The request was turned away before it reached the API, so there is nothing to look for.
			return result, false
		}
	}

	record, differences, readErr := s.readAndVerify(ctx)
	if errors.Is(readErr, access.ErrGone) {
		return Result[R]{Outcome: NotSent, Err: readErr}, false
	}
	if readErr != nil {
		if result.Outcome == Unknown && s.request.MustKeep != nil {
			result.Err = errors.Join(sendErr, s.notVerified(readErr))
		}
		return result, mustRetry
	}

	// If the API itself reported a failure, the user must see it, even though the change is there.
	if differences.NotApplied == nil && !s.request.IsUnverifiable && !api.IsServerRejection(sendErr) {
		return Result[R]{Outcome: Verified, Record: record, Err: differences.Overwritten}, false
	}
	result.Record = record
	result.Err = errors.Join(sendErr, differences.Overwritten)
	return result, mustRetry
}

func (s sentUpdate[R, C]) readAndVerify(ctx context.Context) (R, VerifyResult, error) {
	record, err := s.writer.records.Read(ctx, s.batch.id)
	if err != nil {
		return record, VerifyResult{}, err
	}
	differences, err := s.update.Verify(ctx, record)
	return record, differences, err
}

func (s sentUpdate[R, C]) notVerified(cause error) error {
	records := s.writer.records
	if s.request.MustKeep == nil || errors.Is(cause, access.ErrGone) {
		return records.NotVerified(s.batch.id, cause)
	}
	return access.Problemf("Write not verified",
		"The write to %s %q (ID %d) may have arrived, but what the %[1]s now has could not be read. "+
			"Check in the web interface that it still has:\n\n  - %[4]s\n\n%[5]s",
		records.kind.Noun, s.before.GetName(), s.batch.id, strings.Join(s.request.MustKeep, "\n  - "), cause)
}

// NotVerified returns the error for a write that the server accepted, and whose result could not be read.
func (c *Collection[R]) NotVerified(id access.ID, cause error) error {
	if errors.Is(cause, access.ErrGone) {
		return cause
	}
	return access.Problemf("Write not verified",
		"The server accepted the write to %s %d, but what the %[1]s now holds could not be read. The next plan will show it.\n\n%[3]s",
		c.kind.Noun, id, cause)
}
