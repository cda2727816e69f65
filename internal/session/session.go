// Package session connects the stores for one run, which is one plan, one apply or one command.
// It is the only way from the provider and the commands to the server.
//
// It imports the stores and the packages below them, and package simulate for its Server type.
package session

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/roles"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Attempt describes one round trip to the server, for logs.
type Attempt = transport.Attempt

// Session caches what it has read and written, so it must not be used for more than one run.
type Session struct {
	// Address says which server the session talks to.
	Address string
	// Account is the name that the session signs in under.
	Account string

	Catalogue *catalogue.Catalogue
	Roles     *roles.Store
	Groups    *groups.Store
}

// Open returns a session. It makes no request.
func Open(config transport.Config) *Session {
	return WithClient(api.NewClient(config))
}

// WithClient is like Open, for a caller that already has a client.
func WithClient(client *api.Client) *Session {
	roleRecords := collection.NewRoles(client)
	permissions := catalogue.New(client, roleRecords)
	userGroups := groups.New(client, roleRecords)
	return &Session{
		Address:   client.Address(),
		Catalogue: permissions,
		Roles:     roles.New(roleRecords, permissions, userGroups),
		Groups:    userGroups,
		Account:   client.Account(),
	}
}

// Names returns the lookups by name for roles or for user groups.
func (s *Session) Names(kind access.Kind) collection.Names {
	if kind == access.GroupKind {
		return s.Groups.Names()
	}
	return s.Roles.Names()
}
