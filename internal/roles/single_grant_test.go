package roles_test

import (
	"maps"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/roles"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestTwentyGrantsInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 10, func(t *testing.T, dialect sandbox.Dialect) {
		bed := testbed.With(t, sandbox.Options{Dialect: dialect, ExtraPermissions: 20})
		if !dialect.Has(sandbox.RowsCatalogue) {
			bed.Edit("Operator", func(r *sandbox.Role) { r.Grants[super], r.Grants[authTypes] = "", "" })
		}
		before := bed.Only("Operator")
		id := func(n int) access.GrantID {
			return access.GrantID{Role: operatorID, Key: access.Key(sandbox.ExtraKey(n))}
		}

		run, want := bed.NewRun(), maps.Clone(before.Grants)
		inParallel(t, 20, func(n int) error { _, err := add(t, run, id(n), grant("rx")); return err })
		err := run.Roles.ChangeGrant(t.Context(), roles.Granted{GrantID: id(0), Grant: grant("rx")}, grant("u")).Err
		testbed.Must(t, err)
		for n := range 20 {
			want[sandbox.ExtraKey(n)] = "rx"
		}
		want[sandbox.ExtraKey(0)] = "u"
		testbed.Equal(t, "rows", bed.Only("Operator").Grants, want)

		run = bed.NewRun()
		inParallel(t, 20, func(n int) error { _, err := revoke(t, run, id(n), want[sandbox.ExtraKey(n)]); return err })
		bed.Holds("Operator", before.Grants)
		testbed.Equal(t, "description", bed.Only("Operator").Description, before.Description)
		holding, err := run.Roles.ReadGrant(t.Context(), id(0), new(grant("u")))
		testbed.Must(t, err)
		testbed.Equal(t, "a removed grant", holding.Status, access.Absent)
	})
}

func TestAGrantThatIsHeldIsNotTakenOver(t *testing.T) {
	bed := testbed.New(t)
	for _, id := range []access.GrantID{{Role: operatorID, Key: zones}, {Role: 1, Key: super}} {
		holding, err := add(t, bed.NewRun(), id, access.Grant{})
		testbed.Fails(t, err, "already holds", `id = "`+id.String()+`"`)
		testbed.Equal(t, "status", holding.Status, access.Untouched)
	}
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestAGrantOnAMissingRole(t *testing.T) {
	run, id := testbed.New(t).NewRun(), access.GrantID{Role: 99, Key: zones}
	_, err := add(t, run, id, grant("r"))
	testbed.Fails(t, err, "no role with ID 99")
	holding, err := run.Roles.ReadGrant(t.Context(), id, nil)
	testbed.Must(t, err)
	testbed.Equal(t, "status", holding.Status, access.Absent)
	_, err = revoke(t, run, id, "r")
	testbed.Must(t, err)
}

func TestAPresenceGrantOnAServerThatPads(t *testing.T) {
	bed := testbed.New(t, sandbox.RowsCatalogue)
	run, presence := bed.NewRun(), access.GrantID{Role: 2, Key: super}
	_, err := add(t, run, presence, access.Grant{})
	testbed.Must(t, err)
	_, err = add(t, run, access.GrantID{Role: 2, Key: zones}, grant("r"))
	testbed.Must(t, err)
	bed.Holds("Anonymous", rows{bookmarks: "r", zones: "r", super: ""})
	_, err = revoke(t, bed.NewRun(), presence, "")
	testbed.Must(t, err)
	bed.Holds("Anonymous", rows{bookmarks: "r", zones: "r"})
}

func TestARowLeftByADroppedFlagGoesIntoState(t *testing.T) {
	bed := testbed.New(t, sandbox.UnavailableDropped)
	bed.Edit("Administrator", func(r *sandbox.Role) { delete(r.Grants, super) })
	holding, err := add(t, bed.NewRun(), access.GrantID{Role: 2, Key: super}, grant("r"))
	testbed.Fails(t, err, "did not grant read")
	bed.Holds("Anonymous", rows{bookmarks: "r", super: ""})
	testbed.Equal(t, "holding", holding, access.Holding{Status: access.Held})
}

func TestPaddingDoesNotPassForALostRevocation(t *testing.T) {
	bed := testbed.New(t, sandbox.RowsCatalogue)
	bed.Edit("Anonymous", func(r *sandbox.Role) { r.Grants[super] = "" })
	bed.Break("method=PUT,effect=page")
	holding, err := revoke(t, bed.NewRun(), access.GrantID{Role: 2, Key: super}, "")
	bed.Holds("Anonymous", rows{bookmarks: "r", super: ""})
	testbed.Fails(t, err, "not the API")
	testbed.Equal(t, "status", holding.Status, access.Held)
}
