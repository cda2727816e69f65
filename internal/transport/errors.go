package transport

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"
)

// Cause is what went wrong with a request. It selects the wording and the advice of the error.
// To decide what to do about a failure, use api.ErrorClass.
type Cause int

// The causes of a failed request.
const (
	Disconnected         Cause = iota // The connection failed or broke.
	TimedOut                          // No complete reply came within the timeout.
	Interrupted                       // The caller's context ended.
	Unreachable                       // The host does not exist.
	NotTLS                            // The port speaks plain HTTP.
	Untrusted                         // The server's certificate does not verify.
	WrongName                         // The server's certificate is for another name.
	CertificateMissing                // The server wants a client certificate, and none is configured.
	CertificateAskedLate              // The server asks for a client certificate in a way that Go cannot answer.
	CertificateRejected               // The server does not accept the client certificate.
	Unauthorized                      // HTTP 401.
	Forbidden                         // HTTP 403.
	Redirected                        // HTTP 3xx.
	Busy                              // HTTP 429, 502, 503 or 504.
	APIFailure                        // The API itself answered "success": false, under any other status.
	NoRecord                          // The API reported success, but left out the requested record.
	Unreadable                        // The reply did not come from the API.
	TooLarge                          // The reply is over the size limit.
	Incomplete                        // A list has fewer records than its total.
)

// Error is a failed request. All of its text is safe to show.
type Error struct {
	Cause        Cause
	Method, Path string
	// Status is zero if no reply came.
	Status int
	ServerMessage
	// Advice is the user's next step.
	Advice string
	// RetryAfter is how long the server asked the client to wait.
	RetryAfter time.Duration

	// NotSent means that no connection was made, so the server cannot have acted.
	NotSent bool
	// ShortCircuited means that the request was not attempted, because an earlier one failed this way.
	ShortCircuited bool

	// isFromAPI means that the API answered, and not the web server in front of it.
	isFromAPI bool
	// isOwnMessage means that the provider wrote Message, so it need never be hidden.
	isOwnMessage bool
	hidesMessage bool
}

// ServerMessage is what the server, or the network, said about a failure.
type ServerMessage struct {
	Message string
	Details []Detail
}

// Detail is one entry of a failure's list of errors.
type Detail struct {
	// Field is the part of the request that the entry is about, or empty.
	Field string
	Text  string
}

func (e *Error) Error() string {
	var text strings.Builder
	text.WriteString(e.Method + " " + e.Path + " ")
	if e.ShortCircuited {
		text.WriteString("was given up, because an earlier request ")
	}
	text.WriteString(e.outcome())
	if !e.hidesMessage {
		text.WriteString(e.Quote())
	}
	if e.Advice != "" {
		text.WriteString("\n\n" + e.Advice)
	}
	return text.String()
}

// Quote returns the message and its details, formatted to follow a sentence.
func (m ServerMessage) Quote() string {
	var text string
	if m.Message != "" {
		text = ": " + m.Message
	}
	for _, detail := range m.Details {
		text += "\n  - "
		if detail.Field != "" {
			text += detail.Field + ": "
		}
		text += detail.Text
	}
	return text
}

func (e *Error) outcome() string {
	status := strings.TrimSpace(fmt.Sprintf("HTTP %d %s", e.Status, http.StatusText(e.Status)))
	switch e.Cause {
	case TimedOut:
		return "timed out."
	case Interrupted:
		return "was interrupted."
	case Unauthorized, Forbidden, Redirected, Busy:
		return "got " + status
	case APIFailure:
		return "was refused (" + status + ")"
	case NoRecord:
		return "got a reply without the record."
	case Unreadable:
		return "got a reply that is not the API's (" + status + ")"
	case TooLarge:
		return fmt.Sprintf("got a reply that is too large: the limit is %d MiB.", maxReplyBytes>>20)
	case Incomplete:
		return "gave an incomplete list"
	default:
		return "failed"
	}
}

// IsOutage reports whether the request failed because the server is unavailable at the moment.
func (e *Error) IsOutage() bool {
	return !e.ShortCircuited && (e.Cause == Disconnected || e.Cause == TimedOut || e.Cause == Busy)
}

// HasCause reports whether err is a failed request with one of the given causes.
func HasCause(err error, causes ...Cause) bool {
	failure, isRequestError := errors.AsType[*Error](err)
	return isRequestError && slices.Contains(causes, failure.Cause)
}
