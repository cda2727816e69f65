// Package transport makes one HTTP exchange at a time: the endpoint, TLS, headers,
// limits, pace and safe text. It never reads a reply's content, and never repeats a request that the server may have seen.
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

// Config is everything a Client needs.
type Config struct {
	// Endpoint is a result of ParseEndpoint.
	Endpoint           *url.URL
	Username, Password string
	// TLS says which servers to trust. Identity is the client's certificate, if it has one.
	TLS      *tls.Config
	Identity *tls.Certificate
	// ServerName, if set, is sent as SNI and as Host.
	ServerName string
	// Headers go with every request. Their values are secrets.
	Headers   http.Header
	UserAgent string

	// Timeout bounds one attempt, not the waits between attempts.
	Timeout        time.Duration
	MaxRetries     int
	MaxConcurrent  int
	FirstRetryWait time.Duration

	// Discreet keeps the server's words out of errors, as they may hold the site's names.
	Discreet bool
	// Observe, if set, is told of every attempt.
	Observe func(context.Context, Attempt)
}

// Client is safe for concurrent use.
type Client struct {
	config        Config
	authorization string
	text          cleaner
	connections   *connections
	gate          *gate
	slots         *semaphore.Weighted
	activity      activity
}

// New opens no connection until the first request.
func New(config Config) *Client {
	c := &Client{config: config, connections: newConnections(config), gate: newGate(), slots: semaphore.NewWeighted(int64(config.MaxConcurrent))}
	var token string
	if config.Username != "" {
		token = base64.StdEncoding.EncodeToString([]byte(config.Username + ":" + config.Password))
		c.authorization = "Basic " + token
	}
	c.text = newCleaner(append(headerSecrets(config.Headers), c.authorization, token, config.Password)...)
	return c
}

// Account is the name that the client signs in under, as far as it can tell.
func (c *Client) Account() string {
	if identity := c.config.Identity; c.config.Username == "" && identity != nil && identity.Leaf != nil {
		return identity.Leaf.Subject.CommonName
	}
	return c.config.Username
}

// Server says where requests go. It holds no secret.
func (c *Client) Server() string {
	if c.config.ServerName != "" {
		return c.config.ServerName + " at " + c.config.Endpoint.String()
	}
	return c.config.Endpoint.String()
}

// Clean makes text from the server fit to show.
func (c *Client) Clean(text string) string { return c.text.clean(text) }
