package collection

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// Update is the part of a write that differs between roles and groups. R is the kind's record, and
// C is its description of one resource's change.
//
// The Writer makes a new Update for each attempt, so an implementation can keep in its fields what
// Prepare worked out and Verify needs.
type Update[R Record[R], C any] interface {
	// MatchesPriorState reports whether the record looks as it did when the change was planned.
	// If it does not, the read may be stale, and the Writer reads again before it goes on.
	MatchesPriorState(ctx context.Context, record R, change C) bool

	// Prepare applies the changes to the record, and returns the request to send.
	// If the record looks stale, Prepare returns a Retryable error to have it read again.
	//
	// Normally an entry is removed by leaving it out of the body. If explicitRemovals is true, the
	// server keeps such entries, and the body must name them with empty values.
	Prepare(ctx context.Context, read Snapshot[R], changes []C, explicitRemovals bool) (Request, error)

	// Verify compares the record that the server now has with the request.
	// It returns an error only if it cannot make the comparison.
	Verify(ctx context.Context, record R) (VerifyResult, error)

	// Finish tells the Update how the attempt ended. It follows every call of Prepare.
	Finish(ctx context.Context, result Result[R])

	// OwnsError reports whether a problem is about this change in particular.
	// The other resources that share the write are not shown such a problem.
	OwnsError(change C, problem *access.Problem) bool
}

// Edit is one resource's change to a record.
type Edit[C any] struct {
	Change C
	// Names are the names that the record may have: the one that the plan saw and, for a rename,
	// the new one. The Writer refuses any other record. Without names, it does not check.
	Names []string
}

// Request is the update to send.
type Request struct {
	// Body is nil if the record already is as the changes want it.
	Body api.Body
	// TrustReply lets a reply that has the record's details stand in for the read that verifies it.
	TrustReply bool
	// IsUnverifiable means that a read may look the same whether or not the write arrived.
	IsUnverifiable bool
	// MustKeep lists the parts of the record that belong to others and that the write could destroy.
	// If the write cannot be verified, the error shows the list, so that the user can check it.
	MustKeep []string
}

// VerifyResult says how the record on the server differs from what was sent.
type VerifyResult struct {
	// NotApplied reports what the write asked for and the server did not do.
	NotApplied error
	// Overwritten reports what the write should have left alone and the server changed.
	Overwritten error
	// KeptOmitted means that the server kept an entry that the body left out.
	KeptOmitted bool
}

// Outcome says how far a write is known to have come. A greater value means further.
type Outcome int

// The outcomes of a write.
const (
	NotSent  Outcome = iota // No request reached the server.
	Refused                 // The server said that it did not write.
	Unknown                 // The request may have reached the server, or may still.
	Accepted                // The server said that it wrote, but no read shows the change.
	Verified                // The server shows the change.
)

// Result is how an edit ended.
type Result[R Record[R]] struct {
	Outcome Outcome
	// Record is what the server held afterwards. It is the zero record if that is not known.
	Record R
	Err    error
}

// retryableError marks an error that may go away if the record is read again.
type retryableError struct{ error }

func (e retryableError) Unwrap() error {
	return e.error
}

// Retryable marks an error from Update.Prepare or from a delete's guard as one that may pass,
// because the server lags or because another resource of the run is about to remove the cause.
func Retryable(err error) error {
	return retryableError{err}
}

func isRetryable(err error) bool {
	return errors.As(err, new(retryableError))
}
