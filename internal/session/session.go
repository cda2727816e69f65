// Package session puts together one run's way to a server, for the provider and the commands alike.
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

// Attempt describes one trip to the server, for a log.
type Attempt = transport.Attempt

// Session remembers what it has read and written, so it serves one plan or one apply.
type Session struct {
	// Address says which server it is.
	Address   string
	Catalogue *catalogue.Catalogue
	Roles     *roles.Store
	Groups    *groups.Store

	account string
}

// Open makes no request.
func Open(config transport.Config) *Session { return On(api.NewClient(config)) }

// On is Open for a client that exists.
func On(client *api.Client) *Session {
	records := collection.Roles(client)
	s := &Session{account: client.Account(), Address: client.Server(), Catalogue: catalogue.New(client, records), Groups: groups.New(client, records)}
	s.Roles = roles.New(client, records, s.Catalogue, s.Groups)
	return s
}

// Names finds the records of a kind by name.
func (s *Session) Names(kind access.Kind) collection.Names {
	if kind == access.GroupKind {
		return s.Groups.Names()
	}
	return s.Roles.Names()
}
