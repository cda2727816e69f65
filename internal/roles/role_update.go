package roles

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// editKind says which operation an edit comes from.
type editKind int

const (
	updateRole   editKind = iota // The update of a role resource.
	revokeExtras                 // The clean-up after a create.
	addGrant                     // A single grant is created, or moves onto the role.
	updateGrant                  // A single grant changes its flags.
	revokeGrant                  // A single grant is destroyed, or moves off the role.
)

// edit is what one resource wants to change in a role.
type edit struct {
	kind   editKind
	change access.RoleChange
	name   collection.PlannedName
	// prior is the resource's state. For a single grant, it has only that grant.
	prior access.Role
}

func (e edit) matchesPriorState(record api.Role) bool {
	if e.kind == updateRole {
		return maps.Equal(record.FlaggedGrants(), e.prior.Grants.WithoutBlanks()) &&
			access.MatchesStored(string(record.Description), e.prior.Description)
	}
	for key, flags := range e.prior.Grants {
		row, _ := record.FindRow(key)
		if row.Granted != flags {
			return false
		}
	}
	return true
}

// roleUpdate is one or more edits of a role, merged into one change. It implements collection.Change.
type roleUpdate struct {
	store  *Store
	edits  []edit
	merged access.RoleChange

	// Prepare sets the remaining fields.
	before, after    access.Role
	explicitRemovals bool
}

// mergeEdits gives the same result in whatever order Terraform runs the resources. A single grant that
// is destroyed spares the flags that an earlier write of this run has granted, and goes before the
// other edits of its own write.
func mergeEdits(edits []edit, grantedThisRun access.Grants) access.RoleChange {
	var revocations, others access.RoleChange
	for _, e := range edits {
		if e.kind != revokeGrant {
			others = others.Then(e.change)
			continue
		}
		for key, flags := range e.prior.Grants {
			revocations = revocations.Then(access.Revocation(key, flags, grantedThisRun))
		}
	}
	return revocations.Then(others)
}

func (u *roleUpdate) PlannedNames() []collection.PlannedName {
	names := make([]collection.PlannedName, len(u.edits))
	for i, e := range u.edits {
		names[i] = e.name
	}
	return names
}

func (u *roleUpdate) MatchesPriorState(record api.Role) bool {
	return !slices.ContainsFunc(u.edits, func(e edit) bool { return !e.matchesPriorState(record) })
}

func (u *roleUpdate) Prepare(ctx context.Context, record api.Role, explicitRemovals bool) (collection.Request, error) {
	before, err := u.store.withoutPadding(ctx, record, u.knownGrants(record.ID))
	if err != nil {
		return collection.Request{}, err
	}
	u.before = before
	u.after = u.merged.ApplyTo(before)
	u.explicitRemovals = explicitRemovals
	if before.Name == u.after.Name && before.Description == u.after.Description && maps.Equal(before.Grants, u.after.Grants) {
		return collection.Request{}, nil
	}

	rows, err := u.store.rowsFor(ctx, record, u.after.Grants)
	if err != nil {
		return collection.Request{}, err
	}
	if explicitRemovals {
		rows = append(rows, u.revokingRows(record)...)
	}
	return collection.Request{
		Body:       api.RoleBody{Name: u.after.Name, Description: u.after.Description, Rows: rows},
		Reason:     "to change " + u.merged.String(),
		TrustReply: true,
		// On a server that pads its roles, a read cannot show that a blank row came or went.
		IsUnverifiable: !maps.Equal(before.Grants.Blanks(), u.after.Grants.Blanks()),
	}, nil
}

// knownGrants returns what the role is known to have from the resources' state and this run's writes.
func (u *roleUpdate) knownGrants(id access.ID) access.Grants {
	inState := access.Role{Grants: access.Grants{}}
	for _, e := range u.edits {
		inState.Grants.Add(e.prior.Grants)
	}
	return u.store.changedThisRun.Load(id).ApplyTo(inState).Grants
}

// revokingRows returns a row with all flags off for each grant of the record that the update removes.
// A row that is blank already is left out: sending it would revoke nothing, and might grant.
func (u *roleUpdate) revokingRows(record api.Role) api.Rows {
	var rows api.Rows
	for _, row := range record.Rows {
		_, existedBefore := u.before.Grants[row.Key()]
		_, existsAfter := u.after.Grants[row.Key()]
		if existedBefore && !existsAfter && !row.IsBlank() {
			row.Granted = access.Grant{}
			rows = append(rows, row)
		}
	}
	return rows
}

func (u *roleUpdate) Verify(ctx context.Context, record api.Role) (collection.VerifyResult, error) {
	stored, err := u.store.interpret(ctx, record, u.after)
	if err != nil {
		return collection.VerifyResult{}, err
	}
	return collection.VerifyResult{
		NotApplied:  access.VerifyRole(u.after, stored),
		KeptOmitted: !u.explicitRemovals && len(u.revokingRows(record)) > 0,
	}, nil
}

// rowsFor returns one row for each grant and no other, because the mere presence of a row can be a grant.
// A row that the record already has is reused, so it survives even if the catalogue no longer lists it.
func (s *Store) rowsFor(ctx context.Context, record api.Role, grants access.Grants) (api.Rows, error) {
	existing := make(map[access.Key]api.Row, len(record.Rows))
	for _, row := range record.Rows {
		existing[row.Key()] = row
	}

	var rows api.Rows
	for _, key := range grants.Keys() {
		row, exists := existing[key]
		if !exists {
			var err error
			row, err = s.catalogue.NewRow(ctx, key)
			if err != nil {
				return nil, err
			}
		}
		row.Granted = grants[key]
		rows = append(rows, row)
	}
	return rows, nil
}
