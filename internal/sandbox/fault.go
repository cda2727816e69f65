package sandbox

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
)

// Effect is what a fault does in place of the reply.
type Effect string

// The effects.
const (
	Refuse Effect = "refuse" // The reply has "success": false. Its status is 500 by default.
	Page   Effect = "page"   // The reply is an HTML page, or the fault's Body. Its status is 200 by default.
	Empty  Effect = "empty"  // The reply has no body. Its status is 200 by default.
	Drop   Effect = "drop"   // The connection closes without a reply.
	Cut    Effect = "cut"    // The connection closes in the middle of the body.
	Hang   Effect = "hang"   // No reply comes before the client gives up.
	Stale  Effect = "stale"  // A read shows each record as it was before a client last wrote it.
)

var effects = []Effect{Refuse, Page, Empty, Drop, Cut, Hang, Stale}

type staleKey struct{}

// Fault makes requests fail.
type Fault struct {
	// Method and Path select the requests. An empty value matches every request.
	Method, Path string
	// Skip is how many matching requests pass first. Times is how many then fail, or zero for all.
	Skip, Times int
	// After means that the server carries out the request, and only the reply fails.
	After bool

	Effect     Effect
	Status     int
	Body       string
	RetryAfter string

	seen int
}

// Inject adds a fault. If several faults match a request, the earliest one applies.
func (s *Sandbox) Inject(fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults = append(s.faults, &fault)
}

// ClearFaults removes every fault.
func (s *Sandbox) ClearFaults() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults = nil
}

func (s *Sandbox) faultFor(request Request) *Fault {
	var first *Fault
	for _, f := range s.faults {
		if cmp.Or(f.Method, request.Method) != request.Method || cmp.Or(f.Path, request.Path) != request.Path {
			continue
		}
		f.seen++
		if f.seen > f.Skip && (f.Times == 0 || f.seen-f.Skip <= f.Times) {
			first = cmp.Or(first, f)
		}
	}
	return first
}

// serve answers a request in place of the server.
func (f *Fault) serve(w http.ResponseWriter, r *http.Request, server http.Handler) {
	if f.After && f.Effect != Stale {
		server.ServeHTTP(httptest.NewRecorder(), r)
	}
	if f.RetryAfter != "" {
		w.Header().Set("Retry-After", f.RetryAfter)
	}
	switch f.Effect {
	case Refuse:
		failure(cmp.Or(f.Status, http.StatusInternalServerError), cmp.Or(f.Body, "Injected fault")).send(w)
	case Page:
		w.WriteHeader(cmp.Or(f.Status, http.StatusOK))
		_, _ = io.WriteString(w, cmp.Or(f.Body, "<html><body><h1>This is not the API</h1></body></html>"))
	case Empty:
		w.WriteHeader(cmp.Or(f.Status, http.StatusOK))
	case Cut:
		w.Header().Set("Content-Length", "4096")
		_, _ = io.WriteString(w, `{"success": true, "data": [`)
		_ = http.NewResponseController(w).Flush()
		panic(http.ErrAbortHandler)
	case Stale:
		server.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), staleKey{}, true)))
	case Hang:
		<-r.Context().Done()
	case Drop:
		panic(http.ErrAbortHandler)
	}
}

// ParseFault reads a fault such as "effect=drop,method=POST,after=true,times=1".
func ParseFault(text string) (Fault, error) {
	fault := Fault{Effect: Refuse}
	texts := map[string]*string{"method": &fault.Method, "path": &fault.Path, "text": &fault.Body, "retry-after": &fault.RetryAfter, "effect": (*string)(&fault.Effect)}
	counts := map[string]*int{"skip": &fault.Skip, "times": &fault.Times, "status": &fault.Status}
	for part := range strings.SplitSeq(text, ",") {
		var err error
		name, value, _ := strings.Cut(strings.TrimSpace(part), "=")
		switch {
		case texts[name] != nil:
			*texts[name] = value
		case counts[name] != nil:
			*counts[name], err = strconv.Atoi(value)
		case name == "after":
			fault.After, err = strconv.ParseBool(cmp.Or(value, "true"))
		default:
			return Fault{}, fmt.Errorf("a fault has no %q; use effect, status, text, retry-after, method, path, skip, times and after", name)
		}
		if err != nil || strings.Contains(part, "=-") {
			return Fault{}, fmt.Errorf("%q has a bad value; after takes true or false, and the others a whole number", part)
		}
	}
	if !slices.Contains(effects, fault.Effect) {
		return Fault{}, fmt.Errorf("there is no effect %q; use one of %v", fault.Effect, effects)
	}
	if fault.Status != 0 && (fault.Status < 200 || fault.Status > 599) {
		return Fault{}, fmt.Errorf("status %d is not from 200 to 599", fault.Status)
	}
	fault.Method = strings.ToUpper(fault.Method)
	return fault, nil
}
