package transport

import (
	"bytes"
	"net/http"
	"net/url"
)

// Reply is a whole HTTP response. Its body is not safe to show.
type Reply struct {
	// Status is zero if no reply came.
	Status int
	Body   []byte

	header http.Header
	from   *url.URL
}

func replyOf(response *http.Response) Reply {
	whole := Reply{Status: response.StatusCode, header: response.Header, from: response.Request.URL}
	if body, ok := response.Body.(bufferedBody); ok {
		whole.Body = bytes.TrimPrefix(body.Bytes(), []byte("\ufeff"))
	}
	return whole
}

// IsBusy reports whether the status asks to come back later.
func (r Reply) IsBusy() bool { return isBusy(r.Status) }

// Failure is a reply that is no success. Refusal is nil unless the application itself answered.
func (c *Client) Failure(r Reply, refusal *Words) *Error {
	failure := &Error{Kind: Unreadable, Status: r.Status, retryAfter: retryAfter(r.header)}
	switch {
	case refusal != nil:
		failure.Kind, failure.fromApplication, failure.Words = Refused, true, *refusal
	case len(bytes.TrimSpace(r.Body)) == 0:
		failure.Message = "the body is empty"
	default:
		failure.Message = c.Clean(string(r.Body))
	}

	switch {
	case r.Status == http.StatusUnauthorized:
		failure.Kind = Unauthorized
	case r.Status == http.StatusForbidden:
		failure.Kind = Forbidden
	case r.Status/100 == 3:
		failure.Kind = Redirected
		failure.Message = "it redirects to " + c.Clean(r.redirectTarget())
	case r.IsBusy():
		failure.Kind = Busy
	}
	return failure
}

// Malformed is a successful reply that cannot be used, for a reason that quotes nothing of it.
func Malformed(why string) *Error {
	return &Error{Kind: Unreadable, Status: http.StatusOK, Words: Words{Message: why}, ownWords: true}
}

// redirectTarget leaves out the parts of a URL that carry credentials and tokens.
func (r Reply) redirectTarget() string {
	if location := r.header.Get("Location"); location != "" {
		if target, err := r.from.Parse(location); err == nil {
			return (&url.URL{Scheme: target.Scheme, Host: target.Host, Path: target.Path}).String()
		}
	}
	return "an address that it does not give"
}
