package transport

import (
	"cmp"
	"errors"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
)

// ParseEndpoint turns what a user calls the server into the URL that routes are
// appended to. Its errors never quote the input, which may hold a password.
func ParseEndpoint(text string) (*url.URL, error) {
	text = strings.TrimSpace(text)
	if strings.Contains(text, "@") {
		return nil, errors.New("it has credentials in it, before an @; take them out, and set username and password instead")
	}
	if strings.ContainsAny(text, "?#") {
		return nil, errors.New("it has a query or a fragment; leave out everything from the ? or #")
	}
	if !strings.Contains(text, "://") {
		text = "https://" + text
	}
	parsed, err := url.Parse(text)
	if err != nil || !validHost(parsed) {
		return nil, errors.New("it is not a host or a URL; write it like https://assurance.example.com or assurance.example.com:8443")
	}
	switch {
	case parsed.Scheme == "http" && !IsLoopback(parsed.Hostname()):
		return nil, errors.New("http:// would send credentials unencrypted, so it is for loopback only; use https://")
	case parsed.Scheme != "http" && parsed.Scheme != "https":
		return nil, errors.New("its scheme is not supported; use https://")
	}
	parsed.Path = pathPrefix(parsed.Path)
	parsed.RawPath = pathPrefix(parsed.RawPath)
	return parsed, nil
}

// pathPrefix removes a trailing "/" or "/api", because every route begins with "/api".
func pathPrefix(path string) string {
	path = strings.TrimRight(path, "/")
	path = strings.TrimSuffix(path, "/api")
	return strings.TrimRight(path, "/")
}

func validHost(parsed *url.URL) bool {
	host := parsed.Hostname()
	if host == "" || strings.HasSuffix(parsed.Host, ":") {
		return false
	}
	if strings.Contains(host, ":") && !strings.HasPrefix(parsed.Host, "[") {
		return false
	}
	if parsed.Port() == "" {
		return true
	}
	port, err := strconv.ParseUint(parsed.Port(), 10, 16)
	return err == nil && port > 0
}

// SameServer reports whether two results of ParseEndpoint are different spellings of the same endpoint.
func SameServer(a, b *url.URL) bool {
	return canonicalEndpoint(a) == canonicalEndpoint(b)
}

func canonicalEndpoint(endpoint *url.URL) string {
	host := strings.TrimSuffix(strings.ToLower(endpoint.Hostname()), ".")
	if host == "localhost" {
		host = "127.0.0.1"
	}
	defaultPorts := map[string]string{"http": "80", "https": "443"}
	port := cmp.Or(endpoint.Port(), defaultPorts[endpoint.Scheme])
	return endpoint.Scheme + "://" + net.JoinHostPort(host, port) + endpoint.Path
}

// IsLoopback reports whether a host is this machine, without asking DNS.
func IsLoopback(host string) bool {
	if strings.EqualFold(host, "localhost") {
		return true
	}
	address, err := netip.ParseAddr(host)
	return err == nil && address.IsLoopback()
}
