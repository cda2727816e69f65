package access

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/api"
)

// interruptGrace is how long a create goes on looking for its role after Ctrl-C.
const interruptGrace = 2 * time.Second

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

// investigate finds out what became of a create without a usable reply. No record
// and no error mean that the server did not act.
func (c *creation) investigate(ctx context.Context, failure *api.Error) (api.Role, error) {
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
		what, why, c.want.Name, importBlock(RoleResource, importID))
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
