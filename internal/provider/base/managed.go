package base

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
)

// Record is a role or a user group.
type Record interface {
	IDAndName() (access.ID, string)
}

// Store writes and reads the records of one kind. A result that has an ID belongs in state, even beside an error.
type Store[R Record] interface {
	Create(ctx context.Context, want R) (R, error)
	Read(ctx context.Context, known R) (R, error)
	Update(ctx context.Context, prior, plan R) (held R, warning *access.Problem, err error)
}

// Managed is the create, read and update of a resource whose model is M.
type Managed[M any, R Record] struct {
	Named
	Attributes          Locator
	Store               func(*Run) Store[R]
	LoadPlan, LoadState func(context.Context, *diag.Diagnostics, Source) (M, R)
	// Show is the record, spelt as in the model.
	Show func(M, R) M
}

// Create saves a record that exists, even after a failure.
func (m *Managed[M, R]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	plan, want := m.LoadPlan(ctx, &resp.Diagnostics, req.Plan)
	if resp.Diagnostics.HasError() || !m.Connected(&resp.Diagnostics) {
		return
	}
	held, err := m.Store(m.Server).Create(ctx, want)
	m.Attributes.Fail(&resp.Diagnostics, "Could not create the "+m.Kind.Noun, err)
	if id, name := held.IDAndName(); id != 0 {
		m.Wrote(ctx, &resp.Diagnostics, resp.Private, name)
		SetIdentity(ctx, &resp.Diagnostics, resp.Identity, id.String())
		resp.Diagnostics.Append(resp.State.Set(ctx, m.Show(plan, held))...)
	}
}

// Read takes a record out of state only when it is surely gone.
func (m *Managed[M, R]) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	state, known := m.LoadState(ctx, &resp.Diagnostics, req.State)
	id, was := known.IDAndName()
	SetIdentity(ctx, &resp.Diagnostics, resp.Identity, id.String())
	if resp.Diagnostics.HasError() || !m.CanRefresh(&resp.Diagnostics) {
		return
	}
	held, err := m.Store(m.Server).Read(ctx, known)
	if errors.Is(err, access.ErrGone) {
		resp.State.RemoveResource(ctx)
	} else if !Nowhere.Fail(&resp.Diagnostics, "Could not read the "+m.Kind.Noun, err) {
		_, now := held.IDAndName()
		m.refreshed(ctx, resp, id, was, now)
		resp.Diagnostics.Append(resp.State.Set(ctx, m.Show(state, held))...)
	}
}

// Update saves what the server is known to hold, even after a failure.
func (m *Managed[M, R]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	_, prior := m.LoadState(ctx, &resp.Diagnostics, req.State)
	id, _ := prior.IDAndName()
	SetIdentity(ctx, &resp.Diagnostics, resp.Identity, id.String())
	plan, want := m.LoadPlan(ctx, &resp.Diagnostics, req.Plan)
	if resp.Diagnostics.HasError() || !m.Connected(&resp.Diagnostics) {
		return
	}
	held, warning, err := m.Store(m.Server).Update(ctx, prior, want)
	Nowhere.Warn(&resp.Diagnostics, warning)
	if !m.Attributes.Fail(&resp.Diagnostics, "Could not update the "+m.Kind.Noun, err) {
		_, name := held.IDAndName()
		m.updated(ctx, resp, name)
	}
	if id, _ := held.IDAndName(); id != 0 {
		resp.Diagnostics.Append(resp.State.Set(ctx, m.Show(plan, held))...)
	}
}
