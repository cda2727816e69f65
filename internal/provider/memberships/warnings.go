package memberships

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// warnOfIntents adds the warnings about what a plan does to each user.
func (r *membershipsResource) warnOfIntents(ctx context.Context, diags *diag.Diagnostics, server server, intents []moves.Intent) {
	var stays []stay
	var leftBehind []string
	for _, intent := range intents {
		decision := r.settle(intent)
		if decision.Moves {
			r.Client.WarnOfMove(ctx, diags, intent.User, intent.To.ID)
			continue
		}
		stays = append(stays, stay{username: intent.User.Username, group: intent.User.Group, reason: decision.Reason})

		_, isGivenByPlan := r.Client.Shared.PlannedByName(access.GroupKind, intent.To.Name)
		if decision.Reason == moves.Unchanged && isGivenByPlan && access.SameText(server.groupNames[intent.User.Group], intent.To.Name) {
			leftBehind = append(leftBehind, intent.User.Username)
		}
	}

	r.warnOfStays(diags, server, stays)
	if len(leftBehind) > 0 {
		diags.AddAttributeWarning(membersPath, "A group's name passes to another group",
			fmt.Sprintf("The plan gives the name of the group of %s to another group. Their entries show no change, so this apply leaves them in the old group. "+
				"The next plan will move them.", access.JoinQuoted(leftBehind)))
	}
}

// stay is a user whom an intent leaves in a group.
type stay struct {
	username string
	group    access.ID
	reason   moves.Reason
}

// warnOfStays names the users whose entry is removed, and who still do not go to the fallback group.
func (r *membershipsResource) warnOfStays(diags *diag.Diagnostics, server server, stays []stay) {
	var spared []string
	for _, s := range stays {
		if s.reason == moves.NotExclusive {
			spared = append(spared, server.describeMember(s.username, s.group))
		}
		if s.reason == moves.OwnAccount {
			r.warnOnce(diags, access.Problemf("The provider's own account is not moved",
				"The entry for %q is removed, but that is the provider's own account, so it stays in its group. "+
					"The fallback group could lock the provider out. If the account should be elsewhere, list it with that group.", s.username))
		}
	}
	if len(spared) > 0 {
		r.warnOnce(diags, access.Problemf("Unlisted users stay where they are",
			"These users were never listed in members, and the plan does not make their group exclusive: %s.\n\n"+
				"Their entries go, but Terraform does not move them, so they keep their access. A group cannot be destroyed while they are in it. "+
				"To move one, list them with another group, or use the web interface.", strings.Join(spared, ", ")))
	}
}

// warnOfLostEntries names the keys that leave state because they no longer mean one user.
func (r *membershipsResource) warnOfLostEntries(diags *diag.Diagnostics, keys []string) {
	if len(keys) > 0 {
		r.warnOnce(diags, access.Problemf("Some usernames no longer mean one user",
			"The server has no user, or several, for these entries in state: %s. Terraform drops the entries, and moves nobody for them.\n\n"+
				"If an account was deleted, nothing is left to do. If it was renamed, it keeps its group and its access. "+
				"List it under its new name, or move it in the web interface.", access.ListQuoted(keys)))
	}
}

// removedKeys returns those of the keys that a plan does not have.
func removedKeys(keys []string, plan model) []string {
	planned := plan.Members.Elements()
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return planned[key] != nil })
}

// warnOnce is for a warning that both the plan and the apply of one run can find.
func (r *membershipsResource) warnOnce(diags *diag.Diagnostics, warning *access.Problem) {
	base.AddWarning(diags, r.Client.Shared.FirstTime(warning))
}

// warnOfUnlistedMembers names the users whom the plan cannot show, because the refresh did not know
// yet that their group is exclusive.
func (r *membershipsResource) warnOfUnlistedMembers(diags *diag.Diagnostics, server server, shown []moves.Entry, exclusive map[access.ID]bool) {
	var unlisted []string
	for _, user := range moves.Unlisted(server.users.All(), shown, exclusive, r.Client.Groups.IsOwnAccount) {
		unlisted = append(unlisted, server.describeMember(user.Username, user.Group))
	}
	if len(unlisted) > 0 {
		diags.AddAttributeWarning(exclusivePath, "Exclusive groups have unlisted members",
			fmt.Sprintf("These users are in an exclusive group, but not in members: %s.\n\n"+
				"This plan cannot show them, so its apply leaves them alone. The next plan will move them to the fallback group, unless you list them.",
				strings.Join(unlisted, ", ")))
	}
}

func (s server) describeMember(username string, group access.ID) string {
	return fmt.Sprintf("%q in %q", username, s.groupNames[group])
}

// groupUses returns the groups that the plan puts people in or makes exclusive.
func groupUses(plan model, planned resolved, finder groupFinder) map[access.Ref]base.GroupUse {
	groupNamed := func(name string) access.Ref {
		id, _ := finder.find(name) // checkGroups has reported the error.
		return access.Ref{ID: id, Name: name}
	}
	uses := map[access.Ref]base.GroupUse{}
	for _, entry := range planned.entries {
		if entry.Group.Name != "" {
			uses[groupNamed(entry.Group.Name)] = base.GroupUse{HasPeople: true}
		}
	}
	for _, name := range plan.exclusiveNames() {
		uses[groupNamed(name)] = base.GroupUse{IsExclusive: true}
	}
	return uses
}
