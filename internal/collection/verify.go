package collection

import (
	"context"
	"errors"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// sentUpdate is an attempt whose request has been sent. Its methods find out what the request did.
type sentUpdate[R Record[R]] struct {
	*update[R]
	request Request
	// before is the record that the request was based on.
	before R
}

// verifyAccepted checks a write that the server reported as successful.
// It reads the record until the change shows, because a read may lag behind the write.
func (s sentUpdate[R]) verifyAccepted(ctx context.Context, reply R) attemptResult[R] {
	ctx, cancel := s.records.client.WithGrace(ctx)
	defer cancel()

	usesReply := s.request.TrustReply && reply.GetID() == s.id && reply.HasDetails()
	var result attemptResult[R]
	for rereads := range s.records.client.Pacer.Poll(ctx) {
		record := reply
		var differences VerifyResult
		var err error
		if usesReply {
			differences, err = s.change.Verify(ctx, reply)
		} else {
			record, differences, err = s.readAndVerify(ctx)
		}
		if err != nil {
			return attemptResult[R]{outcome: Accepted, err: s.notVerified(err)}
		}
		if differences.NotApplied == nil {
			return attemptResult[R]{outcome: Verified, record: record, err: differences.Overwritten}
		}
		result = attemptResult[R]{outcome: Accepted, record: record, err: errors.Join(differences.NotApplied, differences.Overwritten)}

		// A lagging read also shows an entry that was left out, so the first read alone is no evidence.
		hasKeptOmitted := differences.KeptOmitted && (usesReply || rereads > 0)
		if hasKeptOmitted && differences.Overwritten == nil && !s.retriedExplicitRemovals {
			s.retriedExplicitRemovals = true
			s.records.keepsOmittedEntries.Store(true)
			result.mustRetry = true
			break
		}
		if usesReply {
			break
		}
	}
	return result
}

// verifyFailed finds out whether a write that failed has taken effect anyway. It has if only the
// reply was lost, or if the server broke down after it wrote.
func (s sentUpdate[R]) verifyFailed(ctx context.Context, sendErr error) attemptResult[R] {
	// The wait comes before the read, so that a server that is still working on the write can finish.
	mustRetry := s.records.client.WaitForRetry(ctx, s.failedSends, sendErr)
	s.failedSends++

	class := api.ClassOf(sendErr)
	wasTurnedAway := (class == api.Denied || class == api.Rejected) && !api.IsAPIFailure(sendErr)
	if class == api.NotSent || wasTurnedAway {
		return attemptResult[R]{outcome: NotWritten, err: sendErr, mustRetry: mustRetry}
	}

	ctx, cancel := s.records.client.WithGrace(ctx)
	defer cancel()
	record, differences, readErr := s.readAndVerify(ctx)
	if errors.Is(readErr, access.ErrGone) {
		return attemptResult[R]{outcome: NotWritten, err: readErr}
	}
	if readErr != nil {
		if s.request.MustKeep != nil {
			sendErr = errors.Join(sendErr, s.notVerified(readErr))
		}
		return attemptResult[R]{outcome: Unknown, err: sendErr, mustRetry: mustRetry}
	}

	err := errors.Join(sendErr, differences.Overwritten)
	showsChange := differences.NotApplied == nil && !s.request.IsUnverifiable
	showsNoChange := differences.NotApplied != nil && differences.Overwritten == nil && record.SameManagedFields(s.before)
	switch {
	case showsChange && api.IsAPIFailure(sendErr):
		// The change is there, but the user must still see that the API itself reported a failure.
		return attemptResult[R]{outcome: Verified, record: record, err: err}
	case showsChange:
		return attemptResult[R]{outcome: Verified, record: record, err: differences.Overwritten}
	case showsNoChange && api.IsFinalAnswer(sendErr):
		return attemptResult[R]{outcome: NotWritten, record: record, err: err}
	default:
		return attemptResult[R]{outcome: Unknown, record: record, err: err, mustRetry: mustRetry}
	}
}

func (s sentUpdate[R]) readAndVerify(ctx context.Context) (R, VerifyResult, error) {
	record, err := s.records.Read(ctx, s.id)
	if err != nil {
		return record, VerifyResult{}, err
	}
	differences, err := s.change.Verify(ctx, record)
	return record, differences, err
}

func (s sentUpdate[R]) notVerified(cause error) error {
	if s.request.MustKeep == nil || errors.Is(cause, access.ErrGone) {
		return s.records.NotVerified(s.id, cause)
	}
	return access.Problemf("Write not verified",
		"The write to %s %q (ID %d) may have arrived, but what the %[1]s now has could not be read. "+
			"Check in the web interface that it still has:\n\n  - %[4]s\n\n%[5]s",
		s.records.kind.Noun, s.before.GetName(), s.id, strings.Join(s.request.MustKeep, "\n  - "), cause)
}

// WithGrace returns a context for verifying a record that was just created. See api.Client.WithGrace.
func (c *Collection[R]) WithGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	return c.client.WithGrace(ctx)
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
