package transport

import (
	"maps"
	"net/http"
	"slices"
	"strings"
)

// A word of a header's value that is this long may be a token by itself, as in "Bearer TOKEN".
const minTokenBytes = 8

// ownHeaders frame the request or choose the form of the reply.
var ownHeaders = []string{
	"Accept", "Accept-Encoding", "Connection", "Content-Encoding", "Content-Length", "Content-Type", "Expect",
	"Host", "Keep-Alive", "Proxy-Connection", "Range", "Te", "Trailer", "Transfer-Encoding", "Upgrade",
}

// OwnsHeader reports whether the client must be the one to set a header.
func OwnsHeader(name string, hasPassword bool) bool {
	name = http.CanonicalHeaderKey(name)
	return slices.Contains(ownHeaders, name) || name == "Authorization" && hasPassword
}

func (c *Client) setHeaders(req *http.Request) {
	req.Header.Set("User-Agent", c.config.UserAgent)
	maps.Copy(req.Header, c.config.Headers)
	req.Header.Set("Accept", "application/json")
	if req.ContentLength > 0 {
		req.Header.Set("Content-Type", "application/json")
	}
	if c.authorization != "" {
		req.Header.Set("Authorization", c.authorization)
	}
	if name := c.config.ServerName; strings.Contains(name, ":") {
		req.Host = "[" + name + "]"
	} else if name != "" {
		req.Host = name
	}
}

func headerSecrets(headers http.Header) (secrets []string) {
	for _, values := range headers {
		for _, value := range values {
			words := strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune(" \t;,=\"", r) })
			secrets = append(secrets, value)
			secrets = append(secrets, slices.DeleteFunc(words, func(word string) bool { return len(word) < minTokenBytes })...)
		}
	}
	return secrets
}
