package transport

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"
)

// Kind is the way in which a request failed.
type Kind int

// The kinds of failure.
const (
	Disconnected         Kind = iota // a connection that failed or broke
	TimedOut                         // no whole reply within the timeout
	Interrupted                      // the caller's context ended
	Unreachable                      // a host that does not exist
	NotTLS                           // a port that speaks plain HTTP
	Untrusted                        // a server certificate that does not verify
	WrongName                        // a server certificate for another name
	CertificateMissing               // the server wants a client certificate, and there is none
	CertificateAskedLate             // the server asks for a client certificate in a way that only TLS 1.3 offers
	CertificateRejected              // a client certificate that the server does not accept
	Unauthorized                     // 401
	Forbidden                        // 403
	Redirected                       // 3xx
	Busy                             // 429, 502, 503 or 504
	Refused                          // the application's own failure, under any other status
	NoRecord                         // success, without the record that was asked for
	Unreadable                       // a reply that is not the application's
	TooLarge                         // a reply over the size limit
	Incomplete                       // a list that does not reach its total
)

// Error is a failed request. All of its text is safe to show.
type Error struct {
	Kind Kind
	// Request is the method and path.
	Request string
	// Status is zero if no reply came.
	Status int
	Words
	// Advice is the user's next step.
	Advice string
	// Unsent means that no connection was made, so the server cannot have acted.
	Unsent bool
	// Spared means that the request was held back, as an earlier one had failed in this way.
	Spared bool

	fromApplication bool
	// ownWords means that Message is the client's, and withheld that the server's words are not shown.
	ownWords, withheld bool
	retryAfter         time.Duration
}

// Words are what the server said, or the network.
type Words struct {
	Message string
	Details []Detail
}

// Detail is one of several complaints.
type Detail struct {
	// Field is empty unless it is about one field of what was sent.
	Field, Text string
}

func (e *Error) Error() string {
	var text strings.Builder
	text.WriteString(e.Request + " ")
	if e.Spared {
		text.WriteString("was given up, because an earlier request ")
	}
	text.WriteString(e.outcome())
	if !e.withheld {
		text.WriteString(e.Said())
	}
	if e.Advice != "" {
		text.WriteString("\n\n" + e.Advice)
	}
	return text.String()
}

// Said is the words as they follow a sentence.
func (w Words) Said() (text string) {
	if w.Message != "" {
		text = ": " + w.Message
	}
	for _, detail := range w.Details {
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
	switch e.Kind {
	case Disconnected, Unreachable, NotTLS, Untrusted, WrongName, CertificateMissing, CertificateAskedLate, CertificateRejected:
		return "failed"
	case TimedOut:
		return "timed out."
	case Interrupted:
		return "was interrupted."
	case Unauthorized, Forbidden, Redirected, Busy:
		return "got " + status
	case Refused:
		return "was refused (" + status + ")"
	case NoRecord:
		return "got a reply without the record."
	case Unreadable:
		return "got a reply that is not the API's (" + status + ")"
	case TooLarge:
		return fmt.Sprintf("got a reply that is too large: the limit is %d MiB.", maxReplyBytes>>20)
	case Incomplete:
		return "gave an incomplete list"
	}
	return "failed"
}

// IsOutage reports whether the server could not be asked just now.
func (e *Error) IsOutage() bool {
	return !e.Spared && (e.Kind == Disconnected || e.Kind == TimedOut || e.Kind == Busy)
}

// IsKind reports whether err is a failed request of one of the kinds.
func IsKind(err error, kinds ...Kind) bool {
	failure, ok := errors.AsType[*Error](err)
	return ok && slices.Contains(kinds, failure.Kind)
}
