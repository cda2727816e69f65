package transport

import (
	"bytes"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

const longestRetryAfter = 5 * time.Minute

// Reply is a complete HTTP response. Its body is not safe to show.
type Reply struct {
	// Status is zero if no reply came.
	Status int
	Body   []byte

	header     http.Header
	requestURL *url.URL
}

func replyOf(response *http.Response) Reply {
	reply := Reply{Status: response.StatusCode, header: response.Header, requestURL: response.Request.URL}
	body, isBuffered := response.Body.(bufferedBody)
	if isBuffered {
		const byteOrderMark = "\ufeff"
		reply.Body = bytes.TrimPrefix(body.Bytes(), []byte(byteOrderMark))
	}
	return reply
}

// IsBusy reports whether the status asks the client to come back later.
func (r Reply) IsBusy() bool {
	return isBusy(r.Status)
}

func isBusy(status int) bool {
	return status == http.StatusTooManyRequests || status == http.StatusBadGateway ||
		status == http.StatusServiceUnavailable || status == http.StatusGatewayTimeout
}

// ReplyError returns the error for a reply that is not a success.
// The refusal is what the API said, or nil if the reply did not come from the API.
func (c *Client) ReplyError(reply Reply, refusal *ServerMessage) *Error {
	failure := &Error{Cause: Unreadable, Status: reply.Status, RetryAfter: retryAfter(reply.header)}
	switch {
	case refusal != nil:
		failure.Cause = APIFailure
		failure.ServerMessage = *refusal
		failure.isFromAPI = true
	case len(bytes.TrimSpace(reply.Body)) == 0:
		failure.Message = "the body is empty"
	default:
		failure.Message = c.Sanitize(string(reply.Body))
	}

	// These statuses mean the same whoever sent them.
	switch {
	case reply.Status == http.StatusUnauthorized:
		failure.Cause = Unauthorized
	case reply.Status == http.StatusForbidden:
		failure.Cause = Forbidden
	case reply.Status/100 == 3:
		failure.Cause = Redirected
		failure.Message = "it redirects to " + c.Sanitize(reply.redirectTarget())
	case reply.IsBusy():
		failure.Cause = Busy
	}
	return failure
}

// MalformedError returns the error for a successful reply that cannot be used.
// The reason must not quote the reply.
func MalformedError(reason string) *Error {
	return &Error{Cause: Unreadable, Status: http.StatusOK, ServerMessage: ServerMessage{Message: reason}, isOwnMessage: true}
}

// redirectTarget returns where a redirect leads, without the parts of a URL that can hold credentials.
func (r Reply) redirectTarget() string {
	const unknown = "an address that it does not give"
	location := r.header.Get("Location")
	if location == "" {
		return unknown
	}
	target, err := r.requestURL.Parse(location)
	if err != nil {
		return unknown
	}
	withoutSecrets := url.URL{Scheme: target.Scheme, Host: target.Host, Path: target.Path}
	return withoutSecrets.String()
}

// retryAfter reads the Retry-After header, which holds either a number of seconds or a date.
func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	seconds, err := strconv.ParseUint(value, 10, 32)
	if err == nil {
		return min(time.Duration(seconds)*time.Second, longestRetryAfter)
	}
	date, err := http.ParseTime(value)
	if err == nil {
		return min(max(time.Until(date), 0), longestRetryAfter)
	}
	return 0
}
