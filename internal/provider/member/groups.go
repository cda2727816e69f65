package member

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

const summaryGroupsFailed = "Could not list the server's user groups"

// resolveGroups returns the planned group and fallback group. It also fills in the plan's IDs,
// which are still unknown if the configuration uses names.
func (r *memberResource) resolveGroups(ctx context.Context, diags *diag.Diagnostics, plan *model) (group, fallback access.Ref) {
	group, groupErr := base.GroupReference.Resolve(ctx, r.Client, plan.group())
	fallback, fallbackErr := base.FallbackReference.Resolve(ctx, r.Client, plan.fallback())
	plan.attributes().AddError(diags, summaryGroupsFailed, errors.Join(groupErr, fallbackErr))

	if plan.GroupID.IsUnknown() {
		plan.GroupID = base.IDValue(group.ID)
	}
	if plan.FallbackID.IsUnknown() {
		plan.FallbackID = base.IDValue(fallback.ID)
	}
	if plan.AssignedGroupID.IsUnknown() {
		plan.AssignedGroupID = base.IDValue(group.ID)
	}
	return group, fallback
}

// recordFallback saves the fallback group's name, so that a destroy can check it before it writes to that group.
func (r *memberResource) recordFallback(ctx context.Context, diags *diag.Diagnostics, private base.Private, fallback access.Ref) {
	// The user has been moved by now, so a failed list must not fail the apply. The next refresh saves the name.
	name, _ := r.Client.Groups.Names().CachedName(ctx, fallback.ID)
	r.Client.RecordWrite(ctx, diags, private, name)
}

// refreshGroups updates both references in state.
func (r *memberResource) refreshGroups(ctx context.Context, resp *resource.ReadResponse, state *model, user access.User) {
	names := r.Client.Groups.Names()
	group := access.Ref{ID: user.Group}
	fallback := access.Ref{ID: base.IDOrZero(state.FallbackID)}

	// A configuration that uses IDs still works if the groups cannot be listed.
	var err error
	fallback.Name, err = names.CachedName(ctx, fallback.ID)
	if err == nil {
		group.Name, err = names.CachedName(ctx, group.ID)
	}
	if err != nil && (state.group().UsesName() || state.fallback().UsesName()) {
		base.AddError(&resp.Diagnostics, summaryGroupsFailed, err)
		return
	}

	if fallback.ID != 0 {
		state.setFallback(state.fallback().To(fallback))
	}
	if fallback.Name != "" {
		r.Client.RecordRefresh(ctx, resp, access.GroupKind, fallback)
	}

	state.setGroup(state.group().To(group))
	if group.ID == 0 {
		state.GroupID = types.StringNull()
		resp.Diagnostics.AddWarning("The user is in no known group",
			fmt.Sprintf("The server shows no group for %q, so user_group_id is null. An apply puts the user in the configured group.", user.Username))
	}
}
