package access

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/api"
)

// Holding is what is known of one permission on one role.
type Holding struct {
	Status HoldingStatus
	Grant  Grant
}

// HoldingStatus says how a Holding is to be taken.
type HoldingStatus int

// The statuses. Untouched and Uncertain come only beside an error.
const (
	Untouched HoldingStatus = iota // nothing was written
	Uncertain                      // a write may have arrived, but could not be verified
	Absent                         // the role does not hold the permission
	Held                           // the role holds Grant
)

func holdingIn(role Role, key Key) Holding {
	grant, hasRow := role.Grants[key]
	if !hasRow {
		return Holding{Status: Absent}
	}
	return Holding{Status: Held, Grant: grant}
}

// ReadGrant returns what the role holds now. Known is nil for a grant that is being imported.
func (s *Server) ReadGrant(ctx context.Context, id GrantID, known *Grant) (Holding, error) {
	expected := Grants{}
	if known != nil {
		expected[id.Key] = *known
	}
	role, err := s.ReadRole(ctx, Role{ID: id.Role, Grants: expected})
	if err != nil && !errors.Is(err, ErrGone) {
		return Holding{}, err
	}
	// A row that has lost all its flags is a revoked grant.
	if role.Grants[id.Key].IsBlank() && !expected[id.Key].IsBlank() {
		return Holding{Status: Absent}, nil
	}
	return holdingIn(role, id.Key), nil
}

// AddGrant refuses a permission that the role holds already, so that destroying
// the grant never revokes what someone else gave.
func (s *Server) AddGrant(ctx context.Context, id GrantID, grant Grant) (Holding, error) {
	return s.setGrant(ctx, id, grant, true)
}

// ChangeGrant sets the flags of one permission.
func (s *Server) ChangeGrant(ctx context.Context, id GrantID, grant Grant) (Holding, error) {
	return s.setGrant(ctx, id, grant, false)
}

func (s *Server) setGrant(ctx context.Context, id GrantID, grant Grant, isNew bool) (Holding, error) {
	want := Grants{id.Key: grant}
	holding, err := s.editRole(ctx, id, want, func(_ api.Role, current Role) (api.Rows, error) {
		if _, isHeld := current.Grants[id.Key]; isHeld && isNew {
			return nil, keyProblem(id.Key, "Permission already granted",
				"Role %d (%q) already holds %q. Terraform did not grant that, and so must not revoke it on destroy. To take it over, import it:\n\n%s",
				id.Role, current.Name, id.Key, importBlock(GrantResource, id.String()))
		}
		return s.checkedRows(ctx, current.Grants, want)
	})
	if errors.Is(err, ErrGone) {
		return Holding{}, newProblem("Role not found", "The server has no role with ID %d. Check role_id, or plan again if the role has just been deleted.", id.Role)
	}
	return holding, err
}

var errNothingToRevoke = errors.New("the role does not hold the permission")

// RemoveGrant revokes one permission. It succeeds if the grant or the role is gone already.
func (s *Server) RemoveGrant(ctx context.Context, id GrantID) (Holding, error) {
	holding, err := s.editRole(ctx, id, nil, func(record api.Role, _ Role) (api.Rows, error) {
		// Any row calls for a write: on a server that pads, a blank one may be a grant.
		if !slices.ContainsFunc(record.Rows, func(row api.Row) bool { return keyOf(row) == id.Key }) {
			return nil, errNothingToRevoke
		}
		return nil, nil
	})
	if errors.Is(err, ErrGone) || errors.Is(err, errNothingToRevoke) {
		return Holding{Status: Absent}, nil
	}
	return holding, err
}

// editRole replaces one key's row with those that prepare gives for want. The API
// can only rewrite a whole role, so the rest is read afresh under the role's lock.
func (s *Server) editRole(ctx context.Context, id GrantID, want Grants, prepare func(api.Role, Role) (api.Rows, error)) (Holding, error) {
	unlock, err := s.roleLocks.lock(ctx, id.Role)
	if err != nil {
		return Holding{}, err
	}
	defer unlock()
	record, err := s.record(ctx, id.Role)
	if err != nil {
		return Holding{}, err
	}
	current, err := s.interpret(ctx, record, Role{})
	if err != nil {
		return Holding{}, err
	}
	edited, err := prepare(record, current)
	if err != nil {
		return Holding{}, err
	}
	others, err := s.ownRows(ctx, record)
	if err != nil {
		return Holding{}, err
	}
	others = slices.DeleteFunc(others, func(row api.Row) bool { return keyOf(row) == id.Key })

	next := Role{ID: id.Role, Name: current.Name, Description: current.Description, Grants: Grants{}}
	next.Grants.Add(want)
	for _, row := range others {
		next.Grants.Add(Grants{keyOf(row): Grant(row.Granted)})
	}
	if grant, isWanted := want[id.Key]; isWanted && grant.IsBlank() {
		s.blankGrants.Store(id, true)
	} else {
		s.blankGrants.Delete(id)
	}
	if want == nil {
		// The row counts as held until a write is known to have arrived, even if padding hides it.
		current.Grants.Add(Grants{id.Key: {}})
	}
	held, err := s.rewrite(ctx, current, next, slices.Concat(others, edited))
	failure, isRequest := errors.AsType[*api.Error](err)
	switch {
	case held.ID != 0:
		return holdingIn(held, id.Key), err
	case isRequest && isRejection(failure):
		return Holding{}, err
	}
	return Holding{Status: Uncertain}, err
}

// ownRows leaves out padding, which would turn into grants if it were sent back.
func (s *Server) ownRows(ctx context.Context, record api.Role) (api.Rows, error) {
	rows := slices.Clone(record.Rows)
	if !slices.ContainsFunc(rows, isBlank) {
		return rows, nil
	}
	padded, err := s.isPadded(ctx, record)
	if padded {
		rows = slices.DeleteFunc(rows, func(row api.Row) bool {
			_, isOurs := s.blankGrants.Load(GrantID{record.ID, keyOf(row)})
			return isBlank(row) && !isOurs
		})
	}
	return rows, err
}
