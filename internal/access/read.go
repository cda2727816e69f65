package access

import (
	"context"

	"terraform-provider-unifiedassurance/internal/api"
)

// ReadRole returns what the server holds for known.ID, or ErrGone. Where the
// server's form and the known one mean the same, it keeps the known one.
func (s *Server) ReadRole(ctx context.Context, known Role) (Role, error) {
	record, err := s.record(ctx, known.ID)
	if err != nil {
		return Role{}, err
	}
	return s.interpret(ctx, record, known)
}

// record reads one role with its rows. Only a complete list can prove it gone.
func (s *Server) record(ctx context.Context, id RoleID) (api.Role, error) {
	record, err := s.client.Role(ctx, id)
	if !api.IsAbsence(err) {
		return record, err
	}
	gone, listErr := s.isGone(ctx, id)
	switch {
	case listErr != nil:
		return api.Role{}, listErr
	case gone:
		return api.Role{}, ErrGone
	}
	return api.Role{}, err
}

func (s *Server) isGone(ctx context.Context, id RoleID) (bool, error) {
	list, err := s.roles.fresh(ctx)
	return err == nil && !list.has(id), err
}

// interpret decides what a record's rows grant. A blank row counts only if it is
// known already, or if its presence is the grant.
func (s *Server) interpret(ctx context.Context, record api.Role, known Role) (Role, error) {
	grants := make(Grants, len(known.Grants))
	presences := Grants{}
	for _, row := range record.Rows {
		key := keyOf(row)
		if _, isKnown := known.Grants[key]; isKnown || !isBlank(row) {
			grants[key] = grants[key].Union(Grant(row.Granted))
		} else if isFlagless(row) {
			presences[key] = Grant{}
		}
	}
	if len(presences) > 0 {
		padded, err := s.isPadded(ctx, record)
		if err != nil {
			return Role{}, err
		}
		if !padded {
			grants.Add(presences)
		}
	}
	if err := s.keepIdleBlanks(ctx, grants, known.Grants); err != nil {
		return Role{}, err
	}
	return Role{
		ID:          record.ID,
		Name:        keepSpelling(record.Name, known.Name),
		Description: keepSpelling(record.Description, known.Description),
		Grants:      grants,
	}, nil
}

// keepIdleBlanks restores a known blank grant that has no row, if its permission
// offers operations: then no row and a blank row are the same thing.
func (s *Server) keepIdleBlanks(ctx context.Context, grants, known Grants) error {
	for key, grant := range known {
		if _, hasRow := grants[key]; hasRow || !grant.IsBlank() {
			continue
		}
		offers, err := s.quickSurvey.get(ctx)
		if err != nil {
			return err
		}
		if !offers.available[key].IsBlank() {
			grants[key] = Grant{}
		}
	}
	return nil
}
