package access

import (
	"context"
	"slices"

	"terraform-provider-unifiedassurance/internal/api"
)

// UserGroups names the groups that hold a role now. It is nil if the server will not list groups.
func (s *Server) UserGroups(ctx context.Context, id RoleID) ([]string, error) {
	names, err := s.userGroups(ctx, id)
	if isDenial(err) {
		return nil, nil
	}
	return names, err
}

func (s *Server) userGroups(ctx context.Context, id RoleID) ([]string, error) {
	groups, err := s.groups.fresh(ctx)
	if err != nil {
		return nil, err
	}
	names := []string{}
	for _, group := range groups {
		if group.RoleID == id {
			names = append(names, string(group.Name))
		}
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// isDenial tells a server that declines a read from one that could not be asked.
func isDenial(err error) bool { return api.IsKind(err, api.Forbidden) || api.IsAbsence(err) }
