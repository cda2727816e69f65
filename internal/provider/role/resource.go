// Package role has the resource, the list resource and the data sources for roles.
// It imports package base, and reaches the server through base.Client.
package role

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

var (
	_ resource.ResourceWithConfigure   = (*roleResource)(nil)
	_ resource.ResourceWithIdentity    = (*roleResource)(nil)
	_ resource.ResourceWithImportState = (*roleResource)(nil)
	_ resource.ResourceWithModifyPlan  = (*roleResource)(nil)
)

type roleResource struct{ base.Resource }

// NewResource returns the resource unifiedassurance_role.
func NewResource() resource.Resource {
	return &roleResource{}
}

func (r *roleResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var plan model
	diags.Append(req.Plan.Get(ctx, &plan)...)
	planned := plan.expandPlan(diags)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	created, err := r.Client.Roles.Create(ctx, planned)
	attributes.AddError(diags, "Could not create the role", err)
	if created.ID == 0 {
		return
	}

	// The role exists, so it goes into state even after an error. Terraform then marks it as tainted.
	base.ExplainTaint(diags, access.RoleKind, created.Name)
	r.Client.Shared.RecordPlanned(access.RoleKind, base.PlannedRecord{ID: created.ID, Name: created.Name, Grants: created.Grants})
	r.Client.SaveLastSeen(ctx, diags, resp.Private, created.Name)
	base.SetIdentity(ctx, diags, resp.Identity, created.ID.String())
	diags.Append(resp.State.Set(ctx, flatten(created, plan))...)
}

func (r *roleResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	prior := state.expandState(diags)
	base.SetIdentity(ctx, diags, resp.Identity, prior.ID.String())
	if diags.HasError() || !r.CanRefresh(diags) {
		return
	}
	r.Client.Shared.MarkManaged(access.RoleKind, prior.ID)

	current, err := r.Client.Roles.Refresh(ctx, prior)
	if errors.Is(err, access.ErrGone) {
		resp.State.RemoveResource(ctx)
		return
	}
	if base.AddError(diags, "Could not read the role", err) {
		return
	}

	r.Client.RefreshLastSeen(ctx, resp, access.RoleKind, current.Ref())
	r.Client.CheckRefreshedName(ctx, resp, access.RoleKind, prior.Name, current.Ref())
	diags.Append(resp.State.Set(ctx, flatten(current, state))...)
}

func (r *roleResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var state, plan model
	diags.Append(req.State.Get(ctx, &state)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	prior := state.expandState(diags)
	planned := plan.expandPlan(diags)
	base.SetIdentity(ctx, diags, resp.Identity, prior.ID.String())
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	updated, warning, err := r.Client.Roles.Update(ctx, prior, planned)
	base.AddWarning(diags, warning)
	attributes.AddError(diags, "Could not update the role", err)
	if err == nil {
		r.Client.SaveLastSeen(ctx, diags, resp.Private, updated.Name)
	}

	// After an error, state gets what the server is known to hold. If nothing is known, it stays as it was.
	if updated.ID != 0 {
		diags.Append(resp.State.Set(ctx, flatten(updated, plan))...)
	}
}

func (r *roleResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	prior := state.expandState(diags)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}
	r.Client.Shared.MarkManaged(access.RoleKind, prior.ID)

	name := base.NameForDestroy(ctx, req.Private, access.RoleKind, prior.Name)
	warning, err := r.Client.Roles.Delete(ctx, access.Ref{ID: prior.ID, Name: name})
	base.AddWarning(diags, warning)
	base.AddError(diags, "Could not destroy the role", err)
}

// ImportState accepts an ID, an exact name or an identity.
func (r *roleResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	imported := base.GetImportID(ctx, diags, req)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	id, err := r.Client.FindImported(ctx, access.RoleKind, imported)
	if base.AddError(diags, "Could not import the role", err) {
		return
	}
	base.SetIdentity(ctx, diags, resp.Identity, id.String())
	diags.Append(resp.State.SetAttribute(ctx, path.Root("id"), id.String())...)
}
