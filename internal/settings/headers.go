package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/transport"

	"golang.org/x/net/http/httpguts"
)

// headers reads the extra request headers. Its errors quote a header's name only if the name is valid,
// because an invalid one may be a whole "Name: value" line that includes a secret.
func (r *resolver) headers(hasPassword bool) http.Header {
	text := strings.TrimPrefix(r.trimmed(Headers), "\ufeff")
	if text == "" {
		return nil
	}
	var given map[string]string
	if json.Unmarshal([]byte(text), &given) != nil {
		r.invalid(Headers, errors.New(`it is not a JSON object of strings; write it like {"X-Gateway-Token": "..."}`))
		return nil
	}
	headers := http.Header{}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		switch {
		case !httpguts.ValidHeaderFieldName(name):
			r.invalid(Headers, errors.New("a header's name is empty, or has a space, a colon or the like; write it like X-Gateway-Token"))
		case strings.EqualFold(name, "Host"):
			r.invalid(Headers, fmt.Errorf("the provider sets Host itself; put the name in %s", TLSServerName.withVariable()))
		case transport.IsReservedHeader(name, hasPassword):
			r.invalid(Headers, fmt.Errorf("the provider must set %s itself; leave it out", name))
		case !httpguts.ValidHeaderFieldValue(given[name]):
			r.invalid(Headers, fmt.Errorf("the value of %s has a line break or another control character; trimspace() takes off a file's final newline", name))
		case headers.Values(name) != nil:
			r.invalid(Headers, fmt.Errorf("%s is there twice, in different letter case; keep one", http.CanonicalHeaderKey(name)))
		default:
			headers.Set(name, given[name])
		}
	}
	return headers
}
