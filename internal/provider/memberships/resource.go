// Package memberships has the resource unifiedassurance_memberships, which sets the primary groups of
// many users. It imports package base, and reaches the server through base.Client.
package memberships

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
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

	result := r.apply(ctx, diags, nil, plan)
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

// Read gives each user in state the group that they are in now, and adds everyone else who is in an exclusive group.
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

	prior := state.entries()
	listed := server.resolveState(diags, prior)
	current := make(entries, len(prior))
	for _, e := range listed {
		current[e.key] = server.groupName(e.user.Group)
	}
	for username, group := range prior {
		if state.SkipMissing.ValueBool() && server.isMissing(username) {
			current[username] = group
		}
	}

	isExclusive := map[string]bool{}
	for _, name := range state.exclusiveNames() {
		isExclusive[name] = true
	}
	for _, user := range server.users.All() {
		_, isListed := listed[user.ID]
		group := server.groupName(user.Group)
		if !isListed && isExclusive[group.ValueString()] && !r.Client.Groups.IsOwnAccount(user.Username) {
			current[user.Username] = group
		}
	}

	if !diags.HasError() {
		state.Members = current.toMap()
		diags.Append(resp.State.Set(ctx, state)...)
	}
}

func (r *membershipsResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var state, plan model
	diags.Append(req.State.Get(ctx, &state)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	result := r.apply(ctx, diags, state.entries(), plan)
	if diags.HasError() {
		if result.members == nil {
			return
		}
		// No group becomes exclusive through a failed apply. If the user now reverts the change,
		// the next plan must not remove that group's other members.
		plan.Exclusive = state.Exclusive
		plan.Members = result.members.toMap()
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

	result := r.apply(ctx, diags, state.entries(), model{Fallback: state.Fallback})
	if diags.HasError() && result.members != nil {
		// The resource stays in state, with the users who may not have reached the fallback group.
		state.Members = result.members.toMap()
		diags.Append(resp.State.Set(ctx, state)...)
	}
}
