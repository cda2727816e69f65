package memberships

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-unifiedassurance/internal/access"
)

// warnOfPlacements adds the warnings about the planned entries.
func (r *membershipsResource) warnOfPlacements(ctx context.Context, diags *diag.Diagnostics, server server, before map[access.ID]entry, after []entry, groupIDs map[string]access.ID) {
	var leftBehind []string
	for _, planned := range after {
		name := planned.group.ValueString()
		destination := groupIDs[name]
		if destination != 0 && destination == planned.user.Group {
			continue
		}

		prior, isInState := before[planned.user.ID]
		_, isGivenByPlan := r.Client.Shared.PlannedByName(access.GroupKind, name)
		switch {
		case !isInState || !prior.group.Equal(planned.group):
			r.Client.WarnOfMove(ctx, diags, planned.user, destination)
		case isGivenByPlan && access.SameText(server.groupNames[planned.user.Group], name):
			leftBehind = append(leftBehind, planned.user.Username)
		}
	}

	if len(leftBehind) > 0 {
		diags.AddAttributeWarning(membersPath, "A group's name passes to another group",
			fmt.Sprintf("The plan gives the name of the group of %s to another group. Their entries show no change, so this apply leaves them in the old group. "+
				"The next plan will move them.", access.JoinQuoted(leftBehind)))
	}
}

// warnOfRemovals adds the warnings about the entries that the plan removes.
func (r *membershipsResource) warnOfRemovals(ctx context.Context, diags *diag.Diagnostics, removed []entry, fallback access.ID) {
	for _, prior := range r.withoutOwnAccount(diags, removed) {
		if prior.user.Group != fallback {
			r.Client.WarnOfMove(ctx, diags, prior.user, fallback)
		}
	}
}

// warnOfUnlistedMembers names the users whom the plan cannot show, because the refresh did not know
// yet that their group is exclusive.
func (r *membershipsResource) warnOfUnlistedMembers(diags *diag.Diagnostics, server server, before map[access.ID]entry, after []entry, exclusiveNames []string, groupIDs map[string]access.ID) {
	isPlanned := make(map[access.ID]bool, len(after))
	for _, planned := range after {
		isPlanned[planned.user.ID] = true
	}
	isExclusive := map[access.ID]bool{}
	for _, name := range exclusiveNames {
		isExclusive[groupIDs[name]] = groupIDs[name] != 0
	}

	var unlisted []string
	for _, user := range server.users.All() {
		_, isInState := before[user.ID]
		if isExclusive[user.Group] && !isInState && !isPlanned[user.ID] && !r.Client.Groups.IsOwnAccount(user.Username) {
			unlisted = append(unlisted, fmt.Sprintf("%q in %q", user.Username, server.groupNames[user.Group]))
		}
	}
	if len(unlisted) > 0 {
		diags.AddAttributeWarning(exclusivePath, "Exclusive groups have unlisted members",
			fmt.Sprintf("These users are in an exclusive group, but not in members: %s.\n\n"+
				"This plan cannot show them, so its apply leaves them alone. The next plan will move them to the fallback group, unless you list them.",
				strings.Join(unlisted, ", ")))
	}
}
