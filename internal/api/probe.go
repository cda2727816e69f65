package api

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"net/url"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Probe is a request that the check command sends to learn how a server behaves.
type Probe struct {
	// Method is GET if it is empty.
	Method string
	ID     access.ID
	Query  url.Values
	Body   Body
}

// Reply is the reply to a probe, as it came. Its body is not safe to show.
type Reply struct {
	transport.Reply
	// RecordCount is the number of records in a successful reply.
	RecordCount int
}

// IsEnvelope reports whether the API answered, and not the web server or a gateway.
func (r Reply) IsEnvelope() bool {
	return isEnvelope(r.Body)
}

// IsConclusive reports whether the reply says something about what was asked.
// A reply that only denies access or asks the client to wait does not.
func (r Reply) IsConclusive() bool {
	return r.Status != 0 && r.Status != http.StatusUnauthorized && r.Status != http.StatusForbidden && !r.IsBusy()
}

// Probe returns the raw reply, together with the error that any other request would have made of it.
// It never repeats a POST.
func (r Route[R]) Probe(ctx context.Context, p Probe) (Reply, error) {
	probe := request{method: cmp.Or(p.Method, http.MethodGet), route: r.listing.route, id: p.ID, query: p.Query, mayBeUnsupported: true}
	if p.Body != nil {
		encoded, err := json.Marshal(p.Body)
		if err != nil {
			return Reply{}, err
		}
		probe.body = encoded
	}

	send := doWithRetry[R]
	if p.Method == http.MethodPost {
		send = do[R]
	}
	result, reply, err := send(ctx, r.client, probe)
	return Reply{Reply: reply, RecordCount: len(result.records)}, err
}
