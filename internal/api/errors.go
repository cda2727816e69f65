package api

import (
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"

	"terraform-provider-unifiedassurance/internal/transport"
)

// ErrorClass says what a caller may conclude from a failed request, and what it may do next.
// The function classify gives every failure exactly one class.
type ErrorClass int

// The classes. A write can have taken effect only after Transient or Unclear.
const (
	NoError   ErrorClass = iota
	Denied               // The account lacks the permission.
	NoRoute              // The server does not offer a list that is optional.
	NotFound             // Reading one record found none. A breakdown can look the same, so this is no proof.
	Rejected             // The server did nothing, and repeating the request will not help.
	NotSent              // The request did not reach the server. It may be repeated.
	Transient            // The server broke down in a way that may pass.
	Unclear              // Any other failure.
)

// Error is a failed request. The embedded error has its method, its status and the server's message.
type Error struct {
	*RequestError
	Class ErrorClass

	route route
}

// RequestError is the transport's description of a failure. The alias gives the embedded field a
// name that does not collide with the method Error.
type RequestError = transport.Error

func (e *Error) Unwrap() error {
	return e.RequestError
}

// MessageAbout returns the error's text with only those of the server's details that are about one field.
func (e *Error) MessageAbout(field string) string {
	narrowed := *e.RequestError
	narrowed.Details = slices.DeleteFunc(slices.Clone(e.Details), func(d transport.Detail) bool { return d.Field != field })
	return narrowed.Error()
}

var digits = regexp.MustCompile(`[0-9]+`)

// Fingerprint is equal for two replies that differ only in their numbers, such as the ID of a record.
func (e *Error) Fingerprint() string {
	return fmt.Sprint(e.Cause, e.Status, digits.ReplaceAllString(e.Quote(), "N"))
}

// ClassOf returns the class of a failed request. It returns Unclear for any other error.
func ClassOf(err error) ErrorClass {
	if err == nil {
		return NoError
	}
	failure, isRequestError := errors.AsType[*Error](err)
	if !isRequestError {
		return Unclear
	}
	return failure.Class
}

// IsAPIFailure reports whether the API itself answered with "success": false.
// A server can say that after it has written, for example when its database connection breaks.
func IsAPIFailure(err error) bool {
	return transport.HasCause(err, transport.APIFailure)
}

// IsForbidden reports whether the server answered with 403.
func IsForbidden(err error) bool {
	return transport.HasCause(err, transport.Forbidden)
}

// MayStillBeRunning reports whether the client stopped waiting while the server may be working on the request.
func MayStillBeRunning(err error) bool {
	return transport.HasCause(err, transport.TimedOut, transport.Interrupted)
}

// IsFinalAnswer reports whether the server has answered with a failure and is done with the request.
func IsFinalAnswer(err error) bool {
	return ClassOf(err) != Transient && transport.HasCause(err, transport.APIFailure, transport.Unreadable)
}

// IsMissingRoute reports whether a request with the given method failed with a status that a server
// uses for a route that it does not have.
func IsMissingRoute(err error, method string) bool {
	failure, isRequestError := errors.AsType[*Error](err)
	return isRequestError && failure.Method == method && isMissingRouteStatus(failure.Status)
}

func isMissingRouteStatus(status int) bool {
	return status == http.StatusNotFound || status == http.StatusMethodNotAllowed || status == http.StatusNotImplemented
}

// The API has no error codes, so these patterns look at the server's own message.
var (
	mentionsDuplicate = regexp.MustCompile(`(?i)duplicate|already|unique`)
	mentionsDenial    = regexp.MustCompile(`(?i)\b(denied|forbidden|unauthori[sz]ed|not (authori[sz]ed|permitted|allowed)|` +
		`(no|not have|n't have|lacks?|missing|insufficient|invalid|requires?)( \S+){0,3} (permission|privilege|right|access)s?|permissions? (is |are )?required)\b`)
	// A database also says "access denied" when it turns the server itself away.
	mentionsBreakdown = regexp.MustCompile(`(?i)sql|database|connect|socket|denied for user`)
)

func classify(r request, failure *transport.Error) ErrorClass {
	cause := failure.Cause
	switch {
	case failure.IsOutage() && failure.NotSent:
		return NotSent
	case failure.IsOutage():
		return Transient
	case cause == transport.Forbidden:
		return Denied
	case cause == transport.Interrupted && !failure.NotSent, cause == transport.TooLarge:
		return Unclear
	case cause != transport.APIFailure && cause != transport.Unreadable:
		return Rejected
	}

	// The server answered, and the meaning of its answer depends on what was asked.
	switch {
	case r.method != http.MethodGet:
		return classifyWrite(r, failure)
	case r.id == 0:
		return classifyList(r, failure)
	case cause == transport.APIFailure || failure.Status == http.StatusNotFound:
		return NotFound
	default:
		return Unclear
	}
}

// classifyList treats "success": false as a breakdown unless the message speaks of permissions,
// because that is also how a server answers when it runs out of database connections. A 404 on a route
// that every server has is a breakdown too, such as a gateway that has lost its back end.
func classifyList(r request, failure *transport.Error) ErrorClass {
	message := failure.Quote()
	isDenial := failure.Cause == transport.APIFailure && mentionsDenial.MatchString(message) && !mentionsBreakdown.MatchString(message)
	switch {
	case isDenial:
		return Denied
	case r.isOptionalRoute && isMissingRouteStatus(failure.Status):
		return NoRoute
	case r.mayBeUnsupported:
		return Rejected
	default:
		return Transient
	}
}

// classifyWrite assumes that a server which reports a failure may have broken down after it wrote,
// whatever the status, unless its message gives a reason for refusing.
func classifyWrite(r request, failure *transport.Error) ErrorClass {
	namesField := slices.ContainsFunc(failure.Details, func(d transport.Detail) bool { return d.Field != "" })
	givesReason := namesField || mentionsDuplicate.MatchString(failure.Quote())
	switch {
	case failure.Cause == transport.Unreadable && failure.Status/100 == 2 && !r.mayBeUnsupported:
		return Transient
	case failure.Cause == transport.APIFailure && givesReason:
		return Rejected
	default:
		return Unclear
	}
}
