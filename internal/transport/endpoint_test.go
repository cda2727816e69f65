package transport_test

import (
	"net/url"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/transport"
)

var goodEndpoints = map[string]string{
	"ua.example.com":                   "https://ua.example.com",
	"\t ua.example.com:8443/ \r\n":     "https://ua.example.com:8443",
	"HTTPS://ua.example.com/api/":      "https://ua.example.com",
	"https://ua.example.com/a%2Fb/api": "https://ua.example.com/a%2Fb",
	"ua.example.com/myapi":             "https://ua.example.com/myapi",
	"https://api":                      "https://api",
	"http://127.0.0.2":                 "http://127.0.0.2",
	"http://localhost:1":               "http://localhost:1",
	"http://[::1]:1/api":               "http://[::1]:1",
}

var badEndpoints = map[string]string{
	"https://me:hunter2@ua.example.com": "credentials",
	"me:hunter2/#@ua.example.com":       "credentials",
	"ua.example.com/?token=hunter2":     "query",
	"http://ua.example.com":             "loopback",
	"http://127.0.0.1.example.com":      "loopback",
	"http://192.0.2.1":                  "loopback",
	"ua.example.com:0":                  "not a host",
	"https://a:b:1":                     "not a host",
	"ftp://ua.example.com":              "scheme",
	"ua.example.com:99999":              "not a host",
	"https:/ua.example.com":             "not a host",
	"me:hunter2":                        "not a host",
	"two words":                         "not a host",
	"https://":                          "not a host",
}

func TestParseEndpoint_EachForm(t *testing.T) {
	for text, want := range goodEndpoints {
		parsed, err := transport.ParseEndpoint(text)
		testbed.Must(t, err)
		testbed.Equal(t, text, parsed.String(), want)
	}
	for text, says := range badEndpoints {
		_, err := transport.ParseEndpoint(text)
		testbed.Fails(t, err, says)
		testbed.Omits(t, err.Error(), "hunter2")
	}
}

func FuzzEndpoint(f *testing.F) {
	for _, seeds := range []map[string]string{goodEndpoints, badEndpoints} {
		for text := range seeds {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		endpoint, err := transport.ParseEndpoint(text)
		if err != nil {
			return
		}
		target, err := url.Parse(endpoint.String() + "/api/AAA/Roles")
		testbed.Must(t, err)
		encrypted := target.Scheme == "https" || target.Scheme == "http" && transport.IsLoopback(target.Hostname())
		if !encrypted || target.User != nil || target.Host != endpoint.Host || !strings.HasSuffix(target.Path, "/api/AAA/Roles") {
			t.Fatalf("%q leads to %s", text, target)
		}
	})
}

func TestSameServer_IgnoresSpellingButNotPortOrPath(t *testing.T) {
	server, err := transport.ParseEndpoint("https://east.example.com")
	testbed.Must(t, err)

	for text, want := range map[string]bool{
		"EAST.example.com.":                  true,
		"https://east.example.com:443/api/":  true,
		"https://east.example.com:8443":      false,
		"https://east.example.com/assurance": false,
		"https://west.example.com":           false,
	} {
		other, err := transport.ParseEndpoint(text)
		testbed.Must(t, err)
		testbed.Equal(t, text, transport.SameServer(server, other), want)
	}
}
