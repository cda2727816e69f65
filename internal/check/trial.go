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
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/retry"
	"terraform-provider-unifiedassurance/internal/throwaway"
	"terraform-provider-unifiedassurance/internal/transport"
)

// writeGrace lets a request that is under way finish after Ctrl-C, so that its result is known.
const writeGrace = 3 * time.Second

// The throwaway role gets read on these permissions. Oracle documents both in full, and nobody holds the role.
const (
	preferences access.Key = "AAA/Preferences"
	authTypes   access.Key = "AAA/AuthTypes"
)

const description = "Made by the Terraform provider's check command, and safe to delete"

var readOnly = access.Grant{access.Read: true}

// trial creates, changes and deletes a throwaway role and group.
type trial struct {
	*run
	created *throwaway.Set
	role    access.Role
	// group has no name if the trial skips the steps for groups.
	group access.Group
	// refusals are the replies to writes that were meant to be refused.
	refusals []api.Reply
	// pendingCreates has the names of records whose create got no answer, and that the server may still create.
	pendingCreates []string
}

func (r *run) write(ctx context.Context) {
	t := &trial{run: r, created: throwaway.New("terraform-check")}
	t.role = access.Role{Name: t.created.Prefix + "-role", Description: description, Grants: access.Grants{preferences: readOnly, authTypes: readOnly}}
	t.group.Name = t.created.Prefix + "-group"
	r.paragraph("This will create, change and delete:")
	r.printIndented("  * ", fmt.Sprintf("the role %s, with read on %s and %s", t.role.Name, preferences, authTypes))
	r.printIndented("  * ", fmt.Sprintf("the role %s, with nothing, if the server accepts a name twice", t.duplicateName()))
	r.printIndented("  * ", fmt.Sprintf("the user group %s, with that role and no members, for a moment as %s and with one property", t.group.Name, t.otherGroupName()))
	r.print("")

	writing, cancel := retry.WithGrace(ctx, writeGrace)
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

func (t *trial) duplicateName() string  { return t.created.Prefix + "-ROLE" }
func (t *trial) otherGroupName() string { return t.created.Prefix + "-group-renamed" }

func (t *trial) tryDeleting(ctx context.Context) {
	obstacles := throwaway.TryDeleting(ctx, t.client)
	if api.ClassOf(t.site.groupsFailure) != api.Denied {
		// The provider refuses to delete a role while the list of groups is failing.
		obstacles.Roles = cmp.Or(obstacles.Roles, t.site.groupsFailure)
	}
	switch {
	case obstacles.Roles != nil:
		t.reportError(failed, "delete role", obstacles.Roles, "Nothing was created, as it could not have been removed.")
		return
	case t.site.groupsFailure != nil:
		t.warn("create group", "left out, as the server does not list its user groups")
	case obstacles.Groups != nil:
		t.warn("create group", "left out, as it could not have been removed: %s", obstacles.Groups)
	default:
		return
	}
	t.group.Name = ""
	if errors.Is(obstacles.Groups, groups.ErrNoDeleteRoute) {
		t.dialect.observed(dialects.GroupDeleteMissing)
	}
}

// create calls send, and records what the create may have left on the server, even if it failed.
func (t *trial) create(kind access.Kind, name string, send func() (access.ID, error)) (access.ID, error) {
	t.created.Expect(kind)
	sent := t.traffic.createsSent()
	id, err := send()
	t.created.Add(throwaway.Record{Kind: kind, ID: id, Name: name})
	_, isRequestError := errors.AsType[*api.Error](err)
	hasClearAnswer := isRequestError && !api.MayStillBeRunning(err)
	if id == 0 && t.traffic.createsSent() > sent && !hasClearAnswer {
		t.pendingCreates = append(t.pendingCreates, name)
	}
	return id, err
}

func (t *trial) createRole(ctx context.Context) {
	var err error
	t.role.ID, err = t.create(access.RoleKind, t.role.Name, func() (access.ID, error) {
		role, err := t.session.Roles.Create(ctx, t.role)
		return role.ID, err
	})
	t.reportStep("create role", failed, err, "ID "+t.role.ID.String())
}

func (t *trial) updateRole(ctx context.Context) {
	plan := t.role
	plan.Grants = access.Grants{preferences: readOnly}
	_, _, err := t.session.Roles.Update(ctx, t.role, plan)
	t.reportStep("update role", failed, err, "revoked "+string(authTypes))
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
	t.reportStep("create group", groupFailureMark(err), err, "ID "+t.group.ID.String())
	if err != nil {
		t.group.Name = ""
	}
}

// updateGroup renames the group. It first gives the group a preference, which the rename must not lose.
func (t *trial) updateGroup(ctx context.Context) {
	if t.group.Name == "" {
		return
	}
	t.setPreference(ctx)
	plan := t.group
	plan.Name = t.otherGroupName()
	held, _, err := t.session.Groups.Update(ctx, t.group, plan)
	t.created.Add(throwaway.Record{Kind: access.GroupKind, ID: held.ID, Name: held.Name})
	t.reportStep("update group", groupFailureMark(err), err, "renamed")
	if err != nil {
		t.group.Name = ""
	}
}

// groupFailureMark lets the check pass for an account that may not write groups, since it can still manage roles.
func groupFailureMark(err error) mark {
	if transport.HasCause(err, transport.Forbidden) {
		return warned
	}
	return failed
}

func (t *trial) reportStep(step string, failureMark mark, err error, done string) {
	if err != nil {
		t.reportError(failureMark, step, err)
	} else {
		t.pass(step, "%s", done)
	}
}

func (t *trial) removeAll(ctx context.Context) {
	steps := map[access.Kind]string{access.RoleKind: "delete role", access.GroupKind: "delete group"}
	removed, left := t.created.Remove(ctx, t.config)
	for _, record := range removed {
		t.pendingCreates = slices.DeleteFunc(t.pendingCreates, func(name string) bool { return name == record.Name })
		t.pass(steps[record.Kind], "%s", record.Name)
		if record.Kind == access.GroupKind {
			t.dialect.observed(dialects.GroupDeleteOffered)
		}
	}
	for _, leftover := range left {
		if errors.Is(leftover.Cause, groups.ErrNoDeleteRoute) {
			t.dialect.observed(dialects.GroupDeleteMissing)
		}
		t.reportError(failed, steps[leftover.Kind], summaryOnly(leftover.Cause), fmt.Sprintf("May be left behind: %s. Delete it in the web interface.", leftover.Record))
	}
	for _, name := range t.pendingCreates {
		t.fail("clean up", fmt.Errorf("%s is not listed, but the server may still create it; if it does, delete it in the web interface", name))
	}
}
