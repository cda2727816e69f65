package transport

import (
	"maps"
	"net/http"
	"slices"
	"strings"
)

// minTokenBytes is the length from which one word of a header's value counts as a secret by itself,
// like the token in "Bearer TOKEN".
const minTokenBytes = 8

// reservedHeaders frame the request or choose the format of the reply, so users cannot set them.
var reservedHeaders = []string{
	"Accept", "Accept-Encoding", "Connection", "Content-Encoding", "Content-Length", "Content-Type", "Expect",
	"Host", "Keep-Alive", "Proxy-Connection", "Range", "Te", "Trailer", "Transfer-Encoding", "Upgrade",
}

// IsReservedHeader reports whether a header must be left to the client.
func IsReservedHeader(name string, hasPassword bool) bool {
	name = http.CanonicalHeaderKey(name)
	return slices.Contains(reservedHeaders, name) || name == "Authorization" && hasPassword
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
	name := c.config.ServerName
	isIPv6 := strings.Contains(name, ":")
	if isIPv6 {
		req.Host = "[" + name + "]"
	} else if name != "" {
		req.Host = name
	}
}

// headerSecrets returns the texts to hide in errors: each header's value, and each long word of it.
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
