// Package transport makes single HTTP exchanges with the server. It handles the endpoint, TLS,
// headers and the limit on concurrent requests, and it makes the server's text safe to show.
//
// It never interprets the body of a reply, and never repeats a request that the server may have
// seen; package api does both. It imports no other package of this project.
package transport

import (
	"context"
	"crypto/tls"
	"encoding/base64"
	"net/http"
	"net/url"
	"time"

	"golang.org/x/sync/semaphore"
)

// Config holds the provider's settings in the form that the clients need.
type Config struct {
	// Endpoint is a result of ParseEndpoint.
	Endpoint           *url.URL
	Username, Password string
	// TLS says which servers to trust.
	TLS *tls.Config
	// Identity is the client certificate, or nil.
	Identity *tls.Certificate
	// ServerName, if set, is sent as SNI and as the Host header.
	ServerName string
	// Headers are added to every request. Their values are treated as secrets.
	Headers   http.Header
	UserAgent string

	// Timeout limits one attempt. It does not include the waits between attempts.
	Timeout       time.Duration
	MaxConcurrent int
	// MaxRetries and FirstRetryWait are for package api, which repeats requests.
	MaxRetries     int
	FirstRetryWait time.Duration

	// HideServerMessages keeps the server's text out of errors, because it may contain the site's names.
	HideServerMessages bool
	// Observe, if set, is called after every attempt.
	Observe func(context.Context, Attempt)
}

// Client sends requests to one server. It is safe for concurrent use.
type Client struct {
	config        Config
	authorization string
	sanitizer     sanitizer
	connections   *connections
	breaker       *circuitBreaker
	slots         *semaphore.Weighted
}

// New returns a client. It opens no connection until the first request.
func New(config Config) *Client {
	c := &Client{
		config:      config,
		connections: newConnections(config),
		breaker:     newCircuitBreaker(),
		slots:       semaphore.NewWeighted(int64(config.MaxConcurrent)),
	}

	var token string
	if config.Username != "" {
		token = base64.StdEncoding.EncodeToString([]byte(config.Username + ":" + config.Password))
		c.authorization = "Basic " + token
	}
	secrets := append(headerSecrets(config.Headers), c.authorization, token, config.Password)
	c.sanitizer = newSanitizer(secrets...)
	return c
}

// Account returns the name that the client signs in under: the username or, without one, the
// common name of the client certificate.
func (c *Client) Account() string {
	identity := c.config.Identity
	if c.config.Username == "" && identity != nil && identity.Leaf != nil {
		return identity.Leaf.Subject.CommonName
	}
	return c.config.Username
}

// Address says where requests go. It contains no secret.
func (c Config) Address() string {
	if c.ServerName != "" {
		return c.ServerName + " at " + c.Endpoint.String()
	}
	return c.Endpoint.String()
}

// Sanitize makes text from the server safe to show in a terminal or a log.
func (c *Client) Sanitize(text string) string {
	return c.sanitizer.sanitize(text)
}
