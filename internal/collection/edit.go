package collection

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// Outcome is how far a write is known to have come. A later one says more.
type Outcome int

// The outcomes.
const (
	NotSent  Outcome = iota
	Refused          // the server said that it wrote nothing
	Unknown          // it may have arrived, or may yet
	Accepted         // the server said that it wrote; no read bears that out
	Verified         // the server shows the change
)

// Result is how an edit ended. Its record is what the server then held, and has no ID if that is unknown.
type Result[R Record[R]] struct {
	Outcome Outcome
	Record  R
	Err     error
}

// Edit is one resource's change to a record. It may share a write with others.
type Edit[R Record[R], C any] struct {
	Change C
	// Names are the name that the plan saw, and the one that it sets.
	Names []string
	// Assumes reports whether the record is as in the plan's prior state. Nil assumes nothing.
	Assumes func(R) bool
	// Concerns reports whether a problem is about this edit in particular. It may be nil.
	Concerns func(*access.Problem) bool

	result    Result[R]
	isSettled bool
}

// Settle takes the edit out of its write, with an error or because there is nothing to do.
func (e *Edit[R, C]) Settle(err error) {
	e.result.Record, e.result.Err, e.isSettled = *new(R), err, true
}

func unsettled[R Record[R], C any](edits []*Edit[R, C]) []*Edit[R, C] {
	return slices.DeleteFunc(slices.Clone(edits), func(e *Edit[R, C]) bool { return e.isSettled })
}

// record gives each edit a try's result, without the problems that are another edit's.
// What an earlier try may have written stays written, so an outcome never falls.
func record[R Record[R], C any](edits []*Edit[R, C], result Result[R]) {
	for _, mine := range unsettled(edits) {
		own := slices.DeleteFunc(access.Split(result.Err), func(err error) bool {
			problem, ok := errors.AsType[*access.Problem](err)
			concerns := func(e *Edit[R, C]) bool { return e.Concerns != nil && e.Concerns(problem) }
			return ok && !concerns(mine) && slices.ContainsFunc(edits, concerns)
		})
		mine.result = Result[R]{max(mine.result.Outcome, result.Outcome), result.Record, errors.Join(own...)}
	}
}

// Rewrite is what a kind makes of a record and the edits to it.
type Rewrite[R Record[R]] struct {
	// Body is nil if the record needs no write.
	Body api.Write
	// Judge compares a record with the body. Its error means that it cannot.
	Judge func(context.Context, R) (Verdict, error)
	// TrustsReply lets a reply that has contents stand in for a read.
	TrustsReply bool
	// IsHidden means that a read cannot show whether the write arrived.
	IsHidden bool
	// Unverified words the problem of a write whose result cannot be read. It may be nil.
	Unverified func(cause error) error
	// End is told how the try ended. It may be nil.
	End func(Result[R])
}

// Verdict is how a record departs from what was sent.
type Verdict struct {
	// Unmet is what the write asked for and did not get, and Lost what it should have left alone.
	Unmet, Lost error
	// Insist is not nil if the server kept what the body left out. It makes the next body more explicit.
	Insist func()
}

// Unsettled is a kind's error for a record that may lag. It stands only if later reads fail too.
type Unsettled struct{ error }

// Doubt makes an error Unsettled.
func Doubt(err error) error { return Unsettled{err} }

func (u Unsettled) Unwrap() error { return u.error }
