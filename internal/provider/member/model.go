package member

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// legacyAssignedGroupKey is where an earlier release kept the assigned group in private state.
const legacyAssignedGroupKey = "home"

type model struct {
	ID              types.String `tfsdk:"id"`
	Username        types.String `tfsdk:"username"`
	GroupID         types.String `tfsdk:"user_group_id"`
	GroupName       types.String `tfsdk:"user_group_name"`
	FallbackID      types.String `tfsdk:"fallback_user_group_id"`
	FallbackName    types.String `tfsdk:"fallback_user_group_name"`
	AssignedGroupID types.String `tfsdk:"assigned_user_group_id"`
}

func (m *model) group() base.Reference {
	return base.Reference{ID: m.GroupID, Name: m.GroupName}
}

func (m *model) setGroup(group base.Reference) {
	m.GroupID = group.ID
	m.GroupName = group.Name
}

func (m *model) fallback() base.Reference {
	return base.Reference{ID: m.FallbackID, Name: m.FallbackName}
}

func (m *model) setFallback(fallback base.Reference) {
	m.FallbackID = fallback.ID
	m.FallbackName = fallback.Name
}

// user returns the user as state has them.
func (m *model) user() access.User {
	return access.User{ID: base.IDOrZero(m.ID), Username: m.Username.ValueString(), Group: base.IDOrZero(m.GroupID)}
}

// entry returns what state says about its user.
func (m *model) entry() moves.Entry {
	return moves.Entry{User: m.user(), Group: access.Ref{ID: base.IDOrZero(m.GroupID)}}
}

// attributes points a problem at the attribute that it is about.
func (m *model) attributes() base.Locator {
	username := base.AtFields(access.FieldUsername)
	return base.GroupReference.Locate(m.group(), base.FallbackReference.Locate(m.fallback(), username))
}

// legacyAssignedGroup returns the assigned group of state that has no assigned_user_group_id because
// an earlier release wrote it. That release kept the group in private state. For other state, it returns zero.
func (m *model) legacyAssignedGroup(ctx context.Context, private base.Private) access.ID {
	if !m.AssignedGroupID.IsNull() {
		return 0
	}
	return base.GetPrivate[access.ID](ctx, private, legacyAssignedGroupKey)
}

// assignedGroup returns the group that the last apply put the user in. It returns zero after an
// import, and after a move whose result is unknown.
func (m *model) assignedGroup(ctx context.Context, private base.Private) access.Ref {
	return access.Ref{ID: cmp.Or(base.IDOrZero(m.AssignedGroupID), m.legacyAssignedGroup(ctx, private))}
}

// releaseIntent returns the intent to give up the resource's user.
func (m *model) releaseIntent(ctx context.Context, private base.Private, user access.User, fallback access.Ref) moves.Intent {
	return moves.Member{Prior: moves.Entry{User: user}, Assigned: m.assignedGroup(ctx, private), Fallback: fallback}.Intents()[0]
}

// recordPlacement completes a planned model after a move that has put the user in the group, or may have.
func (m *model) recordPlacement(user access.User, result groups.MoveResult) {
	m.ID = base.IDValue(user.ID)
	if result.IsUnknown {
		// Without an assigned group, a destroy takes the user out of whichever group they are in.
		m.setGroup(base.Reference{})
		m.AssignedGroupID = types.StringNull()
	}
}

// recordRelease updates state after an attempt to send its user to the fallback group.
func (m *model) recordRelease(fallback access.Ref, result groups.MoveResult) {
	switch result.Group {
	case fallback.ID:
		m.setGroup(m.group().To(fallback))
		m.AssignedGroupID = base.IDValue(fallback.ID)
	case base.IDOrZero(m.GroupID):
		// The user is where state has them.
	case 0:
		m.setGroup(base.Reference{})
	default:
		m.setGroup(m.group().To(access.Ref{ID: result.Group}))
	}
}
