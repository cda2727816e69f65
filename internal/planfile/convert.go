package planfile

import (
	"cmp"
	"net/url"
	"slices"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// isOurs reports whether a type is one of this provider's resources.
func isOurs(mode tfjson.ResourceMode, resourceType string) bool {
	types := []string{access.RoleKind.Resource, access.GrantResource, access.GroupKind.Resource, access.MemberResource, access.MembershipsResource}
	return mode == tfjson.ManagedResourceMode && slices.Contains(types, resourceType)
}

// Plan converts the file for a review of the server at the given endpoint.
// It returns an error if the plan is for another server, or may be for several.
func (f *File) Plan(endpoint *url.URL) (simulate.Plan, error) {
	warnings, err := f.checkServer(endpoint)
	if err != nil {
		return simulate.Plan{}, err
	}

	stateResources := f.doc.PriorState.resources()
	c := converter{graph: newGraph(&f.doc, stateResources), hasPriorState: f.doc.PriorState != nil, refreshed: map[string]stateResource{}}
	for _, resource := range stateResources {
		c.refreshed[resource.Address+resource.DeposedKey] = resource
	}

	plan := simulate.Plan{IsPartial: f.isPartial(stateResources), Warnings: warnings}
	for _, deferred := range f.doc.Deferred {
		plan.Deferred = append(plan.Deferred, deferred.Change.Address)
	}
	for position, planned := range f.doc.Changes {
		c.add(&plan.Changes, planned, access.PlaceholderID(position))
	}
	for _, drift := range f.doc.Drift {
		converter{}.add(&plan.Drift, drift, 0)
	}
	return plan, nil
}

// converter turns the changes in a plan's JSON into those of package simulate.
// The zero value is for drift, which has no expressions and is not compared with the prior state.
type converter struct {
	graph         *graph
	hasPriorState bool
	// refreshed has the resources of the prior state, by their address and deposed key.
	refreshed map[string]stateResource
}

// add adds a change if it is one of this provider's. newID is for the record that it may create.
func (c converter) add(resources *simulate.Resources, planned *tfjson.ResourceChange, newID access.ID) {
	if !isOurs(planned.Mode, planned.Type) {
		return
	}
	state := c.refreshed[planned.Address+planned.DeposedKey].Values

	switch planned.Type {
	case access.RoleKind.Resource:
		change := convertChange(c, planned, attributes.role)
		completeRecord(change.Step, &change.Before.Record, &change.After.Record, string(state.Name), newID)
		resources.Roles = append(resources.Roles, change)

	case access.GrantResource:
		change := convertChange(c, planned, attributes.grant)
		c.completeReference(&change.After.Role, change.Step, planned, roleStem)
		resources.Grants = append(resources.Grants, change)

	case access.GroupKind.Resource:
		change := convertChange(c, planned, attributes.group)
		completeRecord(change.Step, &change.Before.Record, &change.After.Record, string(state.Name), newID)
		c.completeReference(&change.After.Role, change.Step, planned, roleStem)
		resources.Groups = append(resources.Groups, change)

	case access.MemberResource:
		change := convertChange(c, planned, attributes.member)
		if change.Action == simulate.Delete {
			change.Before.User.Name = cmp.Or(string(state.Username), change.Before.User.Name)
		}
		// State from an earlier release gets assigned_user_group_id only from a refresh.
		change.Before.AssignedGroup = cmp.Or(change.Before.AssignedGroup, parseID(string(state.AssignedGroup)))
		c.completeReference(&change.After.Group, change.Step, planned, groupStem)
		c.completeReference(&change.After.Fallback, change.Step, planned, fallbackStem)
		resources.Members = append(resources.Members, change)

	case access.MembershipsResource:
		change := convertChange(c, planned, attributes.memberships)
		c.completeMemberships(&change.After, change.Step, planned)
		resources.Memberships = append(resources.Memberships, change)
	}
}

func convertChange[Values any](c converter, planned *tfjson.ResourceChange, convert func(attributes) Values) simulate.Change[Values] {
	raw := planned.Change
	after := attributes{known: asObject(raw.After), unknown: asObject(raw.AfterUnknown), sensitive: raw.AfterSensitive}
	change := simulate.Change[Values]{Step: simulate.Step{
		Address: planned.Address,
		Action:  convertActions(raw.Actions),
		// Terraform does not refresh a resource that it only forgets.
		MayBeStale:        slices.Contains(raw.Actions, tfjson.ActionForget),
		UnknownAttributes: after.unknownNames(),
	}}
	if raw.Before != nil {
		change.Before = convert(attributes{known: asObject(raw.Before), sensitive: raw.BeforeSensitive})
	}
	if raw.After != nil {
		change.After = convert(after)
	}

	// Terraform 1.9.3 to 1.11 give a removed resource the values from before its refresh.
	if change.Action == simulate.Delete && c.hasPriorState {
		_, isInState := c.refreshed[planned.Address+planned.DeposedKey]
		change.MayBeStale = !isInState
	}
	return change
}

// completeRecord gives a role or a group its planned ID, and a removed one its refreshed name.
func completeRecord(step simulate.Step, before, after *simulate.Record, refreshedName string, newID access.ID) {
	switch {
	case step.Action == simulate.Delete:
		before.Name = cmp.Or(refreshedName, before.Name)
	case step.Action == simulate.Update:
		after.ID = before.ID
	case step.Writes():
		after.ID = newID
	}
}

// completeReference adds what the configuration shows about a planned reference.
func (c converter) completeReference(reference *simulate.Reference, step simulate.Step, planned *tfjson.ResourceChange, stem referenceStem) {
	if c.graph == nil || !step.Writes() {
		return
	}
	if reference.UnknownAttribute == stem.id() && stem != fallbackStem {
		reference.PossibleIDs, reference.PossibleNames = c.graph.trace(planned, stem)
	}
	reference.Prerequisites = c.graph.prerequisites(planned, stem.name(), stem.id())
}

func (c converter) completeMemberships(memberships *simulate.Memberships, step simulate.Step, planned *tfjson.ResourceChange) {
	if c.graph == nil || !step.Writes() {
		return
	}
	c.completeReference(&memberships.Fallback, step, planned, fallbackStem)

	// The provider looks all the names up in one call, so each of them waits for both attributes.
	prerequisites := c.graph.prerequisites(planned, membersAttribute, exclusiveAttribute)
	for username, group := range memberships.Members {
		group.Prerequisites = prerequisites
		memberships.Members[username] = group
	}
	for i := range memberships.Exclusive {
		memberships.Exclusive[i].Prerequisites = prerequisites
	}
}

func convertActions(actions tfjson.Actions) simulate.Action {
	switch {
	case actions.DestroyBeforeCreate():
		return simulate.DeleteThenCreate
	case actions.CreateBeforeDestroy():
		return simulate.CreateThenDelete
	case slices.Contains(actions, tfjson.ActionCreate):
		return simulate.Create
	case actions.Update():
		return simulate.Update
	case actions.Delete():
		return simulate.Delete
	default:
		return simulate.NoOp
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
