package access

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/api"
)

// UpdateRole rewrites a role and verifies it. If the result has an ID it is what
// the server holds, even beside an error.
func (s *Server) UpdateRole(ctx context.Context, prior, want Role) (Role, error) {
	if err := want.Validate(); err != nil {
		return Role{}, err
	}
	rows, err := s.checkedRows(ctx, prior.Grants, want.Grants)
	if err != nil {
		return Role{}, err
	}
	if want.Name != prior.Name {
		release, err := s.claimName(ctx, want.Name, want.ID)
		if err != nil {
			return Role{}, err
		}
		defer release()
	}
	unlock, err := s.roleLocks.lock(ctx, want.ID)
	if err != nil {
		return Role{}, err
	}
	defer unlock()
	return s.rewrite(ctx, prior, want, rows)
}

func writeOf(role Role, rows api.Rows) api.RoleWrite {
	return api.RoleWrite{Name: role.Name, Description: role.Description, Rows: rows}
}

// rewrite sends a whole role. After a failure it reads what the server was left with.
func (s *Server) rewrite(ctx context.Context, prior, want Role, rows api.Rows) (Role, error) {
	record, err := s.put(ctx, want, rows)
	if err == nil {
		return s.settle(ctx, want, rows, record)
	}
	replyLost := api.IsKind(err, api.Unreadable, api.Disconnected, api.TimedOut)
	if !replyLost && !api.IsKind(err, api.Refused, api.Busy) {
		return Role{}, err
	}
	record, readErr := s.record(ctx, want.ID)
	if errors.Is(readErr, ErrGone) {
		return Role{}, readErr
	}
	if readErr != nil {
		return Role{}, err
	}
	// A lost reply may hide a success. A read can show that, but not of blank rows, which padding imitates.
	if replyLost && maps.Equal(prior.Grants.blanks(), want.Grants.blanks()) {
		if held, readErr := s.interpret(ctx, record, want); readErr == nil && differences(want, held) == nil {
			return held, nil
		}
	}
	held, _ := s.interpret(ctx, record, prior)
	return held, err
}

// put returns the reply's record only if that can prove the write. An empty
// array cannot: some servers show one in place of rows that they keep.
func (s *Server) put(ctx context.Context, want Role, rows api.Rows) (api.Role, error) {
	record, err := s.client.UpdateRole(ctx, want.ID, writeOf(want, rows))
	if record.ID != want.ID || len(record.Rows) == 0 {
		return api.Role{}, err
	}
	return record, err
}

// settle verifies a write, and revokes the rows that the server kept unasked.
func (s *Server) settle(ctx context.Context, want Role, rows api.Rows, reply api.Role) (Role, error) {
	record, held, err := s.observe(ctx, want, reply)
	if err != nil {
		return Role{}, err
	}
	revocations := revocationsOf(record, held, want)
	if len(revocations) == 0 {
		return held, differences(want, held)
	}
	if reply, err = s.put(ctx, want, slices.Concat(rows, revocations)); err != nil {
		return held, errors.Join(differences(want, held), err)
	}
	_, now, err := s.observe(ctx, want, reply)
	if err != nil {
		return held, err
	}
	return now, differences(want, now)
}

// observe learns what a write left: from its reply or, where that lacks the rows, by a read.
func (s *Server) observe(ctx context.Context, want Role, record api.Role) (api.Role, Role, error) {
	var held Role
	var err error
	if record.Rows == nil || len(record.Rows) == 0 && len(want.Grants) > 0 {
		record, err = s.record(ctx, want.ID)
	}
	if err == nil {
		held, err = s.interpret(ctx, record, want)
	}
	if err != nil && !errors.Is(err, ErrGone) {
		err = newProblem("Write not verified", "The server accepted the write to role %d, but what it now holds could not be read. "+
			"The next plan will show it.\n\n%s", want.ID, err)
	}
	return record, held, err
}

// revocationsOf gives a blank row for everything that is held but not wanted.
func revocationsOf(record api.Role, held, want Role) api.Rows {
	var rows api.Rows
	for _, row := range record.Rows {
		_, isHeld := held.Grants[keyOf(row)]
		if _, isWanted := want.Grants[keyOf(row)]; isHeld && !isWanted {
			row.Granted = api.Flags{}
			rows = append(rows, row)
		}
	}
	return rows
}
