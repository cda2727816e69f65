package user

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

var (
	_ resource.ResourceWithConfigure   = (*memberResource)(nil)
	_ resource.ResourceWithIdentity    = (*memberResource)(nil)
	_ resource.ResourceWithImportState = (*memberResource)(nil)
	_ resource.ResourceWithModifyPlan  = (*memberResource)(nil)
)

type memberResource struct{ base.Resource }

// NewMemberResource is the resource unifiedassurance_user_group_member.
func NewMemberResource() resource.Resource { return &memberResource{} }

func (r *memberResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var m model
	if diags.Append(req.Plan.Get(ctx, &m)...); diags.HasError() || !r.Connected(diags) {
		return
	}
	user, err := r.Server.Groups.FindUser(ctx, m.Username.ValueString())
	if attributes.Fail(diags, listFailed, err) || !r.place(ctx, diags, user, m) {
		return
	}
	m.ID = types.StringValue(user.ID.String())
	r.remember(ctx, diags, resp.Private, m)
	base.SetIdentity(ctx, diags, resp.Identity, user.ID.String())
	diags.Append(resp.State.Set(ctx, m)...)
}

// place reports whether the move belongs in state.
func (r *memberResource) place(ctx context.Context, diags *diag.Diagnostics, user access.User, m model) bool {
	mayBeThere, err := r.Server.Groups.Place(ctx, user, idOf(m.GroupID))
	attributes.Fail(diags, "Could not move the user", err)
	return mayBeThere
}

// remember records what a destroy needs: where the user belongs, and the name of the group that it writes.
func (r *memberResource) remember(ctx context.Context, diags *diag.Diagnostics, private base.Private, m model) {
	base.SetPrivate(ctx, diags, private, homeKey, idOf(m.GroupID))
	r.Wrote(ctx, diags, private, r.Server.Groups.NameOf(ctx, idOf(m.FallbackID)))
}

func (r *memberResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var m model
	diags.Append(req.State.Get(ctx, &m)...)
	base.SetIdentity(ctx, diags, resp.Identity, m.ID.ValueString())
	if diags.HasError() || !r.CanRefresh(diags) {
		return
	}
	user, err := r.Server.Groups.User(ctx, idOf(m.ID))
	if err == nil && !m.names(user) {
		diags.AddWarning("The user has another name",
			fmt.Sprintf("State had user %d as %q, but that ID is now %q, who may be someone else. The resource leaves state, and %[3]q stays where they are.", user.ID, m.Username.ValueString(), user.Username))
		err = access.ErrGone
	}
	if errors.Is(err, access.ErrGone) {
		resp.State.RemoveResource(ctx)
		return
	}
	if base.Nowhere.Fail(diags, listFailed, err) {
		return
	}
	if name := r.Server.Groups.NameOf(ctx, idOf(m.FallbackID)); name != "" {
		r.Saw(ctx, diags, resp.Private, access.GroupKind, access.Target{ID: idOf(m.FallbackID), Name: name})
	}
	if m.GroupID = base.SpeltID(user.Group, m.GroupID); user.Group == 0 {
		m.GroupID = types.StringNull()
		diags.AddWarning("The user is in no known group", fmt.Sprintf("The server shows no group for %q, so user_group_id is null. An apply puts them in the configured one.", user.Username))
	}
	diags.Append(resp.State.Set(ctx, m)...)
}

func (m model) names(user access.User) bool {
	return access.FoldName(user.Username) == access.FoldName(m.Username.ValueString())
}

// planned is the user in state, unless the ID has become someone else's.
func (r *memberResource) planned(ctx context.Context, state model) (access.User, error) {
	user, err := r.Server.Groups.User(ctx, idOf(state.ID))
	if err == nil && !state.names(user) {
		return user, access.Problemf("Not the user that was planned",
			"The plan saw user %d as %q, but on %s that ID is %q. Nobody was moved. Check the endpoint, and plan again with a refresh.",
			user.ID, state.Username.ValueString(), r.Server.Address, user.Username)
	}
	return user, err
}

func (r *memberResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var state, m model
	diags.Append(req.State.Get(ctx, &state)...)
	diags.Append(req.Plan.Get(ctx, &m)...)
	base.SetIdentity(ctx, diags, resp.Identity, state.ID.ValueString())
	if diags.HasError() || !r.Connected(diags) {
		return
	}
	if idOf(m.GroupID) != idOf(state.GroupID) {
		user, err := r.planned(ctx, state)
		if base.Nowhere.Fail(diags, "Could not move the user", err) || !r.place(ctx, diags, user, m) {
			return
		}
	}
	m.ID = state.ID
	r.remember(ctx, diags, resp.Private, m)
	diags.Append(resp.State.Set(ctx, m)...)
}

func (r *memberResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var m model
	if diags.Append(req.State.Get(ctx, &m)...); diags.HasError() || !r.Connected(diags) {
		return
	}
	user, err := r.planned(ctx, m)
	switch {
	case errors.Is(err, access.ErrGone):
		return
	case err == nil && m.FallbackID.IsNull():
		err = access.Problemf("No fallback group", "%q was imported, and no apply has recorded a fallback_user_group_id yet. Apply the resource once, or drop it with terraform state rm.", user.Username)
	case err == nil:
		err = r.Server.Groups.Release(ctx, user, m.home(ctx, req.Private), access.Target{ID: idOf(m.FallbackID), Name: base.LastSeen(ctx, req.Private).Name})
	}
	base.Nowhere.Fail(diags, "Could not move the user to the fallback group", err)
}

// ImportState takes a username, "id:" and an ID, or an identity.
func (r *memberResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	text, isIdentity := base.ImportID(ctx, diags, req)
	if diags.HasError() || !r.Connected(diags) {
		return
	}
	user, err := r.imported(ctx, text, isIdentity)
	if !base.Nowhere.Fail(diags, "Could not import the member", err) {
		base.SetIdentity(ctx, diags, resp.Identity, user.ID.String())
		diags.Append(resp.State.Set(ctx, model{ID: types.StringValue(user.ID.String()), Username: types.StringValue(user.Username)})...)
	}
}

func (r *memberResource) imported(ctx context.Context, text string, isIdentity bool) (access.User, error) {
	number, isID := strings.CutPrefix(text, "id:")
	if !isID && !isIdentity {
		return r.Server.Groups.FindUser(ctx, text)
	}
	id, err := access.UserKind.ParseID(number)
	if err != nil {
		return access.User{}, err
	}
	user, err := r.Server.Groups.User(ctx, id)
	if errors.Is(err, access.ErrGone) {
		err = access.UserKind.NotFound(id)
	}
	return user, err
}
