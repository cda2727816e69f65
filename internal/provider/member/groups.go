package member

import (
	"cmp"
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

// savePrivateState saves the fallback group's name, so that a destroy can check it before it writes to that group.
func (r *memberResource) savePrivateState(ctx context.Context, diags *diag.Diagnostics, private base.Private, state model, fallback access.Ref) {
	// The user has been moved by now, so a failed list must not fail the apply. The next refresh saves the name.
	name, _ := r.Client.Groups.Names().CachedName(ctx, fallback.ID)
	r.Client.SaveLastSeen(ctx, diags, private, name)

	if state.GroupID.IsNull() {
		// The result of the move is unknown, so the group that an earlier release recorded must not come back.
		diags.Append(private.SetKey(ctx, legacyAssignedGroupKey, nil)...)
	}
}

// fallbackInState returns the group that a destroy moves the user to, with the name that it must have.
func (r *memberResource) fallbackInState(ctx context.Context, private base.Private, state *model) (access.Ref, error) {
	id, err := r.currentFallbackID(ctx, state)
	if id != base.IDOrZero(state.FallbackID) {
		return access.Ref{ID: id, Name: state.FallbackName.ValueString()}, err
	}
	return access.Ref{ID: id, Name: base.NameForDestroy(ctx, private, access.GroupKind, base.GetLastSeen(ctx, private).Name)}, err
}

// currentFallbackID returns the ID in state. The exception is a fallback group that was given by name,
// and has been deleted and made again: the result is then the group that now has the name.
func (r *memberResource) currentFallbackID(ctx context.Context, state *model) (access.ID, error) {
	id := base.IDOrZero(state.FallbackID)
	if !state.fallback().UsesName() {
		return id, nil
	}
	names := r.Client.Groups.Names()
	name, err := names.CachedName(ctx, id)
	if err != nil || name != "" {
		return id, err
	}

	successor, _ := names.FindCached(ctx, state.FallbackName.ValueString()) // Without one, the move reports the missing ID.
	return cmp.Or(successor, id), nil
}

// refreshGroups updates both references in state.
func (r *memberResource) refreshGroups(ctx context.Context, resp *resource.ReadResponse, state *model, user access.User) {
	names := r.Client.Groups.Names()
	group := access.Ref{ID: user.Group}

	// A configuration that uses IDs still works if the groups cannot be listed.
	var fallback access.Ref
	var err error
	fallback.ID, err = r.currentFallbackID(ctx, state)
	if err == nil {
		fallback.Name, err = names.CachedName(ctx, fallback.ID)
	}
	if err == nil {
		group.Name, err = names.CachedName(ctx, group.ID)
	}
	if err != nil && (state.group().UsesName() || state.fallback().UsesName()) {
		base.AddError(&resp.Diagnostics, summaryGroupsFailed, err)
		return
	}

	// While the fallback group is missing, state keeps its name, so that a new group of that name can take over.
	if fallback.Name != "" {
		state.setFallback(state.fallback().To(fallback))
		r.Client.RefreshLastSeen(ctx, resp, access.GroupKind, fallback)
	}

	state.setGroup(state.group().To(group))
	if group.ID == 0 {
		state.GroupID = types.StringNull()
		resp.Diagnostics.AddWarning("The user is in no known group",
			fmt.Sprintf("The server shows no group for %q, so user_group_id is null. An apply puts the user in the configured group.", user.Username))
	}
}
