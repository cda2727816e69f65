package roles

import (
	"context"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// Refresh reads a role for a plan, or returns access.ErrGone. Where the server's form of a value means the same
// as the form in state, it keeps the form in state.
func (s *Store) Refresh(ctx context.Context, state access.Role) (access.Role, error) {
	record, err := s.records.Refresh(ctx, state.ID)
	if err != nil {
		return access.Role{}, err
	}
	return s.interpret(ctx, record, state)
}

// Get is like Refresh, for data sources. It sees this run's writes, and reports a missing role as a problem.
func (s *Store) Get(ctx context.Context, id access.ID) (access.Role, error) {
	record, err := s.records.Get(ctx, id)
	if err != nil {
		return access.Role{}, err
	}
	return s.interpret(ctx, record, access.Role{})
}

// List returns the roles that match the query, sorted by name and then by ID.
// On some servers, getting the grants takes one more request for each role.
func (s *Store) List(ctx context.Context, query access.Query, withGrants bool) ([]access.Role, error) {
	records, err := s.records.Select(ctx, query)
	if err == nil && withGrants {
		records, err = s.records.Complete(ctx, records)
	}
	if err != nil {
		return nil, err
	}

	roles := make([]access.Role, len(records))
	for i, record := range records {
		if !withGrants {
			roles[i] = withoutGrants(record)
			continue
		}
		roles[i], err = s.interpret(ctx, record, access.Role{})
		if err != nil {
			return nil, err
		}
	}
	return roles, nil
}

func withoutGrants(record api.Role) access.Role {
	return access.Role{ID: record.ID, Name: string(record.Name), Description: string(record.Description)}
}

// interpret decides what a record grants. Refresh, import, verification, the data sources and the
// commands all use it, so that they cannot disagree.
//
// The difficulty is a blank row, which has no flag set. It counts as a grant if the known role has
// it as a blank grant, or if its permission has no operations and the row is not padding.
// Any other blank row means the same as a missing row.
func (s *Store) interpret(ctx context.Context, record api.Role, known access.Role) (access.Role, error) {
	role := access.Role{
		ID:          record.ID,
		Name:        access.PreferUntrimmed(string(record.Name), known.Name),
		Description: access.PreferUntrimmed(string(record.Description), known.Description),
		Grants:      make(access.Grants, len(known.Grants)),
	}

	grantedByPresence := access.Grants{}
	for _, row := range record.Rows {
		key := row.Key()
		if !row.IsBlank() || known.Grants.HasBlank(key) {
			role.Grants[key] = role.Grants[key].Union(row.Granted)
		} else if row.OffersNoOperations() {
			grantedByPresence[key] = access.Grant{}
		}
	}

	if err := s.addUnlessPadding(ctx, record, role.Grants, grantedByPresence); err != nil {
		return access.Role{}, err
	}
	if err := s.restoreHarmlessBlanks(ctx, role.Grants, known.Grants); err != nil {
		return access.Role{}, err
	}
	return role, nil
}

// restoreHarmlessBlanks puts back a known blank grant that has no row on the server, if its permission
// has operations. A blank row and a missing row then mean the same, so the difference is not drift.
func (s *Store) restoreHarmlessBlanks(ctx context.Context, grants, known access.Grants) error {
	for key, grant := range known {
		_, hasRow := grants[key]
		if hasRow || !grant.IsBlank() {
			continue
		}
		hasOperations, err := s.catalogue.HasOperations(ctx, key)
		if err != nil {
			return err
		}
		if hasOperations {
			grants[key] = access.Grant{}
		}
	}
	return nil
}

// withoutPadding returns the role as an update must send it back. That includes its own blank rows,
// but no padding, because the server would store padding as grants. On a server that pads, a blank
// row is kept only if known has it as a blank grant.
func (s *Store) withoutPadding(ctx context.Context, record api.Role, known access.Grants) (access.Role, error) {
	role := withoutGrants(record)
	role.Grants = make(access.Grants, len(record.Rows))

	unknownBlanks := access.Grants{}
	for _, row := range record.Rows {
		key := row.Key()
		if row.IsBlank() && !known.HasBlank(key) {
			unknownBlanks[key] = access.Grant{}
		} else {
			role.Grants[key] = role.Grants[key].Union(row.Granted)
		}
	}
	return role, s.addUnlessPadding(ctx, record, role.Grants, unknownBlanks)
}

// addUnlessPadding adds some of a record's blank rows to grants, unless they are padding.
func (s *Store) addUnlessPadding(ctx context.Context, record api.Role, grants, blanks access.Grants) error {
	if len(blanks) == 0 {
		return nil
	}
	isPadded, err := s.catalogue.IsPadded(ctx, record)
	if err != nil {
		return err
	}
	if !isPadded {
		grants.Add(blanks)
	}
	return nil
}
