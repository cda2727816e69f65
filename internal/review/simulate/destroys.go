package simulate

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// This file finds the destroys that the apply will refuse, because a record is still in use.

// deleteGroups removes the destroyed groups from the result, except those that the apply will refuse to destroy.
// It returns the destroys that succeed only if they come last. See mover.lateDepartures and Server.NonEmptyGroups.
func deleteGroups(r *Result, groups records, lateDepartures map[access.ID][]access.ID, nonEmpty map[access.ID]bool) (mustComeLast []Note) {
	remaining := map[access.ID][]access.User{}
	for _, user := range r.After.SortedUsers() {
		if groups.isDeleted(user.Group) && !r.IsUnsettled(user.ID) {
			remaining[user.Group] = append(remaining[user.Group], user)
		}
	}

	for _, id := range slices.Sorted(maps.Keys(groups.deleted)) {
		change := groups.deleted[id]
		r.Groups[id] = GroupEffect{DestroyedBy: change.Address}
		name := r.GroupName(id)
		destinations := lateDepartures[id]

		switch {
		case len(remaining[id]) > 0:
			r.addRefusal(change.Step, prose.Sentence("User group %s will still have members: %s. Move them to a group that stays.",
				name, prose.ListOf(remaining[id], prose.User)))
			continue
		case nonEmpty[id] && len(destinations) == 0:
			r.addRefusal(change.Step, prose.Sentence("User group %s may have members, and the plan moves none of them.", name))
			continue
		case len(destinations) == 0:
			// The group is empty before Terraform destroys it.
		case change.Action == DeleteThenCreate && slices.Contains(destinations, change.After.ID):
			r.addRefusal(change.Step, prose.Sentence("User group %s still has members when it is destroyed, because they can move to its replacement only afterwards. "+
				"Change the group in place instead.", name))
		case change.Action == DeleteThenCreate:
			r.addWarning(change.Step, prose.Sentence("The plan replaces user group %s and moves its members. The apply fails if Terraform tries the destroy first.", name))
		case change.Action == Delete:
			mustComeLast = append(mustComeLast, Note{Address: change.Address, Text: prose.Sentence("user group %s", name)})
		}
		delete(r.After.Groups, id)
	}
	dropSubgroupLinks(r)
	return mustComeLast
}

// dropSubgroupLinks takes the destroyed groups out of each user's subgroups.
func dropSubgroupLinks(r *Result) {
	isGone := func(id access.ID) bool { return r.Before.Groups[id].ID != 0 && r.After.Groups[id].ID == 0 }
	for id, user := range r.After.Users {
		if slices.ContainsFunc(user.Subgroups, isGone) {
			user.Subgroups = slices.DeleteFunc(slices.Clone(user.Subgroups), isGone)
			r.After.Users[id] = user
		}
	}
}

// deleteRoles removes the destroyed roles from the result, except those that a group will still hold.
// It returns the destroys that succeed only if they come last.
func deleteRoles(r *Result, roles, groups records) (mustComeLast []Note) {
	groupIDs := slices.Sorted(maps.Keys(r.After.Groups))
	for _, id := range slices.Sorted(maps.Keys(roles.deleted)) {
		change := roles.deleted[id]

		var stillHolding, waitingForReplacement, moving []access.ID
		isStillHeld := false
		for _, group := range groupIDs {
			roleAfter := r.After.Groups[group].RoleID
			isStillHeld = isStillHeld || roleAfter == id
			switch {
			case groups.isDeleted(group):
				// The destroy of that group is refused, which is reported already.
			case roleAfter == id:
				stillHolding = append(stillHolding, group)
			case r.Before.Groups[group].RoleID != id:
				// The group has nothing to do with this role.
			case change.Action == DeleteThenCreate && roleAfter == change.After.ID:
				waitingForReplacement = append(waitingForReplacement, group)
			default:
				moving = append(moving, group)
			}
		}

		name := r.RoleName(id)
		switch {
		case len(stillHolding) > 0:
			r.addRefusal(change.Step, prose.Sentence("Role %s is still held by %s after the apply. Give those groups another role.",
				name, prose.ListOf(stillHolding, r.GroupName)))
		case len(waitingForReplacement) > 0:
			r.addRefusal(change.Step, prose.Sentence("Role %s is still held by %s when it is destroyed, because its replacement is created only afterwards. "+
				"Change the role in place instead.", name, prose.ListOf(waitingForReplacement, r.GroupName)))
		case change.Action == Delete && len(moving) > 0:
			mustComeLast = append(mustComeLast, Note{Address: change.Address, Text: prose.Sentence("role %s", name)})
		case change.Action == DeleteThenCreate && len(moving) > 0:
			r.addWarning(change.Step, prose.Sentence("The plan replaces role %s and gives %s another role. The apply fails if Terraform tries the destroy first.",
				name, prose.ListOf(moving, r.GroupName)))
		}
		if !isStillHeld {
			delete(r.After.Roles, id)
		}
	}
	return mustComeLast
}

// warnOfDestroyOrder gives one warning for all the destroys that must come last. It cannot tell
// whether they will, because a plan's JSON never shows create_before_destroy.
func warnOfDestroyOrder(r *Result, destroys []Note) {
	if len(destroys) > 0 {
		names := prose.ListOf(destroys, func(destroy Note) prose.Text { return destroy.Text })
		r.addWarning(Step{Address: destroys[0].Address},
			prose.Sentence("Destroying %s needs create_before_destroy, which the team module sets, or two applies.", names))
	}
}
