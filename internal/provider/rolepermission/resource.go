// Package rolepermission has the resource for a single grant: one permission on a role that is
// managed elsewhere. It imports package base, and reaches the server through base.Client.
package rolepermission

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
	"terraform-provider-unifiedassurance/internal/roles"
)

var (
	_ resource.ResourceWithConfigure   = (*grantResource)(nil)
	_ resource.ResourceWithIdentity    = (*grantResource)(nil)
	_ resource.ResourceWithImportState = (*grantResource)(nil)
	_ resource.ResourceWithModifyPlan  = (*grantResource)(nil)
)

type grantResource struct{ base.Resource }

// NewResource returns the resource unifiedassurance_role_permission.
func NewResource() resource.Resource {
	return &grantResource{}
}

func (r *grantResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	const summary = "Could not grant the permission"
	diags := &resp.Diagnostics
	var plan model
	diags.Append(req.Plan.Get(ctx, &plan)...)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}
	planned, err := r.resolve(ctx, &plan)
	if plan.attributes().AddError(diags, summary, err) {
		return
	}

	result := r.Client.Roles.AddGrant(ctx, planned)
	plan.attributes().AddError(diags, summary, result.Err)
	if !result.MayExist() {
		return
	}

	// A grant that may exist must be in state even after an error, or nothing would ever revoke it.
	plan.setStatus(planned.GrantID, result.GrantStatus)
	r.Client.SaveLastSeen(ctx, diags, resp.Private, result.RoleName)
	base.SetIdentity(ctx, diags, resp.Identity, planned.String())
	diags.Append(resp.State.Set(ctx, plan)...)
}

func (r *grantResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	id := state.grantID(diags)
	base.SetIdentity(ctx, diags, resp.Identity, id.String())
	if diags.HasError() || !r.CanRefresh(diags) {
		return
	}
	r.Client.Shared.MarkGrantManaged(id)

	// The flags are null after an import, and after a write whose result is not known.
	var flagsInState *access.Grant
	if !state.Read.IsNull() {
		flagsInState = new(state.trueFlags())
	}
	status, err := r.Client.Roles.ReadGrant(ctx, id, flagsInState)
	if base.AddError(diags, "Could not read the grant", err) {
		return
	}
	if status.Presence == access.GrantAbsent {
		resp.State.RemoveResource(ctx)
		return
	}

	role := access.Ref{ID: id.Role, Name: status.RoleName}
	r.Client.RefreshLastSeen(ctx, resp, access.RoleKind, role)
	state.setRole(state.role().To(role))
	state.setStatus(id, status)
	diags.Append(resp.State.Set(ctx, state)...)
}

func (r *grantResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	const summary = "Could not change the grant"
	diags := &resp.Diagnostics
	var state, plan model
	diags.Append(req.State.Get(ctx, &state)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	prior := roles.SingleGrant{GrantID: state.grantID(diags), RoleName: base.GetLastSeen(ctx, req.Private).Name}
	base.SetIdentity(ctx, diags, resp.Identity, prior.String())
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}
	planned, err := r.resolve(ctx, &plan)
	if plan.attributes().AddError(diags, summary, err) {
		return
	}

	var result roles.GrantResult
	isOnPlannedRole := true
	changesRole := r.changesRole(prior.Role, planned.Role)
	if changesRole {
		prior.Flags = state.priorFlags(access.Grant{})
		result, isOnPlannedRole = r.Client.Roles.MoveGrant(ctx, prior, planned)
	} else {
		prior.Flags = state.priorFlags(planned.Flags)
		result = r.Client.Roles.UpdateGrant(ctx, prior, planned.Flags)
	}
	base.AddWarning(diags, result.Warning)
	plan.attributes().AddError(diags, summary, result.Err)
	if result.Presence == access.GrantNotWritten {
		// The prior state is still true.
		return
	}
	if !isOnPlannedRole {
		// State keeps the old role, so that the next plan shows the rest of the move.
		state.setStatus(prior.GrantID, result.GrantStatus)
		diags.Append(resp.State.Set(ctx, state)...)
		return
	}

	if changesRole || result.RoleName != "" {
		r.Client.SaveLastSeen(ctx, diags, resp.Private, result.RoleName)
	}
	plan.setStatus(planned.GrantID, result.GrantStatus)
	base.SetIdentity(ctx, diags, resp.Identity, planned.String())
	diags.Append(resp.State.Set(ctx, plan)...)
}

func (r *grantResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	id := state.grantID(diags)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}
	r.Client.Shared.MarkGrantManaged(id)

	result := r.Client.Roles.RevokeGrant(ctx, roles.SingleGrant{
		GrantID:  id,
		RoleName: base.NameForDestroy(ctx, req.Private, access.RoleKind, base.GetLastSeen(ctx, req.Private).Name),
		Flags:    state.priorFlags(access.Grant{}),
	})
	base.AddWarning(diags, result.Warning)
	base.AddError(diags, "Could not revoke the permission", result.Err)

	if result.Err != nil && result.Presence == access.GrantPresent {
		// The resource stays in state, with the flags that the role still has.
		state.setStatus(id, result.GrantStatus)
		diags.Append(resp.State.Set(ctx, state)...)
	}
}

// ImportState accepts ROLE_ID/Package/Name, as an ID string or as an identity.
func (r *grantResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	id, err := access.ParseGrantID(base.GetImportID(ctx, diags, req).Text)
	if base.AddError(diags, "Could not import the grant", err) || !r.RequireClient(diags) {
		return
	}
	base.SetIdentity(ctx, diags, resp.Identity, id.String())
	diags.Append(resp.State.Set(ctx, model{
		ID:         types.StringValue(id.String()),
		RoleID:     base.IDValue(id.Role),
		Permission: types.StringValue(string(id.Key)),
	})...)
}

// resolve returns the planned grant. It also fills in the plan's role_id, which may still be unknown.
func (r *grantResource) resolve(ctx context.Context, plan *model) (roles.SingleGrant, error) {
	role, err := base.RoleReference.Resolve(ctx, r.Client, plan.role())
	if err != nil {
		return roles.SingleGrant{}, err
	}
	plan.setRole(plan.role().To(role))
	return roles.SingleGrant{GrantID: access.GrantID{Role: role.ID, Key: plan.key()}, RoleName: role.Name, Flags: plan.trueFlags()}, nil
}

// changesRole reports whether the grant goes to another role. If this apply has replaced the role,
// the new role may have the same ID as the old one.
func (r *grantResource) changesRole(prior, planned access.ID) bool {
	return planned != prior || r.Client != nil && r.Client.Roles.DeletedThisRun(prior)
}
