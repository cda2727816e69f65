package roles_test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

func TestAddGrant_IsNotInStateIfTheWriteFoundNoServer(t *testing.T) {
	bed := testbed.New(t)
	server := httptest.NewUnstartedServer(nil)
	server.Config.SetKeepAlivesEnabled(false)
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == sandbox.RolePath(2) {
			// The read before the write is the last request that gets a connection.
			_ = server.Listener.Close()
		}
		bed.ServeHTTP(w, r)
	})
	server.Start()
	defer server.Close()

	status, err := add(t, session.Open(testbed.Config(t, server.URL)), access.GrantID{Role: 2, Key: zones}, grant("r"))

	testbed.Fails(t, err, sandbox.RolePath(2))
	testbed.Equal(t, "presence", status.Presence, access.GrantNotWritten)
}

func TestUpdate_LeavesStateAloneIfTheRoleIsDeletedAfterTheWrite(t *testing.T) {
	bed := testbed.New(t, dialects.WriteReplyNone)
	prior := access.Role{ID: 2, Name: "Anonymous", Description: bed.Role("Anonymous").Description, Grants: grants(rows{bookmarks: "r"})}
	run := bed.RunThrough(func(*http.Request) {
		if bed.Count("PUT", sandbox.RolePath(2)) > 0 {
			bed.RemoveRole(2)
		}
	})

	state, _, err := run.Roles.Update(t.Context(), prior, role("Anonymous", rows{zones: "r"}))

	testbed.Fails(t, err, access.ErrGone.Error())
	testbed.Equal(t, "the role to save", state, access.Role{})
}

func TestCreate_ReportsWhyItCouldNotRevokeWhatTheServerAdded(t *testing.T) {
	bed := testbed.New(t, dialects.WriteReplyNoRows)
	bed.Break("method=PUT,status=403")
	run := bed.RunThrough(func(*http.Request) {
		if len(bed.RolesNamed("NOC")) > 0 {
			bed.EditRole("NOC", func(r *sandbox.Role) { r.Grants[zones] = "r" })
		}
	})

	state, err := run.Roles.Create(t.Context(), role("NOC", nil))

	testbed.Fails(t, err, "needs update on AAA/Roles")
	testbed.Equal(t, "grants in state", state.Grants, grants(rows{zones: "r"}))
}
