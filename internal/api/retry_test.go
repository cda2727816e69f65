package api_test

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/transport"
)

func TestRetry_OnlyForTransientFailures(t *testing.T) {
	calls := map[string]func(*api.Client) error{
		"GET": func(c *api.Client) error { _, err := c.Roles.Get(t.Context(), 2); return err },
		"PUT": func(c *api.Client) error {
			_, err := c.Roles.Update(t.Context(), 2, api.RoleBody{Name: "x"})
			return err
		},
		"DELETE": func(c *api.Client) error { return c.Roles.Delete(t.Context(), 2) },
		"POST":   func(c *api.Client) error { _, err := c.Roles.Create(t.Context(), api.RoleBody{Name: "x"}); return err },
	}
	for fault, retried := range map[string]bool{
		"effect=drop": true, "effect=cut": true, "status=429": true, "effect=page,status=502": true, "status=503": true, "effect=empty,status=504": true,
		"status=500": false, "status=400": false, "status=401": false, "status=403": false,
	} {
		for method, call := range calls {
			t.Run(method+" "+fault, func(t *testing.T) {
				bed := testbed.New(t)
				bed.Break(fault)
				testbed.Fails(t, call(bed.Client()), method)
				attempts := 1
				if retried && method == "GET" {
					attempts = 3
				}
				testbed.Equal(t, "attempts", len(bed.TakeRequests()), attempts)
			})
		}
	}
}

func TestTimeout_IsPerAttempt(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("effect=hang")
	config := testbed.Config(t, bed.URL)
	config.Timeout = 20 * time.Millisecond
	attempts := 0
	config.Observe = func(context.Context, transport.Attempt) { attempts++ }
	_, err := api.NewClient(config).Roles.Get(t.Context(), 1)
	testbed.Fails(t, err, "timed out", "request_timeout")
	testbed.Equal(t, "attempts", attempts, 3)
}

func TestRetry_InterruptionEndsAWait(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("status=429,retry-after=3600")
	ctx, cancel := context.WithCancel(t.Context())
	config := testbed.Config(t, bed.URL)
	config.Observe = func(context.Context, transport.Attempt) { time.AfterFunc(20*time.Millisecond, cancel) }
	_, err := api.NewClient(config).Roles.Get(ctx, 1)
	wantCause(t, err, transport.Interrupted)
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 1)
}

func TestClient_LimitsConcurrencyAndReusesConnections(t *testing.T) {
	box := sandbox.New(sandbox.Options{Latency: 5 * time.Millisecond})
	server := httptest.NewUnstartedServer(box)
	var connections atomic.Int32
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	server.Start()
	defer server.Close()
	config := testbed.Config(t, server.URL)
	config.MaxConcurrent = 3
	client := api.NewClient(config)

	var reads sync.WaitGroup
	for range 40 {
		reads.Go(func() {
			if _, err := client.Roles.Get(t.Context(), 2); err != nil {
				t.Error(err)
			}
		})
	}
	reads.Wait()
	if box.PeakConcurrency() > 3 || connections.Load() > 3 {
		t.Errorf("%d requests at once on %d connections, want at most 3", box.PeakConcurrency(), connections.Load())
	}
}

func TestTLS_FailuresAreExplained(t *testing.T) {
	ca, stranger := testbed.NewCA(t), testbed.NewCA(t).Issue()
	for name, c := range map[string]struct {
		client      *tls.Config
		identity    *tls.Certificate
		strayErrors int32
		says        string
		handshakes  int32
	}{
		"stray errors are retried": {client: &tls.Config{RootCAs: ca.Pool()}, strayErrors: 2, handshakes: 3},
		"an untrusted server":      {client: &tls.Config{}, says: "ca_certificate", handshakes: 1},
		"a rejected client":        {client: &tls.Config{RootCAs: ca.Pool()}, identity: &stranger.TLS()[0], says: "client_certificate", handshakes: 1},
	} {
		t.Run(name, func(t *testing.T) {
			var handshakes atomic.Int32
			server := ca.NewTLSServer(sandbox.New(sandbox.Options{}))
			server.TLS.MaxVersion = tls.VersionTLS12 // under 1.3 a reset can overtake the alert
			server.TLS.GetConfigForClient = func(*tls.ClientHelloInfo) (*tls.Config, error) {
				if handshakes.Add(1) <= c.strayErrors {
					return nil, errors.New("overloaded")
				}
				return nil, nil
			}
			server.StartTLS()
			config := testbed.Config(t, server.URL)
			config.TLS, config.Identity = c.client, c.identity
			_, err := api.NewClient(config).Roles.Get(t.Context(), 1)
			if c.says == "" {
				testbed.Must(t, err)
			} else {
				testbed.Fails(t, err, c.says)
			}
			testbed.Equal(t, "handshakes", handshakes.Load(), c.handshakes)
		})
	}
}

func TestTLS_PlainHTTPPortIsNamed(t *testing.T) {
	_, err := api.NewClient(testbed.Config(t, strings.TrimPrefix(testbed.New(t).URL, "http://"))).Roles.Get(t.Context(), 1)
	testbed.Fails(t, err, "plain HTTP")
}

func TestErrors_AreNotRewrittenByCancelledRequests(t *testing.T) {
	first := &transport.Error{Cause: transport.Forbidden, Path: "/first"}
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	_, err := clientFor(t, func(_ http.ResponseWriter, r *http.Request) {
		cancel(first)
		<-r.Context().Done()
	}).Roles.Get(ctx, 2)
	wantCause(t, err, transport.Interrupted)
	testbed.Equal(t, "the first failure", first.Path, "/first")
}
