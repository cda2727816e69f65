package access

import (
	"context"

	"terraform-provider-unifiedassurance/internal/api"
)

// NameConflict describes the role other than self that has this name in any
// letter case. It is nil if there is none.
func (s *Server) NameConflict(ctx context.Context, name string, self RoleID) (*Problem, error) {
	list, err := s.roles.get(ctx)
	if err != nil {
		return nil, err
	}
	if _, claimed := s.claimedNames.Load(foldName(name)); !claimed && len(list.named(name, self)) == 0 {
		return nil, nil
	}
	// The role may have been destroyed since, as it is by -replace.
	return s.currentNameConflict(ctx, name, self)
}

func (s *Server) currentNameConflict(ctx context.Context, name string, self RoleID) (*Problem, error) {
	list, err := s.roles.fresh(ctx)
	others := list.named(name, self)
	if err != nil || len(others) == 0 {
		return nil, err
	}
	return fieldProblem(api.FieldName, "Role already exists",
		"The server already has a role named %q, with ID %d. Choose another name or, if no other resource manages that role, import it:\n\n%s",
		others[0].Name, others[0].ID, importBlock(RoleResource, others[0].ID.String())), nil
}

// claimName keeps a name for one write, so that two resources cannot both find it free.
func (s *Server) claimName(ctx context.Context, name string, self RoleID) (release func(), err error) {
	release, err = s.nameLocks.lock(ctx, foldName(name))
	if err != nil {
		return nil, err
	}
	// Creates share one list, since there can be thousands. A rename can afford its own.
	find := s.NameConflict
	if self != 0 {
		find = s.currentNameConflict
	}
	conflict, err := find(ctx, name, self)
	if conflict != nil {
		err = conflict
	}
	if err != nil {
		release()
		return nil, err
	}
	s.claimedNames.Store(foldName(name), true)
	return release, nil
}
