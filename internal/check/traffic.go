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

// traffic is what the client has met on its way to the server.
type traffic struct {
	mu        sync.Mutex
	durations []time.Duration
	creates   int
	// handshake is the latest, also if its certificate was refused.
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
	if verify := config.TLS.VerifyConnection; verify != nil {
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

// median needs at least one reply.
func (t *traffic) median() (time.Duration, int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	slices.Sort(t.durations)
	return t.durations[len(t.durations)/2], len(t.durations)
}
