// Package api speaks HTTP to a Unified Assurance server. It knows the routes,
// the reply envelope and how a request can fail, and nothing of Terraform.
package api

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

// Config is everything a Client needs.
type Config struct {
	// Endpoint is a result of ParseEndpoint.
	Endpoint           *url.URL
	Username, Password string
	TLS                *tls.Config
	UserAgent          string

	// Timeout bounds one attempt, not the waits between attempts.
	Timeout        time.Duration
	MaxRetries     int
	MaxConcurrent  int
	FirstRetryWait time.Duration

	// Observe, if set, is told of every attempt.
	Observe func(context.Context, Attempt)
}

// Client is safe for concurrent use.
type Client struct {
	config        Config
	authorization string
	text          cleaner
	once          *http.Client
	retrying      *retryablehttp.Client
}

// NewClient opens no connection until the first request.
func NewClient(config Config) *Client {
	c := &Client{config: config}
	var token string
	if config.Username != "" {
		token = base64.StdEncoding.EncodeToString([]byte(config.Username + ":" + config.Password))
		c.authorization = "Basic " + token
	}
	c.text = newCleaner(c.authorization, token, config.Password)
	c.once = &http.Client{
		Transport: newTransport(config, c.text),
		// Following a redirect would turn a write into a GET, or send credentials elsewhere.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	c.retrying = c.newRetryingClient()
	return c
}

// request is one call to the API.
type request struct {
	method string
	route  route
	id     ID // zero for the collection
	query  url.Values
	body   []byte
}

func (r request) path() string {
	if r.id == 0 {
		return "/api/" + string(r.route)
	}
	return fmt.Sprintf("/api/%s/%d", r.route, r.id)
}

// call sends a request and opens the reply. Every failure is an *Error.
func call[T record](ctx context.Context, c *Client, r request) (page[T], error) {
	response, failure := c.send(ctx, r)
	if failure != nil {
		return page[T]{}, c.explain(r, failure)
	}
	result, failure := openReply[T](response, c.text)
	if failure != nil {
		return page[T]{}, c.explain(r, failure)
	}
	return result, nil
}

func (c *Client) send(ctx context.Context, r request) (reply, *Error) {
	target := c.config.Endpoint.String() + r.path()
	if len(r.query) > 0 {
		target += "?" + r.query.Encode()
	}
	req, err := http.NewRequestWithContext(ctx, r.method, target, bytes.NewReader(r.body))
	if err != nil {
		return reply{}, &Error{Kind: Unreachable, Message: c.text.clean(err.Error()), Unsent: true}
	}
	req.Header.Set("Accept", "application/json")
	req.Header.Set("User-Agent", c.config.UserAgent)
	if r.body != nil {
		req.Header.Set("Content-Type", "application/json")
	}
	if c.authorization != "" {
		req.Header.Set("Authorization", c.authorization)
	}

	response, err := c.do(req)
	if err != nil {
		return reply{}, transportFailure(ctx, err, c.text)
	}
	defer response.Body.Close()
	return replyOf(response), nil
}

// do retries everything but a create, which only its caller can repeat safely.
func (c *Client) do(req *http.Request) (*http.Response, error) {
	if req.Method == http.MethodPost {
		return c.once.Do(req)
	}
	repeatable, err := retryablehttp.FromRequest(req)
	if err != nil {
		return nil, err
	}
	return c.retrying.Do(repeatable)
}
