// Package simulate applies a whole Terraform plan to a copy of a server. It is the first step of a review.
//
// It does not predict the order of the apply, because a plan's JSON does not hold enough for that.
// It knows no rule of a policy and no format of a report. Start reading at Run.
//
// The package does no I/O, and imports only access, moves and prose.
package simulate

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// Run simulates a plan. If isStrict is true, an unknown ID may be any record, whatever its expression refers to.
func Run(server Server, plan Plan, isStrict bool) *Result {
	before := server.withBlankGrantsFrom(plan)
	users := before.UserIndex()
	result := &Result{
		Before:           before,
		After:            before.Clone(),
		Roles:            map[access.ID]RoleEffect{},
		Groups:           map[access.ID]GroupEffect{},
		Users:            map[access.ID]UserEffect{},
		Warnings:         slices.Clone(plan.Warnings),
		FollowOnRefusals: map[string]bool{},
		IsPartial:        plan.IsPartial,
		Deferred:         plan.Deferred,
		Sensitive:        sensitiveValues(before, users, plan),
	}
	if matches := users.Matches(server.Account); server.Account != "" && len(matches) > 0 {
		result.Account = matches[0]
	}
	changes := plan.Changes

	// Step 1: make the changes. Each kind can refer to the results of those before it.
	applyRoles(result, changes.Roles)
	roles := newRecords(result, access.RoleKind, recordsOf(changes.Roles, recordOfRole), isStrict)
	applySingleGrants(result, changes.Grants, roles)
	applyGroups(result, changes.Groups, roles)
	groups := newRecords(result, access.GroupKind, recordsOf(changes.Groups, recordOfGroup), isStrict)
	mover := newMover(result, groups, users, server.Account)
	mover.apply(changes)

	// Step 2: find what stands in the way of the new names and the destroys.
	roles.checkNames()
	groups.checkNames()
	lateDestroys := deleteGroups(result, groups, mover.lateDepartures, server.NonEmptyGroups)
	warnOfInterimGains(result, changes.Groups)
	lateDestroys = append(lateDestroys, deleteRoles(result, roles, groups)...)
	warnOfDestroyOrder(result, lateDestroys)

	// Step 3: describe the rest of the plan.
	result.Renames = slices.Concat(groups.renames(), roles.renames())
	result.OutsideChanges = outsideChanges(result, users, plan)
	for _, step := range changes.steps() {
		if step.Writes() && len(step.UnknownAttributes) > 0 {
			result.addUnknown(step, prose.Sentence("Known only after apply: %s.", prose.ListOf(step.UnknownAttributes, prose.Words)))
		}
	}
	return result
}

func (r Resources) steps() []Step {
	return slices.Concat(stepsOf(r.Roles), stepsOf(r.Grants), stepsOf(r.Groups), stepsOf(r.Members), stepsOf(r.Memberships))
}

// GroupsNeedingProperties returns the groups whose properties a review compares and the snapshot lacks.
// Some servers take one request for each group's properties, so the caller reads only these.
func GroupsNeedingProperties(server Server, plan Plan) []access.ID {
	steps := slices.Concat(stepsOf(plan.Changes.Groups), stepsOf(plan.Changes.Members), stepsOf(plan.Changes.Memberships))
	if !slices.ContainsFunc(steps, func(step Step) bool { return step.Action != NoOp }) {
		return nil
	}

	result := Run(server, plan, false)
	var needed []access.ID
	for _, transition := range result.Transitions() {
		isWritten := result.Groups[transition.To].WrittenBy.Address != ""
		if transition.From == transition.To && !isWritten {
			continue
		}
		for _, id := range []access.ID{transition.From, transition.To} {
			group, exists := server.Groups[id]
			if exists && group.Properties == nil {
				needed = append(needed, id)
			}
		}
	}
	slices.Sort(needed)
	return slices.Compact(needed)
}
