package roles_test

import (
	"errors"
	"maps"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/roles"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

const (
	devices   = "device/Devices"
	zones     = "device/Zones"
	bookmarks = "navigation/Bookmarks"
	authTypes = "AAA/AuthTypes"
	super     = "global/SUPER"

	operatorID = 4
)

type rows = sandbox.Grants

var grant, grants = testbed.Grant, testbed.Grants

func add(t testbed.T, run *session.Session, id access.GrantID, flags access.Grant) (access.GrantStatus, error) {
	result := run.Roles.AddGrant(t.Context(), roles.SingleGrant{GrantID: id, Flags: flags})
	return access.GrantStatus{Presence: result.Presence, Grant: result.Grant}, result.Err
}

func revoke(t testbed.T, run *session.Session, id access.GrantID, letters string) (access.GrantStatus, error) {
	result := run.Roles.RevokeGrant(t.Context(), roles.SingleGrant{GrantID: id, Flags: grant(letters)})
	return result.GrantStatus, result.Err
}

func role(name string, granted rows) access.Role {
	return access.Role{Name: name, Grants: grants(granted)}
}

// managed does to one role what Terraform would, keeping state as it does.
type managed struct {
	t       testbed.T
	bed     *testbed.Bed
	state   access.Role
	tainted bool
}

func (m *managed) refresh() error {
	if m.state.ID == 0 {
		return nil
	}
	held, err := m.bed.NewRun().Roles.Refresh(m.t.Context(), m.state)
	if err == nil || errors.Is(err, access.ErrGone) {
		m.state, err = held, nil
	}
	return err
}

func (m *managed) matches(want access.Role) bool {
	return !m.tainted && m.state.ID != 0 && m.state.Name == want.Name && m.state.Description == want.Description && maps.Equal(m.state.Grants, want.Grants)
}

func (m *managed) apply(want access.Role) (err error) {
	if m.tainted {
		err = m.destroy()
	} else {
		err = m.refresh()
	}
	switch {
	case err != nil || m.matches(want):
		return err
	case m.state.ID == 0:
		m.state, err = m.bed.NewRun().Roles.Create(m.t.Context(), want)
		m.tainted = err != nil && m.state.ID != 0
		return err
	}
	want.ID = m.state.ID
	held, _, err := m.bed.NewRun().Roles.Update(m.t.Context(), m.state, want)
	if held.ID != 0 {
		m.state = held
	}
	return err
}

func (m *managed) destroy() error {
	err := m.refresh()
	if err == nil && m.state.ID != 0 {
		_, err = m.bed.NewRun().Roles.Delete(m.t.Context(), access.Ref{ID: m.state.ID})
	}
	if err == nil {
		m.state, m.tainted = access.Role{}, false
	}
	return err
}

// converge applies, and demands that the server matches and that the next plan is empty.
func (m *managed) converge(name, description string, granted rows) {
	m.t.Helper()
	want := role(name, granted)
	want.Description = description
	testbed.Must(m.t, m.apply(want))
	m.bed.RequireGrants(name, granted)
	stored := m.bed.Role(name)
	testbed.Equal(m.t, "ID", int(m.state.ID), stored.ID)
	testbed.Equal(m.t, "description", strings.TrimSpace(stored.Description), strings.TrimSpace(description))
	testbed.Must(m.t, m.refresh())
	if !m.matches(want) {
		m.t.Fatalf("a lasting diff: state is %+v, want %+v", m.state, want)
	}
}
