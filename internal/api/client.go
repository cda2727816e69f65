// Package api is the client for the Unified Assurance REST API. It knows the routes, the reply
// envelope, paging and the wire records, and it classifies every failure.
//
// It retries reads. It never retries a write, because only package collection can do that safely.
// It knows nothing about Terraform, and imports only access, retry and transport.
package api

import (
	"context"

	"terraform-provider-unifiedassurance/internal/retry"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Client talks to one server. It is safe for concurrent use.
type Client struct {
	Roles       Route[Role]
	Permissions Route[Permission]
	Groups      Route[Group]
	Users       Route[User]
	Properties  Route[Property]

	// Pacer does all the waiting of the run that uses this client.
	Pacer *retry.Pacer

	config    transport.Config
	transport *transport.Client
}

// NewClient returns a client. It opens no connection until the first request.
func NewClient(config transport.Config) *Client {
	c := &Client{Pacer: retry.NewPacer(config.FirstRetryWait), config: config, transport: transport.New(config)}
	c.Roles = newRoute[Role](c, roleListing)
	c.Permissions = newRoute[Permission](c, permissionListing)
	c.Groups = newRoute[Group](c, groupListing)
	c.Users = newRoute[User](c, userListing)
	c.Properties = newRoute[Property](c, propertyListing)
	return c
}

// Account returns the name that the client signs in under.
func (c *Client) Account() string {
	return c.transport.Account()
}

// Address says which server the client talks to. It contains no secret.
func (c *Client) Address() string {
	return c.config.Address()
}

// MaxRetries returns how often a failed request may be repeated.
func (c *Client) MaxRetries() int {
	return c.config.MaxRetries
}

// MaxConcurrent returns how many requests can be under way at once.
func (c *Client) MaxConcurrent() int {
	return c.config.MaxConcurrent
}

// WithGrace returns a context for finding out what a write has done. After Ctrl-C it lasts for one
// more request timeout, so that the result of the write can still be saved in state.
func (c *Client) WithGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	return retry.WithGrace(ctx, c.config.Timeout)
}
