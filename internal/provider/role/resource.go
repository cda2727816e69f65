package role

import (
	"context"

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

type roleResource struct {
	base.Managed[model, access.Role]
}

// NewResource is the resource unifiedassurance_role.
func NewResource() resource.Resource {
	return &roleResource{base.Managed[model, access.Role]{
		Named: base.Named{Kind: kind}, Attributes: attributes, LoadPlan: loadPlan, LoadState: loadState, Show: model.showing,
		Store: func(run *base.Run) base.Store[access.Role] { return run.Roles },
	}}
}

func (r *roleResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	_, prior := loadState(ctx, &resp.Diagnostics, req.State)
	if resp.Diagnostics.HasError() || !r.Connected(&resp.Diagnostics) {
		return
	}
	warning, err := r.Server.Roles.Delete(ctx, access.Target{ID: prior.ID, Name: prior.Name})
	base.Nowhere.Warn(&resp.Diagnostics, warning)
	base.Nowhere.Fail(&resp.Diagnostics, "Could not destroy the role", err)
}
