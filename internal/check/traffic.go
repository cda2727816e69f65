package check

import (
	"cmp"
	"context"
	"crypto/tls"
	"net/http"
	"slices"
	"sync"
	"time"

	"terraform-provider-unifiedassurance/internal/transport"
)

// traffic records the timing and the TLS details of the client's requests.
type traffic struct {
	mu        sync.Mutex
	durations []time.Duration
	creates   int
	// handshake is the latest TLS handshake, even if the server's certificate was refused.
	handshake *tls.ConnectionState
}

func (t *traffic) watch(config *transport.Config) {
	config.Observe = func(_ context.Context, attempt transport.Attempt) {
		t.mu.Lock()
		defer t.mu.Unlock()
		if attempt.Status != 0 {
			t.durations = append(t.durations, attempt.Duration)
		}
		if attempt.Method == http.MethodPost {
			t.creates++
		}
		t.handshake = cmp.Or(attempt.TLS, t.handshake)
	}
	verify := config.TLS.VerifyConnection
	if verify != nil {
		config.TLS.VerifyConnection = func(state tls.ConnectionState) error {
			t.mu.Lock()
			defer t.mu.Unlock()
			t.handshake = &state
			return verify(state)
		}
	}
}

func (t *traffic) lastHandshake() *tls.ConnectionState {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.handshake
}

func (t *traffic) createsSent() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.creates
}

// median returns the median duration and the number of requests. There must have been at least one reply.
func (t *traffic) median() (time.Duration, int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	slices.Sort(t.durations)
	return t.durations[len(t.durations)/2], len(t.durations)
}
