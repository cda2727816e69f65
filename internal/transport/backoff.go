package transport

import (
	"math/rand/v2"
	"net/http"
	"strconv"
	"time"
)

const (
	// DefaultFirstRetryWait doubles with every retry, up to longestBackoff.
	DefaultFirstRetryWait = 300 * time.Millisecond

	longestBackoff    = 15 * time.Second
	longestRetryAfter = 5 * time.Minute
)

func isBusy(status int) bool {
	return status == http.StatusTooManyRequests || status == http.StatusBadGateway ||
		status == http.StatusServiceUnavailable || status == http.StatusGatewayTimeout
}

// backoff is never shorter than the server asked. Its jitter keeps requests that
// failed together from returning together.
func (c *Client) backoff(retry int, asked time.Duration) time.Duration {
	ceiling := min(c.config.FirstRetryWait<<min(retry, 16), longestBackoff)
	return max(asked, ceiling/2) + rand.N(ceiling/2+1)
}

func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return min(time.Duration(seconds)*time.Second, longestRetryAfter)
	}
	if date, err := http.ParseTime(value); err == nil {
		return min(max(time.Until(date), 0), longestRetryAfter)
	}
	return 0
}
