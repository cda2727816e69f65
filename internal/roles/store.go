// Package roles creates, reads, updates and deletes roles, and single grants on them.
// It decides what a role's rows mean; package collection does the writing.
//
// It imports only access, api, catalogue, collection, concurrent and groups.
package roles

import (
	"context"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/concurrent"
	"terraform-provider-unifiedassurance/internal/groups"
)

// Store gives one run access to the server's roles. It is safe for concurrent use.
type Store struct {
	records   *collection.Collection[api.Role]
	catalogue *catalogue.Catalogue
	groups    *groups.Store

	// writeLocks lets one write at a time read and replace a role.
	writeLocks concurrent.Locks[access.ID]
	// grantBatchers merges the single grants that are waiting for the same role into one write.
	grantBatchers concurrent.Map[access.ID, *concurrent.Batcher[edit, write]]

	// changedThisRun has everything that this run has changed in each role. On a server that pads its
	// roles, it is the only evidence of the blank rows that the run has added or removed.
	changedThisRun concurrent.Map[access.ID, access.RoleChange]
	// grantedThisRun has what single-grant resources have granted on each role during this run.
	grantedThisRun concurrent.Map[access.ID, access.Grants]

	// sharedReads lets all the single grants of one role use the same read.
	sharedReads     concurrent.Map[access.ID, *concurrent.CachedRead[api.Role]]
	refreshedGrants concurrent.Map[access.GrantID, bool]
}

// New returns a store. It makes no request.
func New(records *collection.Collection[api.Role], permissions *catalogue.Catalogue, userGroups *groups.Store) *Store {
	return &Store{records: records, catalogue: permissions, groups: userGroups}
}

// Names returns the lookups by name for roles.
func (s *Store) Names() collection.Names {
	return s.records
}

// DeletedThisRun reports whether this run has deleted a role with this ID, even if a new role has the ID now.
func (s *Store) DeletedThisRun(id access.ID) bool {
	return s.records.DeletedThisRun(id)
}

// validate finds the mistakes in a planned role before anything is sent.
func (s *Store) validate(ctx context.Context, prior access.Grants, planned access.Role) error {
	if err := planned.Validate(); err != nil {
		return err
	}
	return s.catalogue.Check(ctx, prior, planned.Grants)
}
