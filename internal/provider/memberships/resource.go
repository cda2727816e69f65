// Package memberships has the resource unifiedassurance_memberships, which sets the primary groups of
// many users. It imports package base, and reaches the server through base.Client.
package memberships

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

var (
	_ resource.ResourceWithConfigure      = (*membershipsResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*membershipsResource)(nil)
	_ resource.ResourceWithValidateConfig = (*membershipsResource)(nil)
)

type membershipsResource struct{ base.Resource }

// NewResource returns the resource unifiedassurance_memberships.
func NewResource() resource.Resource {
	return &membershipsResource{}
}

func (r *membershipsResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var plan model
	diags.Append(req.Plan.Get(ctx, &plan)...)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	result := r.apply(ctx, diags, model{}, plan)
	if !diags.HasError() {
		diags.Append(resp.State.Set(ctx, plan)...)
		return
	}

	// Saving state would taint the resource, and the next apply would then send everyone through the fallback group.
	var whoMoved string
	if len(result.moved) > 0 {
		whoMoved += fmt.Sprintf("These users were moved: %s.\n\n", access.ListQuoted(result.moved))
	}
	if len(result.mayHaveMoved) > 0 {
		whoMoved += fmt.Sprintf("These users may have been moved: %s.\n\n", access.ListQuoted(result.mayHaveMoved))
	}
	if whoMoved != "" {
		diags.AddError("Users were moved, but the resource is not in state", whoMoved+
			"Apply again to finish. That sends nothing for users who are in place. If you drop the resource instead, move these users in the web interface.")
	}
}

// Read gives each listed user the group that they are in now, and adds everyone else who is in an exclusive group.
func (r *membershipsResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	if diags.HasError() || !r.CanRefresh(diags) {
		return
	}
	server := r.readServer(ctx, diags)
	if diags.HasError() {
		return
	}
	base.AddWarning(diags, server.users.Warning)

	prior := server.resolveState(diags, state)
	if diags.HasError() {
		return
	}
	listed := slices.DeleteFunc(prior.entries, func(entry moves.Entry) bool { return entry.IsUnlisted })
	current := make(entries, len(listed))
	for _, entry := range listed {
		current[prior.keys[entry.User.ID]] = server.groupName(entry.User.Group)
	}

	var lost []string
	inState, wasUnlisted := state.entries(), state.unlisted()
	for _, key := range prior.withoutUser {
		if state.SkipMissing.ValueBool() && server.isMissing(key) && !wasUnlisted[key] {
			current[key] = inState[key]
		} else {
			lost = append(lost, key)
		}
	}
	r.warnOfLostEntries(diags, lost)

	var unlisted []string
	for _, user := range moves.Unlisted(server.users.All(), listed, server.groupsNamed(state.exclusiveNames()), r.Client.Groups.IsOwnAccount) {
		key := access.Normalize(user.Username)
		current[key] = server.groupName(user.Group)
		unlisted = append(unlisted, key)
	}

	state.Members = current.toMap()
	// State from an earlier release has null. Changing that for nothing would look like drift.
	if len(unlisted) > 0 || !state.Unlisted.IsNull() {
		state.Unlisted = usernameSet(unlisted)
	}
	diags.Append(resp.State.Set(ctx, state)...)
}

func (r *membershipsResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var state, plan model
	diags.Append(req.State.Get(ctx, &state)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	result := r.apply(ctx, diags, state, plan)
	if diags.HasError() {
		if result.members == nil {
			return
		}
		// No group becomes exclusive through a failed apply. If the user now reverts the change,
		// the next plan must not remove that group's other members.
		plan.Exclusive = state.Exclusive
		plan.Members = result.members.toMap()
		plan.Unlisted = usernameSet(result.unlisted)
	}
	diags.Append(resp.State.Set(ctx, plan)...)
}

func (r *membershipsResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	result := r.apply(ctx, diags, state, model{Fallback: state.Fallback})
	if diags.HasError() && result.members != nil {
		// The resource stays in state, with the users who may not have reached the fallback group.
		state.Members = result.members.toMap()
		state.Unlisted = usernameSet(result.unlisted)
		diags.Append(resp.State.Set(ctx, state)...)
	}
}
