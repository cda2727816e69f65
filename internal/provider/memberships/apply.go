package memberships

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// applyResult is what an apply has done. It matters only if the apply fails.
type applyResult struct {
	// members and unlisted belong in state. members is nil if the apply stopped before it moved anyone.
	members  entries
	unlisted []string
	// moved and mayHaveMoved have usernames.
	moved, mayHaveMoved []string
}

// apply carries out the difference between the prior and the planned entries.
func (r *membershipsResource) apply(ctx context.Context, diags *diag.Diagnostics, state, plan model) applyResult {
	server := r.readServer(ctx, diags)
	if diags.HasError() {
		return applyResult{}
	}

	// Step 1: find the users and the groups, and work out what each entry asks for.
	prior := server.resolveState(diags, state)
	planned := r.resolvePlan(ctx, diags, server, plan)
	finder := newGroupFinder(func(name string) (access.ID, error) { return r.Client.Groups.Names().FindCached(ctx, name) })
	intents := intentsOf(prior, planned, plan, finder)
	r.requireDestinations(diags, intents, finder)
	if diags.HasError() {
		return applyResult{}
	}

	// Step 2: move the users.
	results := r.Client.Groups.Move(ctx, intents)

	// Step 3: say who was not moved, and work out what belongs in state.
	addMoveErrors(diags, intents, results)
	r.warnOfLostEntries(diags, removedKeys(prior.withoutUser, plan))
	var stays []stay
	applied := applyResult{members: plan.entries()}
	wasUnlisted := state.unlisted()
	for i, result := range results {
		user := intents[i].User
		priorKey := prior.keys[user.ID]
		entry := changedEntry{key: cmp.Or(planned.keys[user.ID], priorKey), isNew: priorKey == "", wasUnlisted: wasUnlisted[priorKey]}
		applied.record(server, entry, intents[i], result)
		stays = append(stays, stay{username: user.Username, group: result.Group, reason: result.Decision.Reason})
	}
	r.warnOfStays(diags, server, stays)
	return applied
}

// requireDestinations adds an error for each group that someone must go to, and that cannot be found.
// A group that receives nobody may be gone, so that it cannot block a destroy.
func (r *membershipsResource) requireDestinations(diags *diag.Diagnostics, intents []moves.Intent, finder groupFinder) {
	for _, intent := range intents {
		if intent.To.ID != 0 || !r.settle(intent).Moves {
			continue
		}
		attribute := membersPath
		if intent.Kind.GivesUp() {
			attribute = fallbackPath
		}
		_, err := finder.find(intent.To.Name)
		base.At(attribute).AddError(diags, summaryGroupsFailed, err)
	}
}

// changedEntry is the entry of members that an intent comes from.
type changedEntry struct {
	key string
	// isNew means that the prior state has no entry for the user.
	isNew       bool
	wasUnlisted bool
}

// record corrects the planned entries by the result of one intent.
func (a *applyResult) record(server server, entry changedEntry, intent moves.Intent, result groups.MoveResult) {
	switch {
	case result.IsUnknown:
		// Null differs from every configuration, so the next plan deals with the user even without a refresh.
		a.members[entry.key] = types.StringNull()
		a.mayHaveMoved = append(a.mayHaveMoved, intent.User.Username)
		if intent.Kind == moves.Evict {
			a.unlisted = append(a.unlisted, entry.key)
		}
	case result.Decision.Moves && result.Group == intent.To.ID:
		a.moved = append(a.moved, intent.User.Username)
	case result.Err == nil:
		// The user stays, as the rules want.
	case entry.isNew:
		// Keeping the entry would send the user to the fallback group if the change were reverted.
		delete(a.members, entry.key)
	default:
		a.members[entry.key] = server.groupName(result.Group)
		if entry.wasUnlisted {
			a.unlisted = append(a.unlisted, entry.key)
		}
	}
}

// addMoveErrors reports each distinct error once, with the users that it affects.
func addMoveErrors(diags *diag.Diagnostics, intents []moves.Intent, results []groups.MoveResult) {
	type failure struct{ group, text string }
	var failures []failure
	usernames := map[failure][]string{}
	causes := map[failure]error{}
	for i, result := range results {
		if result.Err == nil {
			continue
		}
		f := failure{group: intents[i].To.Name, text: result.Err.Error()}
		if usernames[f] == nil {
			failures = append(failures, f)
			causes[f] = result.Err
		}
		usernames[f] = append(usernames[f], intents[i].User.Username)
	}

	for _, f := range failures {
		summary := fmt.Sprintf("Could not move users to %q", f.group)
		for _, problem := range collection.Problems(summary, causes[f]) {
			diags.AddError(problem.Summary, fmt.Sprintf("%s\n\nThe write was to move %s to %q.", problem.Detail, access.JoinQuoted(usernames[f]), f.group))
		}
	}
}
