package memberships

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
)

// intentsOf returns what the change from the prior to the planned entries asks for. A group that
// cannot be found, or that the plan has yet to create, has the ID zero.
func intentsOf(prior, planned resolved, plan model, finder groupFinder) []moves.Intent {
	change := moves.Memberships{Prior: prior.entries, Exclusive: exclusiveGroups(plan, finder)}
	for _, entry := range planned.entries {
		if !entry.HasUnknownGroup {
			entry.Group.ID, _ = finder.find(entry.Group.Name) // The caller reports the error if the group is needed.
		}
		change.Planned = append(change.Planned, entry)
	}
	if !plan.Fallback.IsUnknown() {
		change.Fallback.Name = plan.Fallback.ValueString()
		change.Fallback.ID, _ = finder.find(change.Fallback.Name) // As above.
	}
	return change.Intents()
}

// exclusiveGroups returns the existing groups that a plan makes exclusive.
func exclusiveGroups(plan model, finder groupFinder) map[access.ID]bool {
	exclusive := map[access.ID]bool{}
	for _, name := range plan.exclusiveNames() {
		id, _ := finder.find(name) // ModifyPlan reports the error, also at apply time.
		if id != 0 {
			exclusive[id] = true
		}
	}
	return exclusive
}

// settle predicts what an intent does if no other resource moves the user first.
func (r *membershipsResource) settle(intent moves.Intent) moves.Decision {
	return moves.Settle(intent, r.Client.Groups.Position(intent.User))
}
