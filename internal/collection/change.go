package collection

import (
	"context"
	"errors"

	"terraform-provider-unifiedassurance/internal/api"
)

// Change is the part of an update that differs between roles and groups.
//
// Collection.Update calls its methods on the caller's goroutine, and calls Prepare anew for each
// attempt. An implementation can therefore keep in its fields what Prepare worked out and Verify needs.
type Change[R Record[R]] interface {
	// PlannedNames returns the record's name as each of the resources behind the change knows it.
	// Update refuses a record that does not fit all of them.
	PlannedNames() []PlannedName

	// MatchesPriorState reports whether the record looks as it did when the change was planned.
	// If it does not, the read may be stale, and Update reads again before it goes on.
	MatchesPriorState(record R) bool

	// Prepare applies the change to the record, and returns the request to send.
	// If the record looks stale, Prepare returns a Retryable error to have it read again.
	//
	// Normally an entry is removed by leaving it out of the body. If explicitRemovals is true, the
	// server keeps such entries, and the body must name them with empty values.
	Prepare(ctx context.Context, record R, explicitRemovals bool) (Request, error)

	// Verify compares the record that the server now has with the request.
	// It returns an error only if it cannot make the comparison.
	Verify(ctx context.Context, record R) (VerifyResult, error)
}

// PlannedName is the name that a plan saw a record under and, for a rename, its new name.
// If Prior is empty, there is nothing to check.
type PlannedName struct {
	Prior, New string
}

// Request is the update to send.
type Request struct {
	// Body is nil if the record already is as the change wants it.
	Body api.Body
	// Reason says what the write is for, in the log.
	Reason string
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
	NotWritten Outcome = iota // No request reached the API, or the server reported a failure and a read bears that out.
	Unknown                   // The server may have written, or may still.
	Accepted                  // The server said that it wrote, but no read shows the change.
	Verified                  // The server shows the change.
)

// Result is what an update is known to have done. It is valid even if the update returns an error.
type Result[R Record[R]] struct {
	Outcome Outcome
	// Record is what the server held afterwards. It is the zero record if that is not known.
	Record R
}

// retryableError marks an error that may go away if the record is read again.
type retryableError struct{ error }

func (e retryableError) Unwrap() error {
	return e.error
}

// Retryable marks an error from Change.Prepare or from a delete's guard as one that may pass,
// because the server lags or because another resource of the run is about to remove the cause.
func Retryable(err error) error {
	return retryableError{err}
}

func isRetryable(err error) bool {
	return errors.As(err, new(retryableError))
}
