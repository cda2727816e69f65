package memberships

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// maxUnknownUsersShown limits the errors that come with a suggestion, because each takes a pass over all users.
const maxUnknownUsersShown = 20

// ModifyPlan checks the plan against the server, and never changes a planned value.
// Terraform calls it again at apply time, when every value is known.
func (r *membershipsResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	if r.Client == nil {
		return
	}
	diags := &resp.Diagnostics
	var state, plan model
	if !req.State.Raw.IsNull() {
		diags.Append(req.State.Get(ctx, &state)...)
	}
	server := r.readServer(ctx, diags)
	if diags.HasError() {
		return
	}
	before := server.resolveState(diags, state.entries())

	if req.Plan.Raw.IsNull() {
		fallback, _ := r.Client.FindPlanned(ctx, access.GroupKind, state.Fallback.ValueString()) // The apply reports a missing group.
		r.warnOfRemovals(ctx, diags, removedEntries(before, nil), fallback)
		return
	}

	diags.Append(req.Plan.Get(ctx, &plan)...)
	refuseExclusiveFallback(diags, plan)
	after, missing := r.resolvePlan(ctx, diags, server, plan)
	r.claimUsers(ctx, req, resp, after)
	groupIDs := r.checkGroups(ctx, diags, state, plan)
	if diags.HasError() {
		return
	}

	if len(missing) > 0 {
		diags.AddAttributeWarning(membersPath, "Some users do not exist yet",
			fmt.Sprintf("The server has no user named %s. Because of skip_missing_users, Terraform skips each of them until the account exists. "+
				"The next plan after that moves the user.", access.ListQuoted(missing)))
	}
	r.warnOfPlacements(ctx, diags, server, before, after, groupIDs)
	if !plan.Members.IsUnknown() {
		r.warnOfRemovals(ctx, diags, removedEntries(before, after), groupIDs[plan.Fallback.ValueString()])
		r.warnOfUnlistedMembers(diags, server, before, after, plan.exclusiveNames(), groupIDs)
	}
}

// resolvePlan returns the planned entries whose user exists, and the usernames that are skipped because
// it does not. It adds an error for each key that means no user or several, or a user who has another key.
func (r *membershipsResource) resolvePlan(ctx context.Context, diags *diag.Diagnostics, server server, plan model) (resolved []entry, missing []string) {
	planned := plan.entries()
	keys := make(map[access.ID]string, len(planned))
	for _, key := range planned.usernames() {
		user, err := server.users.Lookup(key)
		otherKey, isRepeat := keys[user.ID]
		switch {
		case errors.Is(err, access.ErrGone):
			missing = append(missing, key)
		case err != nil:
			base.At(membersPath.AtMapKey(key)).AddError(diags, summaryUsersFailed, err)
		case isRepeat:
			diags.AddAttributeError(membersPath.AtMapKey(key), "Two entries for one user",
				fmt.Sprintf("%q and %q both mean the user %q. A user has only one primary group, so keep one of the two.", otherKey, key, user.Username))
		default:
			keys[user.ID] = key
			resolved = append(resolved, entry{key: key, user: user, group: planned[key]})
		}
	}

	if plan.SkipMissing.ValueBool() || plan.SkipMissing.IsUnknown() {
		return resolved, missing
	}
	r.addUnknownUsers(ctx, diags, missing)
	return resolved, nil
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

func (r *membershipsResource) claimUsers(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, planned []entry) {
	users := make([]access.User, len(planned))
	for i, e := range planned {
		users[i] = e.user
	}
	r.Client.ClaimUsers(ctx, req, resp, membersPath, users)
}

// checkGroups returns the group that each known name of the plan will mean, which is zero for a new group.
// It adds an error for a name that means no group or several.
func (r *membershipsResource) checkGroups(ctx context.Context, diags *diag.Diagnostics, state, plan model) map[string]access.ID {
	groupIDs := map[string]access.ID{}
	find := memoize(func(name string) (access.ID, error) { return r.Client.FindPlanned(ctx, access.GroupKind, name) })
	check := func(name string, attribute path.Path) {
		id, err := find(name)
		_, wasChecked := groupIDs[name]
		if !wasChecked {
			base.At(attribute).AddError(diags, summaryGroupsFailed, err)
			groupIDs[name] = id
		}
	}

	prior, planned := state.entries(), plan.entries()
	for _, username := range planned.usernames() {
		group := planned[username]
		if group.IsUnknown() {
			continue
		}
		// ignore_changes can keep the name of a group that this apply renames, or "" for no group.
		_, err := find(group.ValueString())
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
	return groupIDs
}
