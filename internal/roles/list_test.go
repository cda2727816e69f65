package roles_test

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestLookups_InEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 10, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		run := bed.NewRun()
		// Only Operator reveals zones, and no role of its own reveals auth types.
		bed.EditRole("Administrator", func(r *sandbox.Role) { delete(r.Grants, zones); delete(r.Grants, authTypes) })
		permissions, err := run.Catalogue.Permissions(t.Context(), nil)
		testbed.Must(t, err)
		testbed.Equal(t, "zones", *permissions[zones].Available, grant("crud"))
		testbed.Equal(t, "auth types revealed", permissions[authTypes].Available != nil, dialect.Has(dialects.RowsCatalogue))

		for _, name := range []string{"Operator 2", "operator", `a/b:c;d+e&f%"g"`, "Cafe\u0301"} {
			id := bed.SaveRole(sandbox.Role{Name: name, Grants: rows{authTypes: "r"}})
			found, err := run.Roles.Names().Find(t.Context(), name)
			testbed.Must(t, err)
			testbed.Equal(t, name, int(found), id)
		}
		found, _ := run.Roles.Names().Find(t.Context(), "Caf\u00e9")
		testbed.Equal(t, "a name as Terraform normalises it", found, 9)
		_, err = run.Roles.Names().Find(t.Context(), "Publsher")
		testbed.Fails(t, err, `Did you mean "Publisher"?`)
		bed.SaveRole(sandbox.Role{Name: "Operator"})
		_, err = run.Roles.Names().Find(t.Context(), "Operator")
		testbed.Fails(t, err, "IDs 4 and 10")

		permissions, err = run.Catalogue.Permissions(t.Context(), new("AAA"))
		testbed.Must(t, err)
		testbed.Equal(t, "auth types, now revealed", *permissions[authTypes].Available, grant("ru"))

		roles, err := run.Roles.List(t.Context(), access.Query{Name: func(name string) bool { return name[0] == 'O' }}, true)
		testbed.Must(t, err)
		testbed.Equal(t, "roles", roles, []access.Role{
			{ID: 4, Name: "Operator", Description: "Day-to-day monitoring", Grants: grants(bed.Roles()[3].Grants)},
			{ID: 10, Name: "Operator", Grants: access.Grants{}},
			{ID: 6, Name: "Operator 2", Grants: grants(rows{authTypes: "r"})},
		})
	})
}

// In one reply, these roles would be more than twice the size limit.
func TestList_ThousandRolesOfFiveHundredRows(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes minutes under the race detector, and runs nothing concurrently")
	}
	t.Parallel()
	bed := testbed.With(t, sandbox.Options{ExtraPermissions: 500})
	many := rows{}
	for n := range 500 {
		many[sandbox.ExtraKey(n)] = "r"
	}
	for n := range 1000 {
		bed.SaveRole(sandbox.Role{Name: fmt.Sprint("Role ", n), Grants: many})
	}
	roles, err := bed.NewRun().Roles.List(t.Context(), access.Query{}, true)
	testbed.Must(t, err)
	testbed.Equal(t, "roles", len(roles), 1005)
	testbed.Equal(t, "the last role's grants", roles[1004].Grants, grants(many))
	testbed.Equal(t, "eleven pages and a check for padding", bed.Count("GET", sandbox.RolesPath), 12)
}
