package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/throwaway"
	"terraform-provider-unifiedassurance/internal/transport"
)

// writeGrace lets a request that is under way finish after Ctrl-C, so that its result is known.
const writeGrace = 3 * time.Second

// Oracle documents these in full. Reading them is harmless, and nobody holds the role.
const (
	preferences access.Key = "AAA/Preferences"
	authTypes   access.Key = "AAA/AuthTypes"
)

const description = "Made by the Terraform provider's check command, and safe to delete"

var readOnly = access.Grant{access.Read: true}

// trial takes a throwaway role and group through their lives.
type trial struct {
	*run
	made *throwaway.Set
	role access.Role
	// group has no name if it is left out.
	group access.Group
	// refusals are the replies to writes that were meant to be refused.
	refusals []api.Reply
	// unsettled are the names of creates that the server may yet carry out.
	unsettled []string
}

func (r *run) write(ctx context.Context) {
	t := &trial{run: r, made: throwaway.New("terraform-check")}
	t.role = access.Role{Name: t.made.Prefix + "-role", Description: description, Grants: access.Grants{preferences: readOnly, authTypes: readOnly}}
	t.group.Name = t.made.Prefix + "-group"
	r.paragraph("This will create, change and delete:")
	r.hang("  * ", fmt.Sprintf("the role %s, with read on %s and %s", t.role.Name, preferences, authTypes))
	r.hang("  * ", fmt.Sprintf("the role %s, with nothing, if the server accepts a name twice", t.twinName()))
	r.hang("  * ", fmt.Sprintf("the user group %s, with that role and no members, for a moment as %s and with one property", t.group.Name, t.otherGroupName()))
	r.print("")

	writing, cancel := transport.WithGrace(ctx, writeGrace)
	defer cancel()
	defer t.removeAll(ctx)
	for _, step := range []func(context.Context){
		t.tryDeleting, t.createRole, t.updateRole, t.observePut, t.observeUnavailable, t.observeDuplicates, t.observeRefusal,
		t.createGroup, t.updateGroup, t.setProperty, t.observeGroupPut,
	} {
		if ctx.Err() == nil && !r.hasFailed() {
			step(writing)
		}
	}
}

func (t *trial) twinName() string       { return t.made.Prefix + "-ROLE" }
func (t *trial) otherGroupName() string { return t.made.Prefix + "-group-renamed" }

func (t *trial) tryDeleting(ctx context.Context) {
	obstacles := throwaway.TryDeleting(ctx, t.client)
	if api.MeaningOf(t.site.groupsFailure) != api.Denied {
		obstacles.Roles = cmp.Or(obstacles.Roles, t.site.groupsFailure) // a role is not deleted without that list
	}
	switch {
	case obstacles.Roles != nil:
		t.flag(failed, "delete role", obstacles.Roles, "Nothing was created, as it could not have been removed.")
		return
	case t.site.groupsFailure != nil:
		t.warn("create group", "left out, as the server does not list its user groups")
	case obstacles.Groups != nil:
		t.warn("create group", "left out, as it could not have been removed: %s", obstacles.Groups)
	default:
		return
	}
	if t.group.Name = ""; errors.Is(obstacles.Groups, throwaway.ErrNoRoute) {
		t.dialect.observed(sandbox.GroupDeleteMissing)
	}
}

// create notes what a create may have left, whatever its result.
func (t *trial) create(kind access.Kind, name string, send func() (access.ID, error)) (access.ID, error) {
	t.made.Expect(kind)
	sent := t.traffic.createsSent()
	id, err := send()
	t.made.Note(throwaway.Record{Kind: kind, ID: id, Name: name})
	_, isSettled := errors.AsType[*transport.Error](err)
	if id == 0 && t.traffic.createsSent() > sent && (!isSettled || transport.IsKind(err, transport.TimedOut, transport.Interrupted)) {
		t.unsettled = append(t.unsettled, name)
	}
	return id, err
}

func (t *trial) createRole(ctx context.Context) {
	var err error
	t.role.ID, err = t.create(access.RoleKind, t.role.Name, func() (access.ID, error) {
		role, err := t.session.Roles.Create(ctx, t.role)
		return role.ID, err
	})
	t.end("create role", failed, err, "ID "+t.role.ID.String())
}

func (t *trial) updateRole(ctx context.Context) {
	plan := t.role
	plan.Grants = access.Grants{preferences: readOnly}
	_, _, err := t.session.Roles.Update(ctx, t.role, plan)
	t.end("update role", failed, err, "revoked "+string(authTypes))
}

func (t *trial) createGroup(ctx context.Context) {
	if t.group.Name == "" {
		return
	}
	var err error
	t.group.RoleID = t.role.ID
	t.group.ID, err = t.create(access.GroupKind, t.group.Name, func() (access.ID, error) {
		group, err := t.session.Groups.Create(ctx, t.group)
		return group.ID, err
	})
	if t.end("create group", markOfGroup(err), err, "ID "+t.group.ID.String()); err != nil {
		t.group.Name = ""
	}
}

// updateGroup first gives the group something to lose.
func (t *trial) updateGroup(ctx context.Context) {
	if t.group.Name == "" {
		return
	}
	t.setPreference(ctx)
	plan := t.group
	plan.Name = t.otherGroupName()
	held, _, err := t.session.Groups.Update(ctx, t.group, plan)
	t.made.Note(throwaway.Record{Kind: access.GroupKind, ID: held.ID, Name: held.Name})
	if t.end("update group", markOfGroup(err), err, "renamed"); err != nil {
		t.group.Name = ""
	}
}

// markOfGroup lets an account that may not write groups pass, since roles work without them.
func markOfGroup(err error) mark {
	if transport.IsKind(err, transport.Forbidden) {
		return warned
	}
	return failed
}

func (t *trial) end(step string, trouble mark, err error, done string) {
	if err != nil {
		t.flag(trouble, step, err)
	} else {
		t.pass(step, "%s", done)
	}
}

func (t *trial) removeAll(ctx context.Context) {
	steps := map[access.Kind]string{access.RoleKind: "delete role", access.GroupKind: "delete group"}
	removed, left := t.made.Remove(ctx, t.config)
	for _, record := range removed {
		t.unsettled = slices.DeleteFunc(t.unsettled, func(name string) bool { return name == record.Name })
		if t.pass(steps[record.Kind], "%s", record.Name); record.Kind == access.GroupKind {
			t.dialect.observed(sandbox.GroupDeleteOffered)
		}
	}
	for _, leftover := range left {
		cause := leftover.Cause
		// Its detail may name the site's own groups.
		if problem, ok := errors.AsType[*access.Problem](cause); ok {
			if cause = errors.New(problem.Summary + "."); problem.Summary == groups.NoDeleteRoute {
				t.dialect.observed(sandbox.GroupDeleteMissing)
			}
		}
		t.flag(failed, steps[leftover.Kind], cause, fmt.Sprintf("May be left behind: %s. Delete it in the web interface.", leftover.Record))
	}
	for _, name := range t.unsettled {
		t.fail("clean up", fmt.Errorf("%s is not listed, but the server may still create it; if it does, delete it in the web interface", name))
	}
}
