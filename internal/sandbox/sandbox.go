// Package sandbox is an in-memory imitation of the API, built from Oracle's reference.
//
// It imports only package dialects. It shares no wire type with the client, so that a mistake in
// one cannot cancel out the same mistake in the other.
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

// These are the credentials of the sandbox's only account. A verified client certificate is accepted too.
const (
	Username = "api"
	Password = "sandbox-password"
)

const maxRequestBytes = 16 << 20

// Options configure a sandbox. The zero value gives the default dialect, with no delay.
type Options struct {
	Dialect dialects.Dialect
	Latency time.Duration
	// ExtraPermissions is how many permissions to add to the catalogue. ExtraKey returns their keys.
	ExtraPermissions int
	// UnstableOrder shuffles every list, so that a client that pages without sorting misses records.
	UnstableOrder bool
	// ForgetRequests turns off the log of requests, so that a long-running sandbox does not grow.
	ForgetRequests bool
}

// Sandbox is an http.Handler. Its other methods let a test read and change its contents directly.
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

// New returns a sandbox that has the built-in roles, user groups and users.
func New(options Options) *Sandbox {
	s := &Sandbox{options: options, catalogue: newCatalogue(options.ExtraPermissions), shuffler: rand.New(rand.NewPCG(1, 1))}
	s.roles = newTable[Role](options.Dialect)
	s.groups = newTable[Group](options.Dialect)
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
		fault.serve(w, r, s.routes)
	default:
		s.routes.ServeHTTP(w, r)
	}
}

func isAuthenticated(r *http.Request) bool {
	username, password, hasPassword := r.BasicAuth()
	if hasPassword {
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

// Count returns how many requests with this method and path have arrived since the last TakeRequests.
func (s *Sandbox) Count(method, path string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(slices.DeleteFunc(slices.Clone(s.requests), func(r Request) bool { return r.Method != method || r.Path != path }))
}

// PeakConcurrency returns the largest number of requests that have been in flight at once.
func (s *Sandbox) PeakConcurrency() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.peak
}

// Restore replaces all roles, groups and users, as restoring a backup would.
func (s *Sandbox) Restore(roles []Role, groups []Group, users []User) {
	s.mu.Lock()
	defer s.mu.Unlock()
	*s.roles = *newTable[Role](s.options.Dialect)
	for _, role := range roles {
		s.roles.now[s.roles.claim(role.ID)] = role.clone()
	}
	*s.groups = *newTable[Group](s.options.Dialect)
	for _, group := range groups {
		s.groups.now[s.groups.claim(group.ID)] = group
	}
	s.users = slices.Clone(users)
}
