package memberships

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// maxUnknownUsersShown limits the errors that come with a suggestion, because each takes a pass over all users.
const maxUnknownUsersShown = 20

// ModifyPlan empties unlisted_usernames, and checks the plan against the server.
// Terraform calls it again at apply time, when every value is known.
func (r *membershipsResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var state model
	if !req.State.Raw.IsNull() {
		diags.Append(req.State.Get(ctx, &state)...)
	}
	if req.Plan.Raw.IsNull() {
		r.checkDestroy(ctx, diags, state)
		return
	}

	var plan model
	diags.Append(req.Plan.Get(ctx, &plan)...)
	// Setting an attribute copies the whole plan, which is slow with many members.
	if unlisted := planUnlisted(req, state); !unlisted.Equal(plan.Unlisted) {
		diags.Append(resp.Plan.SetAttribute(ctx, unlistedPath, unlisted)...)
	}
	if r.Client != nil && !diags.HasError() {
		r.checkPlan(ctx, req, resp, state, plan)
	}
}

// planUnlisted returns the empty set. The exception is state from an earlier release, where the attribute
// is null. That alone must not cause an update.
func planUnlisted(req resource.ModifyPlanRequest, state model) types.Set {
	switch {
	case req.State.Raw.IsNull() || !state.Unlisted.IsNull():
		return usernameSet(nil)
	case req.Plan.Raw.Equal(req.State.Raw):
		return state.Unlisted
	case req.Config.Raw.IsFullyKnown():
		return usernameSet(nil)
	default:
		// When Terraform plans again at apply time, nothing may turn out to change. Only unknown allows for both.
		return types.SetUnknown(types.StringType)
	}
}

func (r *membershipsResource) checkDestroy(ctx context.Context, diags *diag.Diagnostics, state model) {
	if r.Client == nil {
		return
	}
	server := r.readServer(ctx, diags)
	if diags.HasError() {
		return
	}
	prior := server.resolveState(diags, state)
	r.warnOfLostEntries(diags, prior.withoutUser)
	// The apply reports a missing fallback group.
	r.warnOfIntents(ctx, diags, server, intentsOf(prior, resolved{}, model{Fallback: state.Fallback}, r.plannedGroups(ctx)))
}

func (r *membershipsResource) checkPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, state, plan model) {
	diags := &resp.Diagnostics
	server := r.readServer(ctx, diags)
	if diags.HasError() {
		return
	}

	refuseExclusiveFallback(diags, plan)
	prior := server.resolveState(diags, state)
	planned := r.resolvePlan(ctx, diags, server, plan)
	r.claimUsers(ctx, req, resp, planned.entries)
	finder := r.plannedGroups(ctx)
	checkGroups(diags, state, plan, finder)
	if diags.HasError() {
		return
	}

	r.Client.WarnOfSharedGroups(ctx, diags, req, groupUses(plan, planned, finder))
	if len(planned.withoutUser) > 0 {
		diags.AddAttributeWarning(membersPath, "Some users do not exist yet",
			fmt.Sprintf("The server has no user named %s. Because of skip_missing_users, Terraform skips each of them until the account exists. "+
				"The next plan after that moves the user. If an account was renamed, it keeps its group, so list it under its new name.",
				access.ListQuoted(planned.withoutUser)))
	}
	if plan.Members.IsUnknown() {
		return
	}

	intents := intentsOf(prior, planned, plan, finder)
	if plan.hasUnknownExclusive() {
		// Nothing can be said yet about who is evicted.
		intents = slices.DeleteFunc(intents, func(intent moves.Intent) bool { return intent.Kind == moves.Evict })
	}
	r.warnOfIntents(ctx, diags, server, intents)
	r.warnOfLostEntries(diags, removedKeys(prior.withoutUser, plan))
	r.warnOfUnlistedMembers(diags, server, slices.Concat(prior.entries, planned.entries), exclusiveGroups(plan, finder))
}

// plannedGroups finds a group by the name that it will have after the apply. The ID of a new group is zero.
func (r *membershipsResource) plannedGroups(ctx context.Context) groupFinder {
	return newGroupFinder(func(name string) (access.ID, error) { return r.Client.FindPlanned(ctx, access.GroupKind, name) })
}

// resolvePlan finds the user of each planned entry. It adds an error for each key that means several
// users, or a user who has another key, or no user while skip_missing_users is off.
func (r *membershipsResource) resolvePlan(ctx context.Context, diags *diag.Diagnostics, server server, plan model) resolved {
	members := plan.entries()
	result := resolved{keys: make(map[access.ID]string, len(members))}
	for _, key := range members.usernames() {
		user, err := server.users.Lookup(key)
		otherKey, isRepeat := result.keys[user.ID]
		switch {
		case errors.Is(err, access.ErrGone):
			result.withoutUser = append(result.withoutUser, key)
		case err != nil:
			base.At(membersPath.AtMapKey(key)).AddError(diags, summaryUsersFailed, err)
		case isRepeat:
			diags.AddAttributeError(membersPath.AtMapKey(key), "Two entries for one user",
				fmt.Sprintf("%q and %q both mean the user %q. A user has only one primary group, so keep one of the two.", otherKey, key, user.Username))
		default:
			result.add(key, moves.Entry{User: user, Group: access.Ref{Name: members[key].ValueString()}, HasUnknownGroup: members[key].IsUnknown()})
		}
	}

	if !plan.SkipMissing.ValueBool() && !plan.SkipMissing.IsUnknown() {
		r.addUnknownUsers(ctx, diags, result.withoutUser)
	}
	return result
}

func (r *membershipsResource) addUnknownUsers(ctx context.Context, diags *diag.Diagnostics, usernames []string) {
	for i, username := range usernames {
		if i == maxUnknownUsersShown {
			diags.AddAttributeError(membersPath, "More users not found", fmt.Sprintf("The server also has no user named %s.", access.JoinQuoted(usernames[i:])))
			return
		}
		_, err := r.Client.Groups.FindUser(ctx, username)
		for _, problem := range collection.Problems(summaryUsersFailed, err) {
			diags.AddAttributeError(membersPath.AtMapKey(username), problem.Summary,
				problem.Detail+"\n\nTo list people before their accounts exist, set skip_missing_users = true.")
		}
	}
}

func (r *membershipsResource) claimUsers(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, planned []moves.Entry) {
	users := make([]access.User, len(planned))
	for i, entry := range planned {
		users[i] = entry.User
	}
	r.Client.ClaimUsers(ctx, req, resp, membersPath, users)
}

// checkGroups adds an error for each known name of the plan that means no group or several.
func checkGroups(diags *diag.Diagnostics, state, plan model, finder groupFinder) {
	wasChecked := map[string]bool{}
	check := func(name string, attribute path.Path) {
		if !wasChecked[name] {
			wasChecked[name] = true
			_, err := finder.find(name)
			base.At(attribute).AddError(diags, summaryGroupsFailed, err)
		}
	}

	prior, planned := state.entries(), plan.entries()
	for _, username := range planned.usernames() {
		group := planned[username]
		if group.IsUnknown() {
			continue
		}
		// ignore_changes can keep the name of a group that this apply renames, or "" for no group.
		_, err := finder.find(group.ValueString())
		if !errors.Is(err, access.ErrNameNotFound) || !group.Equal(prior[username]) {
			check(group.ValueString(), membersPath.AtMapKey(username))
		}
	}
	for _, name := range plan.exclusiveNames() {
		check(name, exclusivePath)
	}
	if !plan.Fallback.IsUnknown() {
		check(plan.Fallback.ValueString(), fallbackPath)
	}
}
