package groups

import (
	"cmp"
	"context"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// Refresh reads a group for a plan, or returns access.ErrGone. Where the server has only trimmed a value,
// it keeps the form in state.
func (s *Store) Refresh(ctx context.Context, state access.Group) (access.Group, error) {
	record, err := s.records.Refresh(ctx, state.ID)
	if err != nil {
		return access.Group{}, err
	}
	return toGroup(record, state), nil
}

// Get is like Refresh, for data sources. It sees this run's writes, and reports a missing group as a problem.
func (s *Store) Get(ctx context.Context, id access.ID) (access.Group, error) {
	record, err := s.records.Get(ctx, id)
	if err == nil && !record.IsComplete() {
		record, err = s.records.Read(ctx, id)
	}
	if err != nil {
		return access.Group{}, err
	}
	return toGroup(record, access.Group{}), nil
}

// GetEach returns the groups with these IDs, including their properties. It leaves out those that are gone.
func (s *Store) GetEach(ctx context.Context, ids []access.ID) ([]access.Group, error) {
	stubs := make([]api.Group, len(ids))
	for i, id := range ids {
		stubs[i].ID = id
	}
	records, err := s.records.Complete(ctx, stubs)
	return toGroups(records), err
}

// List returns the groups that match the query, sorted by name and then by ID.
//
// Getting the properties can take one more request for each group. Without withProperties,
// a group's Properties are nil unless the list itself shows them reliably.
func (s *Store) List(ctx context.Context, query access.Query, withProperties bool) ([]access.Group, error) {
	records, err := s.records.Select(ctx, query)
	if err == nil && withProperties {
		records, err = s.records.Complete(ctx, records)
	}
	return toGroups(records), err
}

func toGroups(records []api.Group) []access.Group {
	groups := make([]access.Group, len(records))
	for i, record := range records {
		groups[i] = toGroup(record, access.Group{})
	}
	return groups
}

func toGroup(record api.Group, known access.Group) access.Group {
	group := access.Group{
		ID:         record.ID,
		Name:       access.PreferUntrimmed(string(record.Name), known.Name),
		RoleID:     record.RoleID,
		RoleName:   string(record.RoleName),
		Properties: record.PropertyValues(),
	}
	for name, value := range group.Properties {
		group.Properties[name] = access.PreferUntrimmed(value, known.Properties[name])
	}
	return group
}

// NamesByID returns the name of every group, from the list that the run shares.
func (s *Store) NamesByID(ctx context.Context) (map[access.ID]string, error) {
	records, err := s.records.ListCached(ctx)
	names := make(map[access.ID]string, len(records))
	for _, record := range records {
		names[record.ID] = record.GetName()
	}
	return names, err
}

// IDsAtStart takes the result of NamesByID, and returns the groups by the name that they had when the run began.
func (s *Store) IDsAtStart(names map[access.ID]string) map[string][]access.ID {
	ids := make(map[string][]access.ID, len(names))
	for id, name := range names {
		if !s.records.CreatedThisRun(id) {
			nameAtStart := access.Normalize(cmp.Or(s.records.FormerName(id), name))
			ids[nameAtStart] = append(ids[nameAtStart], id)
		}
	}
	return ids
}
