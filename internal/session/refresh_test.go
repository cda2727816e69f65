package session_test

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/roles"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestRefresh_LargePlanSharesItsReads(t *testing.T) {
	testbed.EachDialect(t, 0, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		want := sandbox.Grants{zones: "ru"}
		restricted := map[string]string{deviceGroup: "4"}
		for n := range 100 {
			bed.SaveGroup(sandbox.Group{Name: fmt.Sprint("Group ", n), RoleID: bed.SaveRole(sandbox.Role{Name: fmt.Sprint("Role ", n), Grants: want}), Properties: sandbox.Restricted(restricted)})
		}
		most := 20
		if dialect.Has(dialects.ListRowsAbsent) || dialect.Has(dialects.ListRowsEmpty) || dialect.Has(dialects.ListsCut) || dialect.Has(dialects.ListPropertiesEmpty) {
			most = 105
		}
		if dialect.Has(dialects.ListsCut) && dialect.Has(dialects.RowsCatalogue) {
			most += 8 // the catalogue, which tells padding from grants, comes four to a page
		}
		run := bed.NewRun()
		for id := range access.ID(100) {
			role, err := run.Roles.Refresh(t.Context(), access.Role{ID: id + 6})
			testbed.Must(t, err)
			testbed.Equal(t, "grants", role.Grants, testbed.Grants(want))
		}
		forRoles := len(bed.TakeRequests())
		for id := range access.ID(100) {
			group, err := run.Groups.Refresh(t.Context(), access.Group{ID: id + 4})
			testbed.Must(t, err)
			testbed.Equal(t, "properties", group.Properties, restricted)
		}
		forGroups := len(bed.TakeRequests())
		if max(forRoles, forGroups) > most {
			t.Errorf("%d requests for roles and %d for groups, want at most %d", forRoles, forGroups, most)
		}

		bed.EditRole("Role 0", func(r *sandbox.Role) { r.Grants[devices] = "r" })
		testbed.Must(t, run.Roles.AddGrant(t.Context(), roles.SingleGrant{GrantID: access.GrantID{Role: 6, Key: rolesKey}, Flags: testbed.Grant("r")}).Err)
		bed.RequireGrants("Role 0", sandbox.Grants{zones: "ru", devices: "r", rolesKey: "r"})
	})
}

func TestRefresh_FewRolesDoNotListALargeServer(t *testing.T) {
	bed := testbed.New(t)
	for n := range 2000 {
		bed.SaveRole(sandbox.Role{Name: fmt.Sprint("Role ", n), Grants: sandbox.Grants{zones: "r"}})
	}
	run := bed.NewRun()
	for id := range access.ID(25) {
		_, err := run.Roles.Refresh(t.Context(), access.Role{ID: id + 6})
		testbed.Must(t, err)
	}
	testbed.Equal(t, "lists: only the sample of ten", bed.Count(http.MethodGet, sandbox.RolesPath), 1)
}
