// Package api knows the routes, the reply envelope, paging, the records and what a
// failure means, and nothing of Terraform. It repeats a read that fails, and never a write.
package api

import "terraform-provider-unifiedassurance/internal/transport"

// Client is safe for concurrent use.
type Client struct {
	*transport.Client

	Roles       Route[Role]
	Permissions Route[Permission]
	Groups      Route[Group]
	Users       Route[User]
	Properties  Route[Property]
}

// NewClient opens no connection until the first request.
func NewClient(config transport.Config) *Client {
	c := &Client{Client: transport.New(config)}
	c.Roles, c.Permissions = newRoute[Role](c.Client, roleListing), newRoute[Permission](c.Client, permissionListing)
	c.Groups, c.Users = newRoute[Group](c.Client, groupListing), newRoute[User](c.Client, userListing)
	c.Properties = newRoute[Property](c.Client, propertyListing)
	return c
}
