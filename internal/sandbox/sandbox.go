// Package sandbox is an in-memory imitation of the API, built from Oracle's
// reference. It shares no type with the client, so that a mistake in one cannot
// cancel out in the other.
package sandbox

import (
	"bytes"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"time"

	"terraform-provider-unifiedassurance/internal/dialects"
)

// The one account. A verified client certificate is accepted too.
const (
	Username = "api"
	Password = "sandbox-password"
)

const maxRequestBytes = 16 << 20

// Options shape a sandbox. The zero value is the default dialect, with no delay.
type Options struct {
	Dialect dialects.Dialect
	Latency time.Duration
	// ExtraPermissions adds that many to the catalogue, named as ExtraKey names them.
	ExtraPermissions int
	// UnstableOrder shuffles every list, so that only a sort keeps its pages together.
	UnstableOrder bool
	// ForgetRequests keeps no log for TakeRequests, so that a long run does not grow.
	ForgetRequests bool
}

// Sandbox is an http.Handler. Its methods look at and change it behind a client's back.
type Sandbox struct {
	options   Options
	routes    *http.ServeMux
	catalogue []permission

	mu         sync.Mutex
	roles      *table[Role]
	groups     *table[Group]
	users      []User
	lastUserID int
	shuffler   *rand.Rand
	faults     []*Fault
	requests   []Request
	underWay   int
	peak       int
}

// Request is one that the sandbox received.
type Request struct {
	Method, Path, UserAgent, Body string
}

// New has the stock roles, user groups and users.
func New(options Options) *Sandbox {
	s := &Sandbox{options: options, catalogue: newCatalogue(options.ExtraPermissions), shuffler: rand.New(rand.NewPCG(1, 1))}
	s.roles, s.groups = newTable[Role](options.Dialect), newTable[Group](options.Dialect)
	s.addStock()
	s.routes = s.newRoutes()
	return s
}

func (s *Sandbox) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequestBytes))
	if err != nil {
		failure(http.StatusBadRequest, "The request could not be read").send(w)
		return
	}
	r.Body = io.NopCloser(bytes.NewReader(body))
	fault := s.arrive(Request{Method: r.Method, Path: r.URL.Path, UserAgent: r.UserAgent(), Body: string(body)})
	time.Sleep(s.options.Latency)
	s.leave()

	switch {
	case !isAuthenticated(r):
		w.Header().Set("WWW-Authenticate", `Basic realm="sandbox"`)
		failure(http.StatusUnauthorized, "Authentication required").send(w)
	case fault != nil:
		fault.strike(w, r, s.routes)
	default:
		s.routes.ServeHTTP(w, r)
	}
}

func isAuthenticated(r *http.Request) bool {
	if username, password, given := r.BasicAuth(); given {
		return username == Username && password == Password
	}
	return r.TLS != nil && len(r.TLS.VerifiedChains) > 0
}

func (s *Sandbox) arrive(request Request) *Fault {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.options.ForgetRequests {
		s.requests = append(s.requests, request)
	}
	s.underWay++
	s.peak = max(s.peak, s.underWay)
	return s.faultFor(request)
}

func (s *Sandbox) leave() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.underWay--
}

// TakeRequests returns the requests since it was last called.
func (s *Sandbox) TakeRequests() []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	requests := s.requests
	s.requests = nil
	return requests
}

// Count is how many of the requests that TakeRequests would return have this method and path.
func (s *Sandbox) Count(method, path string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(slices.DeleteFunc(slices.Clone(s.requests), func(r Request) bool { return r.Method != method || r.Path != path }))
}

// PeakConcurrency is the most requests that have waited out the latency at once.
func (s *Sandbox) PeakConcurrency() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.peak
}
