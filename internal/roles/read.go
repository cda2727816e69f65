package roles

import (
	"context"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/collection"
)

// reader says what the server's records grant.
type reader struct {
	records   *collection.Collection[api.Role]
	catalogue *catalogue.Catalogue
}

// Read returns what the server holds for known.ID, or access.ErrGone. Where the
// server's form and the known one mean the same, it keeps the known one.
func (r reader) Read(ctx context.Context, known access.Role) (access.Role, error) {
	record, err := r.records.Refresh(ctx, known.ID, api.Role.HasContents)
	if err != nil {
		return access.Role{}, err
	}
	return r.interpret(ctx, record, known)
}

// Get is for data sources: it sees this run's writes, and a role that is gone is a problem.
func (r reader) Get(ctx context.Context, id access.ID) (access.Role, error) {
	record, err := r.records.Latest(ctx, id)
	if err != nil {
		return access.Role{}, err
	}
	return r.interpret(ctx, record, access.Role{})
}

// List returns roles as they are now, sorted by name and then ID. Doing without their grants can save a request for each.
func (r reader) List(ctx context.Context, query access.Query, withGrants bool) ([]access.Role, error) {
	records, err := r.records.Select(ctx, query)
	if err == nil && withGrants {
		records, err = r.records.Complete(ctx, records, api.Role.HasContents)
	}
	if err != nil {
		return nil, err
	}
	roles := make([]access.Role, len(records))
	for i, record := range records {
		if !withGrants {
			roles[i] = withoutGrants(record)
		} else if roles[i], err = r.interpret(ctx, record, access.Role{}); err != nil {
			return nil, err
		}
	}
	return roles, nil
}

func withoutGrants(record api.Role) access.Role {
	return access.Role{ID: access.ID(record.ID), Name: string(record.Name), Description: string(record.Description)}
}

// interpret decides what a record's rows grant. A blank row counts only if it is
// known already, or if its presence is the grant.
func (r reader) interpret(ctx context.Context, record api.Role, known access.Role) (access.Role, error) {
	role := withoutGrants(record)
	role.Name, role.Description = access.KeepSpelling(role.Name, known.Name), access.KeepSpelling(role.Description, known.Description)
	role.Grants = make(access.Grants, len(known.Grants))
	presences := access.Grants{}
	for _, row := range record.Rows {
		key := catalogue.KeyOf(row)
		if _, isKnown := known.Grants[key]; isKnown || !catalogue.IsBlank(row) {
			role.Grants[key] = role.Grants[key].Union(access.Grant(row.Granted))
		} else if catalogue.IsFlagless(row) {
			presences[key] = access.Grant{}
		}
	}
	if len(presences) > 0 {
		padded, err := r.catalogue.IsPadded(ctx, record)
		if err != nil {
			return access.Role{}, err
		}
		if !padded {
			role.Grants.Add(presences)
		}
	}
	if err := r.keepIdleBlanks(ctx, role.Grants, known.Grants); err != nil {
		return access.Role{}, err
	}
	return role, nil
}

// keepIdleBlanks restores a known blank grant that has no row, if its permission
// offers operations: then no row and a blank row are the same thing.
func (r reader) keepIdleBlanks(ctx context.Context, grants, known access.Grants) error {
	for key, grant := range known {
		if _, hasRow := grants[key]; hasRow || !grant.IsBlank() {
			continue
		}
		isIdle, err := r.catalogue.OffersOperations(ctx, key)
		if err != nil {
			return err
		}
		if isIdle {
			grants[key] = access.Grant{}
		}
	}
	return nil
}

// ownRows is the role as it has to be sent back: with every row of its own, blank
// ones too, but without padding, which would turn into grants. Under padding a
// blank row counts only if known has it blank.
func (r reader) ownRows(ctx context.Context, record api.Role, known access.Grants) (access.Role, error) {
	role, blanks := withoutGrants(record), access.Grants{}
	role.Grants = make(access.Grants, len(record.Rows))
	for _, row := range record.Rows {
		key := catalogue.KeyOf(row)
		if grant, isKnown := known[key]; catalogue.IsBlank(row) && (!isKnown || !grant.IsBlank()) {
			blanks[key] = access.Grant{}
		} else {
			role.Grants[key] = role.Grants[key].Union(access.Grant(row.Granted))
		}
	}
	if len(blanks) == 0 {
		return role, nil
	}
	padded, err := r.catalogue.IsPadded(ctx, record)
	if !padded {
		role.Grants.Add(blanks)
	}
	return role, err
}
