package roles

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/collection"
)

// change is one resource's change to a role.
type change struct {
	access.Change
	// known is what the resource's state holds. Its blank grants are real, though padding hides them.
	known access.Grants
	// fresh is the key of a single grant that the role may not hold yet.
	fresh access.Key
}

type (
	edit   = collection.Edit[api.Role, change]
	result = collection.Result[api.Role]
)

func (s *Store) submit(ctx context.Context, id access.ID, c change, assumes func(api.Role) bool, names ...string) result {
	return s.writer.Submit(ctx, id, &edit{Change: c, Names: names, Assumes: assumes, Concerns: func(problem *access.Problem) bool {
		_, isChanged := c.Grants[problem.Key]
		return isChanged
	}})
}

// rewrite says what a batch of edits makes of a role.
func (s *Store) rewrite(ctx context.Context, read collection.Reading[api.Role], edits []*edit) (none collection.Rewrite[api.Role], err error) {
	record, id := read.Record, access.ID(read.Record.ID)
	known, own := access.Grants{}, s.written.Load(id)
	for _, e := range edits {
		known.Add(e.Change.known)
	}
	before, err := s.ownRows(ctx, record, own.ApplyTo(access.Role{Grants: known}).Grants)
	if err != nil {
		return none, err
	}
	want := before
	for _, e := range edits {
		if key := e.Change.fresh; key != "" && holds(want, record, key) {
			e.Settle(alreadyGranted(want, key))
			continue
		}
		e.Change.fresh = "" // a second try must not trip over what the first left
		want = e.Change.ApplyTo(want)
	}
	if before.Name == want.Name && before.Description == want.Description && maps.Equal(before.Grants, want.Grants) {
		return none, nil
	}

	rows, err := s.rowsFor(ctx, record, want.Grants)
	isExplicit := s.keepsRows.Load()
	if isExplicit {
		rows = append(rows, revocations(record, before.Grants, want.Grants)...)
	}
	return collection.Rewrite[api.Role]{
		Body: api.RoleWrite{Name: want.Name, Description: want.Description, Rows: rows}, TrustsReply: true,
		IsHidden: !maps.Equal(before.Grants.Blanks(), want.Grants.Blanks()),
		Judge: func(ctx context.Context, now api.Role) (verdict collection.Verdict, err error) {
			held, err := s.interpret(ctx, now, want)
			if verdict.Unmet = access.Differences(want, held); !isExplicit && len(revocations(now, before.Grants, want.Grants)) > 0 {
				verdict.Insist = func() { s.keepsRows.Store(true) }
			}
			return verdict, err
		},
		End: func(r result) {
			if r.Outcome >= collection.Accepted {
				s.written.Store(id, own.Then(access.Diff(before, want)))
			}
		},
	}, err
}

// holds is false for a blank row of a permission that has operations, which grants nothing.
func holds(role access.Role, record api.Role, key access.Key) bool {
	grant, hasRow := role.Grants[key]
	isIdle := func(row api.Row) bool { return catalogue.KeyOf(row) == key && !catalogue.IsFlagless(row) }
	return hasRow && (!grant.IsBlank() || !slices.ContainsFunc(record.Rows, isIdle))
}

// rowsFor gives one row for each wanted key and no other: a row's presence may itself be a grant.
// A row that was read keeps its ID, even if the catalogue does not list it.
func (s *Store) rowsFor(ctx context.Context, record api.Role, want access.Grants) (rows api.Rows, err error) {
	read := make(map[access.Key]api.Row, len(record.Rows))
	for _, row := range record.Rows {
		read[catalogue.KeyOf(row)] = row
	}
	for _, key := range want.Keys() {
		row, wasRead := read[key]
		if !wasRead {
			if row, err = s.catalogue.Row(ctx, key); err != nil {
				return nil, err
			}
		}
		row.Granted = api.Flags(want[key])
		rows = append(rows, row)
	}
	return rows, nil
}

// revocations has a row of zero flags for each grant in the record that the write takes away.
// A blank row gets none: it would revoke nothing, and might grant.
func revocations(record api.Role, before, want access.Grants) (rows api.Rows) {
	for _, row := range record.Rows {
		_, isWanted := want[catalogue.KeyOf(row)]
		if _, wasThere := before[catalogue.KeyOf(row)]; wasThere && !isWanted && !catalogue.IsBlank(row) {
			row.Granted = api.Flags{}
			rows = append(rows, row)
		}
	}
	return rows
}

// flagsOf has the record's grants that have a flag.
func flagsOf(record api.Role) access.Grants {
	grants := access.Grants{}
	for _, row := range record.Rows {
		if !catalogue.IsBlank(row) {
			grants[catalogue.KeyOf(row)] = access.Grant(row.Granted)
		}
	}
	return grants
}
