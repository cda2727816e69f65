package api

import (
	"errors"
	"net/http"
	"regexp"
	"slices"

	"terraform-provider-unifiedassurance/internal/transport"
)

// Meaning is what a failure tells its caller. Each failure has exactly one.
type Meaning int

// The meanings. Only after Passing and Unclear can a write have been carried out.
const (
	Succeeded Meaning = iota
	Denied            // the account may not, or a list is not a route
	NotFound          // a read of one record found none. That has other causes too, so it is no proof
	Rejected          // the server did nothing, and asking again will not help
	Unsent            // it did not reach the server, and may next time
	Passing           // a breakdown that may pass
	Unclear           // anything else
)

// Error is a failed request.
type Error struct {
	Cause   *transport.Error
	Meaning Meaning

	route route
}

func (e *Error) Error() string { return e.Cause.Error() }

func (e *Error) Unwrap() error { return e.Cause }

// MeaningOf is Unclear for an error that is no failed request.
func MeaningOf(err error) Meaning {
	if failure, ok := errors.AsType[*Error](err); ok {
		return failure.Meaning
	}
	if err != nil {
		return Unclear
	}
	return Succeeded
}

// LacksRoute reports whether the status is one that a server gives for a route that it does not have.
func LacksRoute(status int) bool {
	return status == http.StatusNotFound || status == http.StatusMethodNotAllowed || status == http.StatusNotImplemented
}

var (
	speaksOfDuplicate = regexp.MustCompile(`(?i)duplicate|already|unique`)
	speaksOfDenial    = regexp.MustCompile(`(?i)\b(denied|forbidden|unauthori[sz]ed|not (authori[sz]ed|permitted|allowed)|` +
		`(no|not have|n't have|lacks?|missing|insufficient|invalid|requires?)( \S+){0,3} (permission|privilege|right|access)s?|permissions? (is |are )?required)\b`)
	// A database says "access denied" too, when it turns the server itself away.
	speaksOfBreakdown = regexp.MustCompile(`(?i)sql|database|connect|socket|denied for user`)
)

func meaningOf(r request, failure *transport.Error) Meaning {
	switch kind := failure.Kind; {
	case failure.IsOutage() && failure.Unsent:
		return Unsent
	case failure.IsOutage():
		return Passing
	case kind == transport.Forbidden:
		return Denied
	case kind == transport.Interrupted && !failure.Unsent, kind == transport.TooLarge:
		return Unclear
	case kind != transport.Refused && kind != transport.Unreadable:
		return Rejected
	case r.method != http.MethodGet:
		return meaningOfWrite(r, failure)
	case r.id == 0:
		return meaningOfList(r, failure)
	case kind == transport.Refused || failure.Status == http.StatusNotFound:
		return NotFound
	}
	return Unclear
}

// meaningOfList takes a bare success: false for a breakdown, as that is how a server runs out of database connections.
func meaningOfList(r request, failure *transport.Error) Meaning {
	switch words := failure.Said(); {
	case LacksRoute(failure.Status), failure.Kind == transport.Refused && speaksOfDenial.MatchString(words) && !speaksOfBreakdown.MatchString(words):
		return Denied
	case r.isTrial:
		return Rejected
	}
	return Passing
}

// meaningOfWrite allows that under a 5xx the server broke down after writing, unless it names a reason.
func meaningOfWrite(r request, failure *transport.Error) Meaning {
	namesField := slices.ContainsFunc(failure.Details, func(d transport.Detail) bool { return d.Field != "" })
	switch {
	case failure.Kind == transport.Unreadable && failure.Status/100 == 2 && !r.isTrial:
		return Passing
	case failure.Kind == transport.Refused && (failure.Status < http.StatusInternalServerError || namesField || speaksOfDuplicate.MatchString(failure.Said())):
		return Rejected
	}
	return Unclear
}
