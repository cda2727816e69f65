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

// NewResource is the resource unifiedassurance_role.
func NewResource() resource.Resource { return &roleResource{} }

func (*roleResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = TypeName
}

func (r *roleResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	plan, want := loadPlan(ctx, &resp.Diagnostics, req.Plan)
	if resp.Diagnostics.HasError() || !r.Connected(&resp.Diagnostics) {
		return
	}
	held, err := r.Server.CreateRole(ctx, want)
	attributes.Fail(&resp.Diagnostics, "Could not create the role", err)
	if held.ID != 0 {
		base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, held.ID.String())
		resp.Diagnostics.Append(resp.State.Set(ctx, plan.showing(held))...)
	}
}

func (r *roleResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	state, known := loadState(ctx, &resp.Diagnostics, req.State)
	base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, known.ID.String())
	if resp.Diagnostics.HasError() || !r.CanRefresh(&resp.Diagnostics) {
		return
	}
	held, err := r.Server.ReadRole(ctx, known)
	if errors.Is(err, access.ErrGone) {
		resp.State.RemoveResource(ctx)
	} else if !base.Nowhere.Fail(&resp.Diagnostics, "Could not read the role", err) {
		resp.Diagnostics.Append(resp.State.Set(ctx, state.showing(held))...)
	}
}

func (r *roleResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	_, prior := loadState(ctx, &resp.Diagnostics, req.State)
	base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, prior.ID.String())
	plan, want := loadPlan(ctx, &resp.Diagnostics, req.Plan)
	if resp.Diagnostics.HasError() || !r.Connected(&resp.Diagnostics) {
		return
	}
	want.ID = prior.ID
	held, err := r.Server.UpdateRole(ctx, prior, want)
	attributes.Fail(&resp.Diagnostics, "Could not update the role", err)
	if held.ID != 0 {
		resp.Diagnostics.Append(resp.State.Set(ctx, plan.showing(held))...)
	}
}

func (r *roleResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	_, prior := loadState(ctx, &resp.Diagnostics, req.State)
	if resp.Diagnostics.HasError() || !r.Connected(&resp.Diagnostics) {
		return
	}
	warning, err := r.Server.DeleteRole(ctx, prior.ID)
	base.Nowhere.Warn(&resp.Diagnostics, warning)
	base.Nowhere.Fail(&resp.Diagnostics, "Could not destroy the role", err)
}

func (r *roleResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	text, isIdentity := base.ImportID(ctx, &resp.Diagnostics, req)
	if resp.Diagnostics.HasError() || !r.Connected(&resp.Diagnostics) {
		return
	}
	var id access.RoleID
	var err error
	if isIdentity || access.IsRoleID(text) {
		id, err = access.ParseRoleID(text)
	} else {
		id, err = r.Server.FindRole(ctx, text)
	}
	if !base.Nowhere.Fail(&resp.Diagnostics, "Could not import the role", err) {
		base.SetIdentity(ctx, &resp.Diagnostics, resp.Identity, id.String())
		resp.Diagnostics.Append(resp.State.SetAttribute(ctx, path.Root("id"), id.String())...)
	}
}
