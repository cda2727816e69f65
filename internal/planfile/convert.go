package planfile

import (
	"cmp"
	"net/url"
	"slices"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/review"
)

// isOurs reports whether a type is one of this provider's resources.
func isOurs(mode tfjson.ResourceMode, resourceType string) bool {
	types := []string{access.RoleKind.Resource, access.GrantResource, access.GroupKind.Resource, access.MemberResource, access.MembershipsResource}
	return mode == tfjson.ManagedResourceMode && slices.Contains(types, resourceType)
}

// Plan converts the file for a review of the server at the given endpoint.
// It returns an error if the plan is for another server, or may be for several.
func (f *File) Plan(endpoint *url.URL) (review.Plan, error) {
	warnings, err := f.checkServer(endpoint)
	if err != nil {
		return review.Plan{}, err
	}

	stateResources := f.doc.PriorState.resources()
	refreshed := make(map[string]stateResource, len(stateResources))
	for _, resource := range stateResources {
		refreshed[resource.Address+resource.DeposedKey] = resource
	}
	graph := newGraph(&f.doc, stateResources)

	plan := review.Plan{IsPartial: f.isPartial(stateResources), Warnings: warnings}
	for _, deferred := range f.doc.Deferred {
		plan.Deferred = append(plan.Deferred, deferred.Change.Address)
	}
	for position, planned := range f.doc.Changes {
		if !isOurs(planned.Mode, planned.Type) {
			continue
		}
		change := convertChange(planned, newRecordID(position))
		if change.After.Target.UnknownAttribute != "" {
			change.After.Target = graph.trace(planned, change.After.Target)
		}
		if change.Action != review.NoOp && change.Action != review.Delete {
			addPrerequisites(&change.After, graph, planned)
		}

		state, isInState := refreshed[planned.Address+planned.DeposedKey]
		if change.Action == review.Delete && f.doc.PriorState != nil {
			// Terraform 1.9.3 to 1.11 give a removed resource the values from before its refresh.
			change.MayBeStale = !isInState
			change.Before.Name = cmp.Or(string(state.Values.Name), string(state.Values.Username), change.Before.Name)
		}

		// State from an earlier release gets assigned_user_group_id only from a refresh.
		change.Before.AssignedGroup = cmp.Or(change.Before.AssignedGroup, parseID(string(state.Values.AssignedGroup)))

		plan.Changes = append(plan.Changes, change)
	}
	return plan, nil
}

// addPrerequisites fills in the prerequisites of each of a resource's references.
func addPrerequisites(values *review.Values, g *graph, planned *tfjson.ResourceChange) {
	stem := targetStem(planned.Type)
	values.Target.Prerequisites = g.prerequisites(planned, stem.name(), stem.id())
	values.Fallback.Prerequisites = g.prerequisites(planned, fallbackStem.name(), fallbackStem.id())
	ofMembers := g.prerequisites(planned, "members")
	for username, group := range values.Members {
		group.Prerequisites = ofMembers
		values.Members[username] = group
	}
}

// newRecordID returns the stand-in ID for a record that the change at this position creates.
func newRecordID(position int) access.ID {
	return access.ID(-1 - position)
}

func convertChange(planned *tfjson.ResourceChange, newID access.ID) review.ResourceChange {
	c := planned.Change
	change := review.ResourceChange{
		Address: planned.Address,
		Type:    planned.Type,
		Action:  convertActions(c.Actions),
		Before:  convertValues(planned.Type, c.Before, nil, c.BeforeSensitive),
		After:   convertValues(planned.Type, c.After, c.AfterUnknown, c.AfterSensitive),
		// Terraform does not refresh a resource that it only forgets.
		MayBeStale: slices.Contains(c.Actions, tfjson.ActionForget),
	}

	isNewRecord := slices.Contains(c.Actions, tfjson.ActionCreate)
	switch {
	case planned.Type != access.RoleKind.Resource && planned.Type != access.GroupKind.Resource:
		// These have no record of their own.
	case isNewRecord:
		change.After.ID = newID
	case change.Action == review.Update:
		change.After.ID = change.Before.ID
	}
	return change
}

func convertActions(actions tfjson.Actions) review.Action {
	switch {
	case actions.DestroyBeforeCreate():
		return review.DeleteThenCreate
	case actions.CreateBeforeDestroy():
		return review.CreateThenDelete
	case slices.Contains(actions, tfjson.ActionCreate):
		return review.Create
	case actions.Update():
		return review.Update
	case actions.Delete():
		return review.Delete
	default:
		return review.NoOp
	}
}

// isPartial reports whether the plan is known to leave out part of the configuration. Terraform 1.8 and
// later say so. For other CLIs, the only sure sign is a resource that is in the state but has no change.
// A block without a change proves nothing, because count, for_each or enabled may give it no instance.
func (f *File) isPartial(stateResources []stateResource) bool {
	if f.doc.Complete != nil {
		return !*f.doc.Complete
	}
	hasChange := map[string]bool{}
	for _, change := range f.doc.Changes {
		hasChange[change.Address] = true
	}
	return slices.ContainsFunc(stateResources, func(resource stateResource) bool {
		return resource.Mode == tfjson.ManagedResourceMode && !hasChange[resource.Address]
	})
}
