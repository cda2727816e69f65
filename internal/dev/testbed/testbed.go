// Package testbed serves a sandbox to a test, and has helpers that check the sandbox's contents.
//
// Only tests import it. It may import any package below provider.
package testbed

import (
	"context"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/transport"
)

// T is what testing.T and rapid.T have in common.
type T interface {
	Helper()
	Cleanup(func())
	Context() context.Context
	Fatalf(format string, args ...any)
}

// Bed is a sandbox on a loopback port.
type Bed struct {
	*sandbox.Sandbox
	URL     string
	Dialect dialects.Dialect
	t       T
}

// New serves a sandbox in a dialect until the test ends.
func New(t T, dialect ...dialects.Answer) *Bed { return With(t, sandbox.Options{Dialect: dialect}) }

// With serves a sandbox until the test ends.
func With(t T, options sandbox.Options) *Bed {
	box := sandbox.New(options)
	server := httptest.NewServer(box)
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	return &Bed{Sandbox: box, URL: server.URL, Dialect: options.Dialect, t: t}
}

// Config returns a configuration for the sandbox's account at an endpoint, with very short waits between retries.
func Config(t T, endpoint string) transport.Config {
	t.Helper()
	parsed, err := transport.ParseEndpoint(endpoint)
	if err != nil {
		t.Fatalf("endpoint: %v", err)
	}
	return transport.Config{
		Endpoint: parsed, Username: sandbox.Username, Password: sandbox.Password,
		Timeout: time.Minute, MaxRetries: 2, MaxConcurrent: 10, FirstRetryWait: time.Millisecond,
	}
}

// Client returns a new client for the sandbox.
func (b *Bed) Client() *api.Client { return api.NewClient(Config(b.t, b.URL)) }

// NewRun returns a session with empty caches, as each Terraform command starts with.
func (b *Bed) NewRun() *session.Session { return session.WithClient(b.Client()) }

// Through returns a second address for the sandbox, which calls before ahead of each request.
func (b *Bed) Through(before func(*http.Request)) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		before(r)
		b.ServeHTTP(w, r)
	}))
	b.t.Cleanup(server.Close)
	return server.URL
}

// RunThrough is like NewRun, but calls before ahead of each request.
func (b *Bed) RunThrough(before func(*http.Request)) *session.Session {
	return session.Open(Config(b.t, b.Through(before)))
}

// Role returns the role of that name, of which there must be exactly one.
func (b *Bed) Role(name string) sandbox.Role {
	b.t.Helper()
	roles := b.RolesNamed(name)
	if len(roles) != 1 {
		b.t.Fatalf("the server has %d roles named %q, want 1", len(roles), name)
	}
	return roles[0]
}

// Group returns the user group of that name, of which there must be exactly one.
func (b *Bed) Group(name string) sandbox.Group {
	b.t.Helper()
	groups := slices.DeleteFunc(b.Groups(), func(g sandbox.Group) bool { return g.Name != name })
	if len(groups) != 1 {
		b.t.Fatalf("the server has %d user groups named %q, want 1", len(groups), name)
	}
	return groups[0]
}

// Contents is all that a client could change.
type Contents struct {
	Roles  []sandbox.Role
	Groups []sandbox.Group
	Users  []sandbox.User
}

// Contents returns a copy of the sandbox's contents.
func (b *Bed) Contents() Contents { return Contents{b.Roles(), b.Groups(), b.Users()} }

// Reset puts back the contents that an earlier call of Contents returned.
func (b *Bed) Reset(contents Contents) { b.Restore(contents.Roles, contents.Groups, contents.Users) }

// EditRole changes a role as someone in the web interface would.
func (b *Bed) EditRole(name string, change func(*sandbox.Role)) {
	b.t.Helper()
	role := b.Role(name)
	change(&role)
	b.SaveRole(role)
}

// RequireGrants fails the test unless the role of that name grants exactly this.
func (b *Bed) RequireGrants(name string, want sandbox.Grants) {
	b.t.Helper()
	got := b.Effective(b.Role(name).Grants)
	if !maps.Equal(got, b.Effective(want)) {
		b.t.Fatalf("on the server, %q grants %v, want %v", name, got, want)
	}
}

// RequireNoRole fails the test if there is a role of that name.
func (b *Bed) RequireNoRole(name string) {
	b.t.Helper()
	roles := b.RolesNamed(name)
	if len(roles) > 0 {
		b.t.Fatalf("the server has %v, want no such role", roles)
	}
}

// Effective leaves out the blank rows of permissions that have operations, as those grant nothing.
func (b *Bed) Effective(rows sandbox.Grants) sandbox.Grants {
	offers := b.Offers()
	granted := maps.Clone(rows)
	maps.DeleteFunc(granted, func(key, letters string) bool { return letters == "" && offers[key] != "" })
	return granted
}

// Writes calls TakeRequests, and returns how many of those requests were not reads.
func (b *Bed) Writes() int {
	writes := 0
	for _, request := range b.TakeRequests() {
		if request.Method != http.MethodGet {
			writes++
		}
	}
	return writes
}

// Break injects a fault, written as for the sandbox command.
func (b *Bed) Break(text string) {
	b.t.Helper()
	fault, err := sandbox.ParseFault(text)
	Must(b.t, err)
	b.Inject(fault)
}
