// Package groups creates, reads, updates and deletes user groups, and moves users between them.
// It only ever reads users: to move one, it updates the group that receives them.
//
// It imports only access, api, collection and once.
package groups

import (
	"context"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/once"
)

// Store gives one run access to the server's user groups and users. It is safe for concurrent use.
type Store struct {
	client  *api.Client
	records *collection.Collection[api.Group]
	roles   *collection.Collection[api.Role]
	writer  *collection.Writer[api.Group, *change]

	users      *once.CachedRead[userList]
	properties *once.CachedRead[PropertyList]
	moves      moveLog

	// hasManyGroups and roleFilterWorks decide how GroupsWithRole lists the groups.
	hasManyGroups   atomic.Bool
	roleFilterWorks *once.CachedRead[bool]

	// deletedByName has the groups that this run has deleted or is deleting, by the result of access.FoldName.
	deletedByName once.Map[string, api.Group]
}

// New returns a store. It makes no request.
func New(client *api.Client, roles *collection.Collection[api.Role]) *Store {
	s := &Store{client: client, records: collection.NewGroups(client), roles: roles}
	s.writer = collection.NewWriter(s.records, func() collection.Update[api.Group, *change] {
		return &groupUpdate{store: s}
	})
	s.users = once.NewCachedRead(s.loadUsers)
	s.properties = once.NewCachedRead(s.loadProperties)
	s.roleFilterWorks = once.NewCachedRead(s.tryRoleFilter)
	return s
}

// Names returns the lookups by name for user groups.
func (s *Store) Names() collection.Names {
	return s.records
}

// requireRole returns an error unless the role exists. A server may not check that itself.
func (s *Store) requireRole(ctx context.Context, id access.ID) error {
	return access.WithField(s.roles.Require(ctx, id), access.FieldRoleID)
}
