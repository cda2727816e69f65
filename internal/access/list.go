package access

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"terraform-provider-unifiedassurance/internal/api"
)

// roleList is a complete list of roles. Its records may lack their rows.
type roleList struct {
	records []api.Role
	byName  map[string][]api.Role
}

func newRoleList(records []api.Role) roleList {
	slices.SortFunc(records, func(a, b api.Role) int { return cmp.Compare(a.ID, b.ID) })
	list := roleList{records: records, byName: make(map[string][]api.Role, len(records))}
	for _, record := range records {
		folded := foldName(string(record.Name))
		list.byName[folded] = append(list.byName[folded], record)
	}
	return list
}

func (s *Server) loadRoles(ctx context.Context) (roleList, error) {
	records, err := s.client.Roles(ctx)
	return newRoleList(records), err
}

func (l roleList) has(id RoleID) bool {
	return slices.ContainsFunc(l.records, func(r api.Role) bool { return r.ID == id })
}

// named finds the roles of a name in any letter case, but for one.
func (l roleList) named(name string, except RoleID) []api.Role {
	return slices.DeleteFunc(slices.Clone(l.byName[foldName(name)]), func(r api.Role) bool { return r.ID == except })
}

// FindRole returns the ID of the one role that has exactly this name.
func (s *Server) FindRole(ctx context.Context, name string) (RoleID, error) {
	list, err := s.roles.fresh(ctx)
	if err != nil {
		return 0, err
	}
	matches := slices.DeleteFunc(list.named(name, 0), func(r api.Role) bool { return !sameText(string(r.Name), name) })
	switch len(matches) {
	case 1:
		return matches[0].ID, nil
	case 0:
		var names []string
		for _, record := range list.records {
			names = append(names, string(record.Name))
		}
		return 0, fieldProblem(api.FieldName, "Role not found",
			"The server has no role named %q.%s\nNames match exactly. The unifiedassurance_roles data source lists them all.",
			name, didYouMean(nearest(name, names)))
	}
	return 0, fieldProblem(api.FieldName, "Ambiguous role name",
		"%d roles are named %q, with the IDs %s. Use one of the IDs instead.", len(matches), name, joinIDs(matches))
}

func joinIDs(records []api.Role) string {
	var ids []string
	for _, record := range records {
		ids = append(ids, record.ID.String())
	}
	return joinWords(ids)
}

// Query selects roles. Its zero value selects them all, with their grants.
type Query struct {
	// Name, if set, picks roles by name.
	Name func(string) bool
	// Limit, if positive, is the most roles to return.
	Limit int
	// SkipGrants leaves Grants nil, which can save a request per role.
	SkipGrants bool
}

// ListRoles returns roles as they are now, sorted by name and then ID.
func (s *Server) ListRoles(ctx context.Context, query Query) ([]Role, error) {
	list, err := s.roles.fresh(ctx)
	if err != nil {
		return nil, err
	}
	records := slices.DeleteFunc(slices.Clone(list.records), func(r api.Role) bool { return query.Name != nil && !query.Name(string(r.Name)) })
	slices.SortStableFunc(records, func(a, b api.Role) int { return strings.Compare(string(a.Name), string(b.Name)) })
	if query.Limit > 0 {
		records = records[:min(len(records), query.Limit)]
	}
	if !query.SkipGrants {
		if records, err = s.withRows(ctx, records); err != nil {
			return nil, err
		}
	}

	roles := make([]Role, len(records))
	for i, record := range records {
		if query.SkipGrants {
			roles[i] = Role{ID: record.ID, Name: string(record.Name), Description: string(record.Description)}
		} else if roles[i], err = s.interpret(ctx, record, Role{}); err != nil {
			return nil, err
		}
	}
	return roles, nil
}

// withRows reads each listed role that shows no rows, since some servers list
// every role that way. A role that has been deleted meanwhile is left out.
func (s *Server) withRows(ctx context.Context, listed []api.Role) ([]api.Role, error) {
	records := slices.Clone(listed)
	reads, ctx := errgroup.WithContext(ctx)
	reads.SetLimit(s.client.MaxConcurrent())
	for i := range records {
		if len(records[i].Rows) > 0 {
			continue
		}
		reads.Go(func() (err error) {
			if records[i], err = s.record(ctx, records[i].ID); errors.Is(err, ErrGone) {
				return nil
			}
			return err
		})
	}
	if err := reads.Wait(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(records, func(r api.Role) bool { return r.ID == 0 }), nil
}
