package settings

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestHeaders_BadOnesAreRefusedWithoutQuotingThem(t *testing.T) {
	for headers, says := range map[string]string{
		`X-Token: hunter2`:                     "JSON object",
		`{"X-Token":["hunter2"]}`:              "JSON object",
		`{"X-Token: hunter2":""}`:              "a colon",
		`{"X-Token":"hunter2\r\nX-Other: 1"}`:  "X-Token has a line break",
		`{"authorization":"hunter2"}`:          "must set authorization itself",
		`{"Content-Length":"hunter2"}`:         "must set Content-Length itself",
		`{"host":"hunter2"}`:                   "tls_server_name",
		`{"x-token":"hunter2","X-Token":"hi"}`: "twice",
	} {
		_, err := resolve(nil, basic(Values{Headers: headers}))
		testbed.Fails(t, err, "UNIFIEDASSURANCE_HEADERS", says)
		testbed.Omits(t, err.Error(), "hunter2")
	}
}

func TestHeaders_AreSentAndNeverEchoed(t *testing.T) {
	gateway := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		value := r.Header.Get("X-Token")
		_, _ = fmt.Fprintf(w, "whole %s, part %s, escaped %s, other %s.", value, strings.TrimPrefix(value, "Bearer "), url.QueryEscape(value), r.Header.Get("X-Tenant"))
	}))
	defer gateway.Close()
	config, err := resolve(basic(Values{Endpoint: gateway.URL, Headers: `{"x-token":"Bearer hunter2/hunter2","X-Tenant":"Bear"}`}), Values{Headers: "hidden by HCL"})
	testbed.Must(t, err)
	_, err = api.NewClient(config).Roles.Get(t.Context(), 1)
	testbed.Fails(t, err, "whole [redacted], part [redacted], escaped [redacted], other [redacted].")
}

func TestServerName_MustBeABareHost(t *testing.T) {
	for _, name := range []string{"https://ua.example.com", "ua.example.com:443", "a b", "ua.example.com\r\nX: y"} {
		_, err := resolve(basic(Values{TLSServerName: name}), nil)
		testbed.Fails(t, err, "tls_server_name", "bare host name")
	}
}
