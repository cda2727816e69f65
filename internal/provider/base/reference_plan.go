package base

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// PlannedReference is the plan for a reference.
type PlannedReference struct {
	// Reference has the values to put in the plan.
	Reference
	// Target is the existing record that the reference will mean, as far as the plan can tell.
	// It is often known even though the planned ID is not. It is zero for a new or an unknown record.
	Target access.ID
}

// Plan works out the planned values of a reference. The client may be nil.
//
// Validation has made sure that the configuration sets exactly one of the two attributes. But at plan
// time Terraform replaces an attribute in ignore_changes with its value in state, so config can have
// both or neither.
func (a ReferenceAttributes) Plan(ctx context.Context, diags *diag.Diagnostics, client *Client, config, state Reference) PlannedReference {
	switch {
	case config.ID.IsNull() && config.Name.IsNull():
		return PlannedReference{Reference: Reference{ID: state.ID, Name: config.Name}, Target: IDOrZero(state.ID)}
	case config.ID.IsNull():
		return a.planByName(ctx, diags, client, config.Name, state)
	}

	planned := PlannedReference{Reference: config, Target: IDOrZero(state.ID)}
	isSameID := config.ID.Equal(state.ID)
	if !isSameID {
		planned.Target = ParseIDArgument(diags, a.Kind, a.ID, config.ID)
	}

	hasBoth := config.UsesName() && !config.Name.IsUnknown() && planned.Target != 0
	if hasBoth && isSameID && state.UsesName() {
		// The user ignores changes to this reference, so the name stays too.
		planned.Name = state.Name
	} else if hasBoth && client != nil && a.findPlanned(ctx, diags, client, config.Name.ValueString(), state) != planned.Target {
		diags.AddAttributeError(path.Root(string(a.Name)), "ID and name refer to different "+a.Kind.Noun+"s",
			fmt.Sprintf("Because of ignore_changes, the plan has both %s and %s, and they do not agree. "+
				"List only the attribute that the configuration sets in ignore_changes.", a.ID, a.Name))
	}
	return planned
}

// planByName keeps the ID in state only if the name stays and still means the same record.
// Otherwise the ID is unknown, and the apply resolves the name.
func (a ReferenceAttributes) planByName(ctx context.Context, diags *diag.Diagnostics, client *Client, name types.String, state Reference) PlannedReference {
	stateID := IDOrZero(state.ID)
	if name.Equal(state.Name) && !a.givesNameToOther(client, name.ValueString(), stateID) {
		return PlannedReference{Reference: state, Target: stateID}
	}

	planned := PlannedReference{Reference: Reference{ID: types.StringUnknown(), Name: name}}
	if client != nil && !name.IsUnknown() {
		planned.Target = a.findPlanned(ctx, diags, client, name.ValueString(), state)
	}
	return planned
}

// givesNameToOther reports whether this plan gives the name to a record other than id, as it does
// when it replaces that record.
func (a ReferenceAttributes) givesNameToOther(client *Client, name string, id access.ID) bool {
	if client == nil {
		return false
	}
	owner, isPlanned := client.Shared.PlannedByName(a.Kind, name)
	return isPlanned && owner.ID != id
}

// findPlanned is FindPlanned for a reference. It adds any error to the diagnostics.
func (a ReferenceAttributes) findPlanned(ctx context.Context, diags *diag.Diagnostics, client *Client, name string, state Reference) access.ID {
	id, err := client.FindPlanned(ctx, a.Kind, name)
	problem, isProblem := errors.AsType[*access.Problem](err)
	if isProblem && errors.Is(err, access.ErrNameNotFound) {
		problem.Detail += fmt.Sprintf("\n\n  %s = %s.NAME.name", a.Name, a.Kind.Resource)
		if state.UsesName() {
			problem.Detail += fmt.Sprintf("\n\nUntil now this referred to %s %s, whose name is %s. If someone has renamed that %[1]s, put the new name in the configuration.",
				a.Kind.Noun, state.ID.ValueString(), state.Name)
		}
	}
	At(path.Root(string(a.Name))).AddError(diags, "Could not list the server's "+a.Kind.Noun+"s", err)
	return id
}

// FindPlanned returns the ID of the record that will have the name, or zero if the plan creates it.
// It returns an error if neither the server nor the plan has the name.
func (c *Client) FindPlanned(ctx context.Context, kind access.Kind, name string) (access.ID, error) {
	owner, isPlanned := c.Shared.PlannedByName(kind, name)
	if isPlanned {
		return owner.ID, nil
	}
	id, err := c.Names(kind).FindCached(ctx, name)
	if !errors.Is(err, access.ErrNameNotFound) {
		return id, err
	}

	candidates, _ := c.Names(kind).AllNames(ctx) // The list is cached, so this cannot fail.
	for _, planned := range c.Shared.Planned(kind) {
		candidates = append(candidates, planned.Name)
	}
	problem := kind.NameNotFound(name, candidates)
	problem.Detail += fmt.Sprintf("\n\nIf this configuration creates the %s, take the name from its resource, so that Terraform plans it first.", kind.Noun)
	return 0, problem
}

// RequireTarget adds an error if the configuration gives a new ID that the server does not have.
// Plan has already checked a name.
func (a ReferenceAttributes) RequireTarget(ctx context.Context, diags *diag.Diagnostics, client *Client, planned PlannedReference, state Reference) {
	isNewID := !planned.UsesName() && planned.Target != 0 && planned.Target != IDOrZero(state.ID)
	if isNewID {
		err := client.Names(a.Kind).Require(ctx, planned.Target)
		At(path.Root(string(a.ID))).AddError(diags, "Could not look up the "+a.Kind.Noun, err)
	}
}
