package roles

import (
	"context"
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// changeKind says which operation a change comes from.
type changeKind int

const (
	updateRole   changeKind = iota // The update of a role resource.
	revokeExtras                   // The clean-up after a create.
	addGrant                       // A single grant is created, or moves onto the role.
	updateGrant                    // A single grant changes its flags.
	revokeGrant                    // A single grant is destroyed, or moves off the role.
)

// change is one resource's change to a role.
type change struct {
	kind       changeKind
	roleChange access.RoleChange
	// prior is the resource's state. For a single grant, it has only that grant.
	prior access.Role
}

// roleUpdate is one attempt to write a role. It implements collection.Update.
type roleUpdate struct {
	store *Store

	// Prepare sets the remaining fields.
	changes          []change
	before, after    access.Role
	explicitRemovals bool
}

func (u *roleUpdate) MatchesPriorState(_ context.Context, record api.Role, c change) bool {
	switch c.kind {
	case updateRole:
		return maps.Equal(record.FlaggedGrants(), c.prior.Grants.WithoutBlanks()) &&
			access.MatchesStored(string(record.Description), c.prior.Description)
	case updateGrant, revokeGrant:
		for key, flags := range c.prior.Grants {
			row, _ := record.FindRow(key)
			if row.Granted != flags {
				return false
			}
		}
		return true
	default:
		return true
	}
}

func (u *roleUpdate) Prepare(ctx context.Context, read collection.Snapshot[api.Role], changes []change, explicitRemovals bool) (collection.Request, error) {
	record := read.Record
	u.changes = changes
	u.explicitRemovals = explicitRemovals

	before, err := u.store.withoutPadding(ctx, record, u.knownGrants(record.ID))
	if err != nil {
		return collection.Request{}, err
	}
	u.before = before
	u.after = u.applyChanges(before)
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
		TrustReply: true,
		// On a server that pads its roles, a read cannot show that a blank row came or went.
		IsUnverifiable: !maps.Equal(before.Grants.Blanks(), u.after.Grants.Blanks()),
	}, nil
}

// knownGrants returns what the role is known to have from the resources' state and this run's writes.
func (u *roleUpdate) knownGrants(id access.ID) access.Grants {
	inState := access.Role{Grants: access.Grants{}}
	for _, c := range u.changes {
		inState.Grants.Add(c.prior.Grants)
	}
	return u.store.written.Load(id).ApplyTo(inState).Grants
}

// applyChanges gives the same result in whatever order Terraform runs the resources. A single grant
// that is destroyed spares the flags that an earlier write of this run has granted, and is applied
// before the grants of its own batch.
func (u *roleUpdate) applyChanges(role access.Role) access.Role {
	grantedThisRun := u.store.grantedThisRun.Load(role.ID)
	for _, c := range u.changes {
		if c.kind != revokeGrant {
			continue
		}
		for key, flags := range c.prior.Grants {
			role = access.Revocation(key, flags, grantedThisRun).ApplyTo(role)
		}
	}
	for _, c := range u.changes {
		if c.kind != revokeGrant {
			role = c.roleChange.ApplyTo(role)
		}
	}
	return role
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

// Finish records the write before the role's next batch can start.
func (u *roleUpdate) Finish(_ context.Context, result collection.Result[api.Role]) {
	id := u.before.ID
	if result.Outcome >= collection.Accepted {
		u.store.written.Update(id, func(earlier access.RoleChange) access.RoleChange {
			return earlier.Then(access.DiffRoles(u.before, u.after))
		})
	}

	// A grant whose write may have arrived goes into state, so its flags count as granted too.
	if result.Outcome >= collection.Unknown {
		added := access.Role{}
		for _, c := range u.changes {
			if c.kind == addGrant {
				added = c.roleChange.ApplyTo(added)
			}
		}
		u.store.grantedThisRun.Update(id, added.Grants.Union)
	}
}

func (u *roleUpdate) OwnsError(c change, problem *access.Problem) bool {
	_, changesKey := c.roleChange.Grants[problem.Key]
	return changesKey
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
