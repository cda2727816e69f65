package memberships

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// applyResult is what an apply has done. It matters only if the apply fails.
type applyResult struct {
	// members is what belongs in state. It is nil if the apply stopped before it moved anyone.
	members entries
	// moved and mayHaveMoved have usernames.
	moved, mayHaveMoved []string
}

// step is the move that one entry asks for.
type step struct {
	groups.Move
	key string
	// isNew means that the prior state has no entry for the user.
	isNew bool
}

// apply carries out the difference between the prior and the planned entries.
func (r *membershipsResource) apply(ctx context.Context, diags *diag.Diagnostics, prior entries, plan model) applyResult {
	server := r.readServer(ctx, diags)
	if diags.HasError() {
		return applyResult{}
	}

	// Users are compared, not keys, so that another spelling of a username sends nothing.
	before := server.resolveState(diags, prior)
	after, _ := r.resolvePlan(ctx, diags, server, plan)
	steps := r.placements(ctx, diags, before, after)
	steps = append(steps, r.removals(ctx, diags, removedEntries(before, after), plan.Fallback.ValueString())...)
	if diags.HasError() {
		return applyResult{}
	}

	moves := make([]groups.Move, len(steps))
	for i, s := range steps {
		moves[i] = s.Move
	}
	results := r.Client.Groups.Move(ctx, moves)

	applied := applyResult{members: plan.entries()}
	for i, result := range results {
		applied.record(server, steps[i], result)
	}
	addMoveErrors(diags, steps, results)
	return applied
}

// placements returns a step for each planned entry.
func (r *membershipsResource) placements(ctx context.Context, diags *diag.Diagnostics, before map[access.ID]entry, after []entry) []step {
	findGroup := memoize(func(name string) (access.ID, error) { return r.Client.Groups.Names().FindCached(ctx, name) })

	var steps []step
	for _, planned := range after {
		prior, isInState := before[planned.user.ID]
		name := planned.group.ValueString()
		group, err := findGroup(name)
		move := groups.Move{Kind: groups.Place, User: planned.user, To: access.Ref{ID: group, Name: name}}

		if isInState && prior.group.Equal(planned.group) {
			// The plan showed no change, so the user stays wherever they are, even if the group is gone.
			move.Kind = groups.Keep
			move.User.Group = group
		} else if base.At(membersPath).AddError(diags, summaryGroupsFailed, err) {
			continue
		}
		steps = append(steps, step{Move: move, key: planned.key, isNew: !isInState})
	}
	return steps
}

// removedEntries returns the prior entries of the users that the plan does not list, sorted by ID.
func removedEntries(before map[access.ID]entry, after []entry) []entry {
	remaining := maps.Clone(before)
	for _, planned := range after {
		delete(remaining, planned.user.ID)
	}
	var removed []entry
	for _, id := range slices.Sorted(maps.Keys(remaining)) {
		removed = append(removed, remaining[id])
	}
	return removed
}

// removals returns a step for each removed entry, except that of the provider's own account.
func (r *membershipsResource) removals(ctx context.Context, diags *diag.Diagnostics, removed []entry, fallbackName string) []step {
	removed = r.withoutOwnAccount(diags, removed)
	if len(removed) == 0 {
		return nil
	}
	fallback, err := r.Client.Groups.Names().FindCached(ctx, fallbackName)
	base.At(fallbackPath).AddError(diags, summaryGroupsFailed, err)

	var steps []step
	for _, prior := range removed {
		user := prior.user
		if user.Group == fallback && prior.group.ValueString() != fallbackName {
			// The list contradicts the prior state, and may lag. Nothing will watch this user afterwards,
			// so the fallback group's own record must show them.
			user.Group = 0
		}
		steps = append(steps, step{Move: groups.Move{Kind: groups.Release, User: user, To: access.Ref{ID: fallback, Name: fallbackName}}, key: prior.key})
	}
	return steps
}

// withoutOwnAccount leaves the provider's own account out of the removed entries, and warns if it was among them.
func (r *membershipsResource) withoutOwnAccount(diags *diag.Diagnostics, removed []entry) []entry {
	return slices.DeleteFunc(removed, func(e entry) bool {
		isOwn := r.Client.Groups.IsOwnAccount(e.user.Username)
		if isOwn {
			diags.AddWarning("The provider's own account is not moved",
				fmt.Sprintf("The entry for %q is removed, but that is the provider's own account, so it stays in its group. "+
					"The fallback group could lock the provider out. If the account should be elsewhere, list it with that group.", e.user.Username))
		}
		return isOwn
	})
}

// record corrects the planned entries by the result of one step.
func (a *applyResult) record(server server, s step, result groups.MoveResult) {
	switch {
	case result.IsUnknown:
		// Null differs from every configuration, so the next plan deals with the user even without a refresh.
		a.members[s.key] = types.StringNull()
		a.mayHaveMoved = append(a.mayHaveMoved, s.User.Username)
	case result.Group == s.To.ID:
		if s.User.Group != s.To.ID {
			a.moved = append(a.moved, s.User.Username)
		}
	case result.Err == nil:
		// Another resource has placed the user whose entry is removed.
	case s.isNew:
		// Keeping the entry would send the user to the fallback group if the change were reverted.
		delete(a.members, s.key)
	default:
		a.members[s.key] = server.groupName(result.Group)
	}
}

// addMoveErrors reports each distinct error once, with the users that it affects.
func addMoveErrors(diags *diag.Diagnostics, steps []step, results []groups.MoveResult) {
	type failure struct{ group, text string }
	var failures []failure
	usernames := map[failure][]string{}
	causes := map[failure]error{}
	for i, result := range results {
		if result.Err == nil {
			continue
		}
		f := failure{group: steps[i].To.Name, text: result.Err.Error()}
		if usernames[f] == nil {
			failures = append(failures, f)
			causes[f] = result.Err
		}
		usernames[f] = append(usernames[f], steps[i].User.Username)
	}

	for _, f := range failures {
		summary := fmt.Sprintf("Could not move users to %q", f.group)
		for _, problem := range collection.Problems(summary, causes[f]) {
			diags.AddError(problem.Summary, fmt.Sprintf("%s\n\nThe write was to move %s to %q.", problem.Detail, access.JoinQuoted(usernames[f]), f.group))
		}
	}
}

// memoize looks each name up only once, since many entries share a group.
func memoize(find func(string) (access.ID, error)) func(string) (access.ID, error) {
	ids, errs := map[string]access.ID{}, map[string]error{}
	return func(name string) (access.ID, error) {
		_, isKnown := ids[name]
		if !isKnown {
			ids[name], errs[name] = find(name)
		}
		return ids[name], errs[name]
	}
}
