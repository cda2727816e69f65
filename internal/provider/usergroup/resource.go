// Package usergroup has the resource, the list resource and the data sources for user groups.
// It imports packages base and user, and reaches the server through base.Client.
package usergroup

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

var (
	_ resource.ResourceWithConfigure   = (*groupResource)(nil)
	_ resource.ResourceWithIdentity    = (*groupResource)(nil)
	_ resource.ResourceWithImportState = (*groupResource)(nil)
	_ resource.ResourceWithModifyPlan  = (*groupResource)(nil)
)

type groupResource struct{ base.Resource }

// NewResource returns the resource unifiedassurance_user_group.
func NewResource() resource.Resource {
	return &groupResource{}
}

func (r *groupResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var plan model
	diags.Append(req.Plan.Get(ctx, &plan)...)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}
	planned := r.resolve(ctx, diags, plan)
	if diags.HasError() {
		return
	}

	created, err := r.Client.Groups.Create(ctx, planned)
	plan.attributes().AddError(diags, "Could not create the user group", err)
	if created.ID == 0 {
		return
	}
	if created.RoleID == planned.RoleID {
		// The reply to a create may lack the role's name.
		created.RoleName = planned.RoleName
	}

	// The group exists, so it goes into state even after an error. Terraform then marks it as tainted.
	base.ExplainTaint(diags, access.GroupKind, created.Name)
	r.Client.Shared.RecordPlanned(access.GroupKind, base.PlannedRecord{ID: created.ID, Name: created.Name})
	r.Client.SaveLastSeen(ctx, diags, resp.Private, created.Name)
	base.SetIdentity(ctx, diags, resp.Identity, created.ID.String())
	diags.Append(resp.State.Set(ctx, flatten(created, plan.role()))...)
}

func (r *groupResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	prior := state.expand(diags)
	base.SetIdentity(ctx, diags, resp.Identity, prior.ID.String())
	if diags.HasError() || !r.CanRefresh(diags) {
		return
	}
	r.Client.Shared.MarkManaged(access.GroupKind, prior.ID)

	current, err := r.Client.Groups.Refresh(ctx, prior)
	if errors.Is(err, access.ErrGone) {
		resp.State.RemoveResource(ctx)
		return
	}
	if base.AddError(diags, "Could not read the user group", err) {
		return
	}
	if state.role().UsesName() && current.RoleName == "" {
		current.RoleName, err = r.Client.Roles.Names().CachedName(ctx, current.RoleID)
		if base.AddError(diags, "Could not list the server's roles", err) {
			return
		}
	}

	r.Client.RefreshLastSeen(ctx, resp, access.GroupKind, current.Ref())
	r.Client.CheckRefreshedName(ctx, resp, access.GroupKind, prior.Name, current.Ref())
	diags.Append(resp.State.Set(ctx, flatten(current, state.role()))...)
}

// Update writes the difference between the prior state and the plan. The configuration must not
// decide what is written, because at apply time Terraform does not apply ignore_changes to it.
func (r *groupResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var state, plan, config model
	diags.Append(req.State.Get(ctx, &state)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	diags.Append(req.Config.Get(ctx, &config)...)
	prior := state.expand(diags)
	base.SetIdentity(ctx, diags, resp.Identity, prior.ID.String())
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}
	planned := r.resolve(ctx, diags, plan)
	if diags.HasError() {
		return
	}
	if plan.Properties.Equal(state.Properties) && config.Properties.IsNull() {
		// Nothing is written to the properties either way. Since Terraform does not manage them,
		// a change that someone else has made to them deserves no warning.
		planned.Properties = nil
	}

	updated, warning, err := r.Client.Groups.Update(ctx, prior, planned)
	base.AddWarning(diags, warning)
	plan.attributes().AddError(diags, "Could not update the user group", err)
	if updated.ID == 0 {
		// Nothing is known about what the server holds, so state stays as it was.
		return
	}

	newState := flatten(updated, plan.role())
	if err == nil {
		newState.Properties = plan.Properties
		r.Client.SaveLastSeen(ctx, diags, resp.Private, updated.Name)
	}
	diags.Append(resp.State.Set(ctx, newState)...)
}

func (r *groupResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state model
	diags.Append(req.State.Get(ctx, &state)...)
	prior := state.expand(diags)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}
	r.Client.Shared.MarkManaged(access.GroupKind, prior.ID)

	name := base.NameForDestroy(ctx, req.Private, access.GroupKind, prior.Name)
	err := r.Client.Groups.Delete(ctx, access.Ref{ID: prior.ID, Name: name})
	base.AddError(diags, "Could not destroy the user group", err)
}

// ImportState accepts an ID, an exact name or an identity.
func (r *groupResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	imported := base.GetImportID(ctx, diags, req)
	if diags.HasError() || !r.RequireClient(diags) {
		return
	}

	id, err := r.Client.FindImported(ctx, access.GroupKind, imported)
	if base.AddError(diags, "Could not import the user group", err) {
		return
	}
	base.SetIdentity(ctx, diags, resp.Identity, id.String())
	diags.Append(resp.State.SetAttribute(ctx, path.Root("id"), id.String())...)
}

// resolve returns the planned group, with the ID of its role even if the plan has only the name.
func (r *groupResource) resolve(ctx context.Context, diags *diag.Diagnostics, plan model) access.Group {
	planned := plan.expand(diags)
	if plan.RoleID.IsUnknown() {
		role, err := base.RoleReference.Resolve(ctx, r.Client, plan.role())
		plan.attributes().AddError(diags, "Could not look up the role", err)
		planned.RoleID = role.ID
	}
	return planned
}
