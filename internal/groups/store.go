// Package groups reads user groups and their users, and changes a group's name, role,
// properties and members without losing anything else that it has. Users are only ever read.
package groups

import (
	"context"
	"errors"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/once"
)

// Store is one run's way to the server's groups. It is safe for concurrent use.
type Store struct {
	*Holders

	client  *api.Client
	records *collection.Collection[api.Group]
	roles   *collection.Collection[api.Role]
	writer  collection.Writer[api.Group, change]

	users      *once.Read[userList]
	properties *once.Read[PropertyList]
	// keepsProperties means that the server has been seen to keep a property that it was not sent.
	keepsProperties atomic.Bool
	// emptied has the groups that this run set out to destroy, by folded name.
	emptied once.Map[string, api.Group]
	moves
}

// New makes no request.
func New(client *api.Client, roles *collection.Collection[api.Role]) *Store {
	records := collection.Groups(client)
	s := &Store{Holders: newHolders(client, records), client: client, records: records, roles: roles}
	s.writer.Records, s.writer.Rewrite = records, s.rewrite
	s.users, s.properties = once.NewRead(s.loadUsers), once.NewRead(s.loadProperties)
	return s
}

// Names finds groups by name.
func (s *Store) Names() collection.Names { return s.records }

func groupOf(record api.Group, known access.Group) access.Group {
	group := access.Group{
		ID: access.ID(record.ID), Name: access.KeepSpelling(string(record.Name), known.Name),
		RoleID: access.ID(record.RoleID), RoleName: string(record.RoleName), Properties: record.Values(),
	}
	for name, value := range group.Properties {
		group.Properties[name] = access.KeepSpelling(value, known.Properties[name])
	}
	return group
}

func showsProperties(record api.Group) bool { return record.Settings() != nil }

// Read returns what the server holds for known.ID, or access.ErrGone.
func (s *Store) Read(ctx context.Context, known access.Group) (access.Group, error) {
	record, err := s.records.Refresh(ctx, known.ID, showsProperties)
	return groupOf(record, known), err
}

// Get is for data sources: it sees this run's writes, and a group that is gone is a problem.
func (s *Store) Get(ctx context.Context, id access.ID) (access.Group, error) {
	record, err := s.records.Latest(ctx, id)
	if err == nil && !showsProperties(record) {
		record, err = s.records.Read(ctx, id)
	}
	return groupOf(record, access.Group{}), err
}

// List returns groups as they are now, sorted by name and then ID. Doing without their properties can save a request for each.
func (s *Store) List(ctx context.Context, query access.Query, withProperties bool) ([]access.Group, error) {
	records, err := s.records.Select(ctx, query)
	if err == nil && withProperties {
		records, err = s.records.CompleteAll(ctx, records, showsProperties)
	}
	groups := make([]access.Group, len(records))
	for i, record := range records {
		groups[i] = groupOf(record, access.Group{})
	}
	return groups, err
}

// Require fails unless the ID is a group's.
func (s *Store) Require(ctx context.Context, id access.ID) error { return s.records.Require(ctx, id) }

// NameOf is from a list that the run shares. It is empty if that fails or lacks the group.
func (s *Store) NameOf(ctx context.Context, id access.ID) string {
	record, _ := s.records.Peek(ctx, id)
	return record.Label()
}

// RequireRole fails unless the ID is a role's. A server may not check that itself.
func (s *Store) RequireRole(ctx context.Context, id access.ID) error {
	return access.Place(s.roles.Require(ctx, id), access.FieldRoleID)
}

// Create makes a group with its properties and no members, and verifies it. If the result has an ID the group exists, even beside an error.
func (s *Store) Create(ctx context.Context, want access.Group) (access.Group, error) {
	settings, err := s.settingsFor(ctx, nil, want.Properties)
	if err := errors.Join(access.GroupKind.ValidateName(want.Name), s.RequireRole(ctx, want.RoleID), err); err != nil {
		return access.Group{}, err
	}
	body, sent := api.NewGroup(want.Name, api.ID(want.RoleID)), access.DiffGroups(access.Group{}, want)
	body.Rest[api.GroupProperties] = api.SettingsArray(settings)
	created, createErr := s.records.Create(ctx, collection.Draft[api.Group]{
		Name: want.Name, Body: body,
		Matches: func(ctx context.Context, record api.Group) (bool, error) {
			members, err := s.membersOf(ctx, record)
			held := groupOf(record, want)
			held.Name = want.Name
			return len(members) == 0 && sent.UnmetIn(held) == nil && len(held.Properties) == len(want.Properties), err
		},
	})
	record := created.Record
	if want.ID = access.ID(record.ID); want.ID == 0 {
		return access.Group{}, createErr
	}
	// A reply may only echo what was sent, which is no proof of a restriction.
	if len(want.Properties) > 0 || sent.UnmetIn(groupOf(record, want)) != nil {
		if record, err = s.records.Read(ctx, want.ID); err != nil {
			want.Properties = nil
			return want, errors.Join(createErr, s.records.NotVerified(want.ID, err))
		}
	}
	// A data source wants the role's name too, which a write's reply may lack.
	if record.RoleName != "" {
		s.records.Remember(record)
	}
	held := groupOf(record, want)
	if err = errors.Join(createErr, sent.UnmetIn(held)); err == nil {
		held.Properties = want.Properties // what the server adds, the next refresh shows
	}
	return held, err
}
