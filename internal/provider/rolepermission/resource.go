package rolepermission

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-unifiedassurance/internal/roles"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

var (
	_ resource.ResourceWithConfigure   = (*grantResource)(nil)
	_ resource.ResourceWithIdentity    = (*grantResource)(nil)
	_ resource.ResourceWithImportState = (*grantResource)(nil)
	_ resource.ResourceWithModifyPlan  = (*grantResource)(nil)
)

type grantResource struct{ base.Resource }

// NewResource is the resource unifiedassurance_role_permission.
func NewResource() resource.Resource { return &grantResource{} }

func (*grantResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = access.GrantResource
	resp.ResourceBehavior.MutableIdentity = true // it has the role's ID
}

func (r *grantResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	m, id := load(ctx, &resp.Diagnostics, req.Plan)
	if resp.Diagnostics.HasError() || !r.Connected(&resp.Diagnostics) {
		return
	}
	grant, _ := m.grant()
	result := r.Server.Roles.AddGrant(ctx, id, grant)
	report(&resp.Diagnostics, id, "Could not grant the permission", result)
	// A grant that may have arrived goes into state, where the next refresh settles it.
	if result.Status == access.Held || result.Status == access.Uncertain {
		m.show(id, result.Holding)
		r.Wrote(ctx, &resp.Diagnostics, resp.Private, result.RoleName)
		base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, id.String())
		resp.Diagnostics.Append(resp.State.Set(ctx, m)...)
	}
}

func report(diags *diag.Diagnostics, id access.GrantID, summary string, result roles.GrantResult) {
	base.Nowhere.Warn(diags, result.Warning)
	attributesOf(id.Key).Fail(diags, summary, result.Err)
}

func (r *grantResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	m, id := load(ctx, &resp.Diagnostics, req.State)
	base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, id.String())
	if resp.Diagnostics.HasError() || !r.CanRefresh(&resp.Diagnostics) {
		return
	}
	var known *access.Grant
	if grant, _ := m.grant(); !m.Read.IsNull() {
		known = &grant
	}
	holding, err := r.Server.Roles.ReadGrant(ctx, id, known)
	switch {
	case base.Nowhere.Fail(&resp.Diagnostics, "Could not read the grant", err):
	case holding.Status == access.Absent:
		resp.State.RemoveResource(ctx)
	default:
		r.Saw(ctx, &resp.Diagnostics, resp.Private, access.RoleKind, access.Target{ID: id.Role, Name: holding.RoleName})
		m.show(id, holding)
		resp.Diagnostics.Append(resp.State.Set(ctx, m)...)
	}
}

func (r *grantResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	state, from := load(ctx, &resp.Diagnostics, req.State)
	m, id := load(ctx, &resp.Diagnostics, req.Plan)
	base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, from.String())
	if resp.Diagnostics.HasError() || !r.Connected(&resp.Diagnostics) {
		return
	}
	grant, _ := m.grant()
	prior := roles.Granted{GrantID: from, RoleName: base.LastSeen(ctx, req.Private).Name}
	var result roles.GrantResult
	moves := id != from || r.Server.Roles.WasDeleted(from.Role)
	if moves {
		prior.Grant = state.priorTo(access.Grant{})
		result = r.Server.Roles.MoveGrant(ctx, prior, id.Role, grant)
	} else {
		prior.Grant = state.priorTo(grant)
		result = r.Server.Roles.ChangeGrant(ctx, prior, grant)
	}
	report(&resp.Diagnostics, id, "Could not change the grant", result)
	if result.Status == access.Untouched || moves && result.Status == access.Absent {
		return
	}
	if moves || result.RoleName != "" {
		r.Wrote(ctx, &resp.Diagnostics, resp.Private, result.RoleName)
	}
	m.show(id, result.Holding)
	base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, id.String())
	resp.Diagnostics.Append(resp.State.Set(ctx, m)...)
}

func (r *grantResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	m, id := load(ctx, &resp.Diagnostics, req.State)
	if resp.Diagnostics.HasError() || !r.Connected(&resp.Diagnostics) {
		return
	}
	result := r.Server.Roles.RevokeGrant(ctx, roles.Granted{GrantID: id, RoleName: base.LastSeen(ctx, req.Private).Name, Grant: m.priorTo(access.Grant{})})
	base.Nowhere.Warn(&resp.Diagnostics, result.Warning)
	if base.Nowhere.Fail(&resp.Diagnostics, "Could not revoke the permission", result.Err) && result.Status == access.Held {
		m.show(id, result.Holding)
		resp.Diagnostics.Append(resp.State.Set(ctx, m)...)
	}
}

func (r *grantResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	text, _ := base.ImportID(ctx, &resp.Diagnostics, req)
	id, err := access.ParseGrantID(text)
	if base.Nowhere.Fail(&resp.Diagnostics, "Could not import the grant", err) || !r.Connected(&resp.Diagnostics) {
		return
	}
	base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, id.String())
	resp.Diagnostics.Append(resp.State.Set(ctx, model{
		ID:         types.StringValue(id.String()),
		RoleID:     types.StringValue(id.Role.String()),
		Permission: types.StringValue(string(id.Key)),
	})...)
}
