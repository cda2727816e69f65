// Package groups creates, reads, updates and deletes user groups, and moves users between them.
// It only ever reads users: to move one, it updates the group that receives them.
//
// It imports only access, api, collection, concurrent and moves.
package groups

import (
	"context"
	"math"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/concurrent"
	"terraform-provider-unifiedassurance/internal/moves"
)

// wholeWriteLock is the weight of Store.writeLock. It is more than the number of updates that can run at once.
const wholeWriteLock = math.MaxInt32

// Store gives one run access to the server's user groups and users. It is safe for concurrent use.
type Store struct {
	client  *api.Client
	records *collection.Collection[api.Group]
	roles   *collection.Collection[api.Role]

	users      *concurrent.CachedRead[userList]
	properties *concurrent.CachedRead[PropertyList]

	// writeLock orders the writes of groups. Every update of a group lists all its members, and the
	// server moves each listed user into that group. An update that overlapped a move could therefore
	// pull the user back. So Move takes the whole lock, and other updates take one share each.
	writeLock *semaphore.Weighted
	// positions has the users whom this run has moved or claimed. Only Move sets one, while it holds the whole lock.
	positions concurrent.Map[access.ID, moves.Position]
	// hasReleasedFrom has the groups of the users whom a resource has given up. If one of those still has
	// members when it is destroyed, the order of the apply is not to blame.
	hasReleasedFrom concurrent.Map[access.ID, bool]
	// moveBatcher merges the moves of the member resources that are waiting together.
	moveBatcher *concurrent.Batcher[moves.Intent, MoveResult]

	// hasManyGroups and roleFilterWorks decide how GroupsWithRole lists the groups.
	hasManyGroups   atomic.Bool
	roleFilterWorks *concurrent.CachedRead[bool]

	// deletedByName has the groups that this run has deleted or is deleting, by the result of access.FoldName.
	deletedByName concurrent.Map[string, api.Group]
}

// New returns a store. It makes no request.
func New(client *api.Client, roles *collection.Collection[api.Role]) *Store {
	s := &Store{client: client, records: collection.NewGroups(client), roles: roles}
	s.writeLock = semaphore.NewWeighted(wholeWriteLock)
	s.moveBatcher = concurrent.NewBatcher(s.Move)
	s.users = concurrent.NewCachedRead(s.loadUsers)
	s.properties = concurrent.NewCachedRead(s.loadProperties)
	s.roleFilterWorks = concurrent.NewCachedRead(s.tryRoleFilter)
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
