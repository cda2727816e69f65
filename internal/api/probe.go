package api

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"net/url"

	"terraform-provider-unifiedassurance/internal/transport"
)

// Probe is a request whose reply matters as it came, for learning how a server behaves.
type Probe struct {
	// Method is GET if it is empty.
	Method string
	ID     ID
	Query  url.Values
	Body   Write
}

// Reply is what a probe got. Its body is not safe to show.
type Reply struct {
	transport.Reply
	// Records is how many a successful reply has.
	Records int
}

// IsEnvelope reports whether the API answered, and not something in front of it.
func (r Reply) IsEnvelope() bool { return isEnvelope(r.Body) }

// IsAnswer is false for a reply that says nothing of what was asked, and for none.
func (r Reply) IsAnswer() bool {
	return r.Status != 0 && r.Status != http.StatusUnauthorized && r.Status != http.StatusForbidden && !r.IsBusy()
}

// Probe returns the reply beside the error that any other verb would make of it. A POST is never repeated.
func (r Route[R]) Probe(ctx context.Context, p Probe) (_ Reply, err error) {
	probe := request{method: cmp.Or(p.Method, http.MethodGet), route: r.listing.route, id: p.ID, query: p.Query, isTrial: true}
	if p.Body != nil {
		if probe.body, err = json.Marshal(p.Body); err != nil {
			return Reply{}, err
		}
	}
	call := ask[R]
	if p.Method == http.MethodPost {
		call = send[R]
	}
	result, whole, err := call(ctx, r.client, probe)
	return Reply{Reply: whole, Records: len(result.records)}, err
}
