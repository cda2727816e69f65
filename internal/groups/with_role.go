package groups

import (
	"context"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// manyGroups is the number of groups above which a filtered list for each role is cheaper than
// whole lists that concurrent callers share.
const manyGroups = 40

// GroupsWithRole returns the sorted names of the groups that hold a role now. The result is never nil.
func (s *Store) GroupsWithRole(ctx context.Context, role access.ID) ([]string, error) {
	candidates, err := s.listForRole(ctx, role)
	if err != nil {
		return nil, err
	}
	names := []string{}
	for _, group := range candidates {
		if group.RoleID == role {
			names = append(names, group.GetName())
		}
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// GroupsWithRoleIfAllowed is like GroupsWithRole, but returns nil if the account may not list groups.
func (s *Store) GroupsWithRoleIfAllowed(ctx context.Context, role access.ID) ([]string, error) {
	names, err := s.GroupsWithRole(ctx, role)
	if api.ClassOf(err) == api.Denied {
		return nil, nil
	}
	return names, err
}

// listForRole returns a fresh list that has at least the groups with the role.
func (s *Store) listForRole(ctx context.Context, role access.ID) ([]api.Group, error) {
	if s.hasManyGroups.Load() {
		filterWorks, _ := s.roleFilterWorks.Get(ctx) // If the trial fails, the whole list still works.
		if filterWorks {
			return s.records.ListWhere(ctx, api.FieldRoleID, role.String())
		}
	}
	groups, err := s.records.ListFresh(ctx)
	s.hasManyGroups.Store(len(groups) > manyGroups)
	return groups, err
}

// tryRoleFilter filters by a role that some group is known to hold. A filter that never finds
// anything would otherwise make every role look unused.
func (s *Store) tryRoleFilter(ctx context.Context) (bool, error) {
	all, err := s.records.ListCached(ctx)
	if err != nil || len(all) == 0 {
		return false, err
	}
	role := all[0].RoleID
	found, err := s.client.Groups.ListWhere(ctx, api.FieldRoleID, role.String())
	hasOtherRole := slices.ContainsFunc(found, func(group api.Group) bool { return group.RoleID != role })
	return err == nil && len(found) > 0 && !hasOtherRole, nil
}
