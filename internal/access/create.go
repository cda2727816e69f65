package access

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/api"
)

// interruptGrace is how long a create goes on looking for its role after Ctrl-C.
const interruptGrace = 2 * time.Second

var speaksOfDuplicate = regexp.MustCompile(`(?i)duplicate|already|unique`)

// CreateRole makes a role and verifies it. If the result has an ID the role
// exists, even beside an error.
func (s *Server) CreateRole(ctx context.Context, want Role) (Role, error) {
	if err := want.Validate(); err != nil {
		return Role{}, err
	}
	rows, err := s.checkedRows(ctx, nil, want.Grants)
	if err != nil {
		return Role{}, err
	}
	release, err := s.claimName(ctx, want.Name, 0)
	if err != nil {
		return Role{}, err
	}
	defer release()
	before, err := s.roles.get(ctx)
	if err != nil {
		return Role{}, err
	}

	c := creation{Server: s, want: want, before: before}
	record, err := c.send(ctx, writeOf(want, rows))
	if err != nil {
		return Role{}, err
	}
	want.ID = record.ID
	held, err := s.settle(ctx, want, rows, record)
	if held.ID == 0 {
		held = Role{ID: want.ID, Name: want.Name, Description: want.Description}
	}
	if err == nil && c.resent {
		err = c.checkNoTwin(ctx, held.ID)
	}
	return held, err
}

// creation is one create, which unlike any other request cannot simply be repeated.
type creation struct {
	*Server
	want   Role
	before roleList
	resent bool
}

// send returns a record that has at least the new role's ID.
func (c *creation) send(ctx context.Context, write api.RoleWrite) (api.Role, error) {
	for retry := 0; ; retry++ {
		record, err := c.client.CreateRole(ctx, write)
		if err == nil && record.ID != 0 {
			return record, nil
		}
		if err == nil {
			return c.identify(ctx)
		}
		failure, isRequest := errors.AsType[*api.Error](err)
		if !isRequest || isRejection(failure) {
			return api.Role{}, err
		}
		again := retry < c.client.MaxRetries() && (failure.Transient() || failure.Kind == api.Unreadable && failure.Status/100 == 2)
		if again {
			// Before the lookup, so that a server that is still at work can finish.
			c.client.Pause(ctx, retry, failure)
		}
		if !failure.Unsent {
			if record, lookupErr := c.recover(ctx, failure); lookupErr != nil || record.ID != 0 {
				return record, lookupErr
			}
			c.resent = true
		}
		if !again {
			return api.Role{}, err
		}
	}
}

// isRejection reports whether the server has said that it wrote nothing. Under a
// 5xx it may instead have broken down after writing, unless it names a reason.
func isRejection(failure *api.Error) bool {
	if failure.Kind != api.Refused {
		return api.IsKind(failure, api.Unauthorized, api.Forbidden, api.Redirected, api.CertificateRejected)
	}
	return failure.Status < http.StatusInternalServerError || speaksOfDuplicate.MatchString(failure.Error()) ||
		slices.ContainsFunc(failure.Details, func(d api.Detail) bool { return d.Field != "" })
}

// identify finds a role that the server confirmed without saying its ID.
func (c *creation) identify(ctx context.Context) (api.Role, error) {
	ctx, cancel := withGrace(ctx)
	defer cancel()
	named, err := c.lookUp(ctx)
	if err == nil && len(named) == 1 {
		return api.Role{ID: named[0].ID}, nil // a listed record's rows are no proof
	}
	var record api.Role
	if err == nil {
		record, err = c.adopt(ctx, named)
	}
	if err != nil {
		return api.Role{}, c.mayExist(named, "The server confirmed the create without the role's ID.", err)
	}
	return record, nil
}

// recover finds out what became of a create without a usable reply. No record
// and no error mean that the server did not act.
func (c *creation) recover(ctx context.Context, failure *api.Error) (api.Role, error) {
	ctx, cancel := withGrace(ctx)
	defer cancel()
	named, err := c.lookUp(ctx)
	var record api.Role
	switch {
	case err != nil:
	case len(named) > 0:
		record, err = c.adopt(ctx, named)
	case failure.Kind == api.TimedOut || failure.Kind == api.Interrupted:
		err = errors.New("it is not listed yet, but the server may still be at work on it")
	}
	if err != nil {
		return api.Role{}, c.mayExist(named, failure.Error(), err)
	}
	return record, nil
}

// lookUp tries the filter first, as it is cheap. Only the whole list proves absence.
func (c *creation) lookUp(ctx context.Context) ([]api.Role, error) {
	filtered, _ := c.client.RolesLike(ctx, c.want.Name)
	if named := newRoleList(filtered).named(c.want.Name, 0); len(named) > 0 {
		return named, nil
	}
	list, err := c.roles.fresh(ctx)
	return list.named(c.want.Name, 0), err
}

// adopt picks the one role that was not there before and holds what was sent.
func (c *creation) adopt(ctx context.Context, named []api.Role) (api.Role, error) {
	records, err := c.withRows(ctx, slices.DeleteFunc(slices.Clone(named), func(r api.Role) bool { return c.before.has(r.ID) }))
	if err != nil {
		return api.Role{}, err
	}
	var ours []api.Role
	for _, record := range records {
		held, err := c.interpret(ctx, record, c.want)
		if err != nil {
			return api.Role{}, err
		}
		if differences(c.want, held) == nil {
			ours = append(ours, record)
		}
	}
	switch {
	case len(ours) == 1:
		return ours[0], nil
	case len(named) == 0:
		return api.Role{}, errors.New("the server lists no role of that name")
	}
	return api.Role{}, fmt.Errorf("the server lists that name under ID %s, which cannot be told from someone else's role", joinIDs(named))
}

func (c *creation) mayExist(named []api.Role, what string, why error) error {
	importID := c.want.Name
	if len(named) == 1 {
		importID = named[0].ID.String()
	}
	return newProblem("Role may exist", "%s\n\nLooking the role up did not settle it: %s\n\n"+
		"The role %q may exist, but it is not in state. If the server has it, import it; if not, apply again.\n\n%s",
		what, why, c.want.Name, importBlock(roleResource, importID))
}

// checkNoTwin catches a first create that the server carried out after all, later than the lookup.
func (c *creation) checkNoTwin(ctx context.Context, id RoleID) error {
	list, _ := c.roles.fresh(ctx) // the role itself is verified, so a failed list is no reason to taint it
	twins := list.named(c.want.Name, id)
	if len(twins) == 0 {
		return nil
	}
	return fieldProblem(api.FieldName, "Role created twice",
		"A create that seemed lost arrived late, so the server has %q under ID %s as well as ID %d, which is in state. Delete the other one on the server.",
		c.want.Name, joinIDs(twins), id)
}

// withGrace outlives an interruption briefly, so that Ctrl-C seldom orphans a new role.
func withGrace(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() { time.AfterFunc(interruptGrace, cancel) })
	return ctx, func() { stop(); cancel() }
}
