package access_test

import (
	"maps"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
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

		run, want := newRun(bed), maps.Clone(before.Grants)
		inParallel(t, 20, func(n int) error { _, err := run.AddGrant(t.Context(), id(n), grant("rx")); return err })
		_, err := run.ChangeGrant(t.Context(), id(0), grant("u"))
		testbed.Must(t, err)
		for n := range 20 {
			want[sandbox.ExtraKey(n)] = "rx"
		}
		want[sandbox.ExtraKey(0)] = "u"
		testbed.Equal(t, "rows", bed.Only("Operator").Grants, want)

		run = newRun(bed)
		inParallel(t, 20, func(n int) error { _, err := run.RemoveGrant(t.Context(), id(n)); return err })
		bed.Holds("Operator", before.Grants)
		testbed.Equal(t, "description", bed.Only("Operator").Description, before.Description)
		holding, err := run.ReadGrant(t.Context(), id(0), new(grant("u")))
		testbed.Must(t, err)
		testbed.Equal(t, "a removed grant", holding.Status, access.Absent)
	})
}

func TestAGrantThatIsHeldIsNotTakenOver(t *testing.T) {
	bed := testbed.New(t)
	for _, id := range []access.GrantID{{Role: operatorID, Key: zones}, {Role: 1, Key: super}} {
		holding, err := newRun(bed).AddGrant(t.Context(), id, access.Grant{})
		testbed.Fails(t, err, "already holds", `id = "`+id.String()+`"`)
		testbed.Equal(t, "status", holding.Status, access.Untouched)
	}
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestAGrantOnAMissingRole(t *testing.T) {
	run, id := newRun(testbed.New(t)), access.GrantID{Role: 99, Key: zones}
	_, err := run.AddGrant(t.Context(), id, grant("r"))
	testbed.Fails(t, err, "no role with ID 99")
	holding, err := run.ReadGrant(t.Context(), id, nil)
	testbed.Must(t, err)
	testbed.Equal(t, "status", holding.Status, access.Absent)
	_, err = run.RemoveGrant(t.Context(), id)
	testbed.Must(t, err)
}

func TestAPresenceGrantOnAServerThatPads(t *testing.T) {
	bed := testbed.New(t, sandbox.RowsCatalogue)
	run, presence := newRun(bed), access.GrantID{Role: 2, Key: super}
	_, err := run.AddGrant(t.Context(), presence, access.Grant{})
	testbed.Must(t, err)
	_, err = run.AddGrant(t.Context(), access.GrantID{Role: 2, Key: zones}, grant("r"))
	testbed.Must(t, err)
	bed.Holds("Anonymous", rows{bookmarks: "r", zones: "r", super: ""})
	_, err = newRun(bed).RemoveGrant(t.Context(), presence)
	testbed.Must(t, err)
	bed.Holds("Anonymous", rows{bookmarks: "r", zones: "r"})
}

func TestARowLeftByADroppedFlagGoesIntoState(t *testing.T) {
	bed := testbed.New(t, sandbox.UnavailableDropped)
	bed.Edit("Administrator", func(r *sandbox.Role) { delete(r.Grants, super) })
	holding, err := newRun(bed).AddGrant(t.Context(), access.GrantID{Role: 2, Key: super}, grant("r"))
	testbed.Fails(t, err, "did not grant read")
	bed.Holds("Anonymous", rows{bookmarks: "r", super: ""})
	testbed.Equal(t, "holding", holding, access.Holding{Status: access.Held})
}

func TestPaddingDoesNotPassForALostRevocation(t *testing.T) {
	bed := testbed.New(t, sandbox.RowsCatalogue)
	bed.Edit("Anonymous", func(r *sandbox.Role) { r.Grants[super] = "" })
	bed.Break("method=PUT,effect=page")
	holding, err := newRun(bed).RemoveGrant(t.Context(), access.GrantID{Role: 2, Key: super})
	bed.Holds("Anonymous", rows{bookmarks: "r", super: ""})
	testbed.Fails(t, err, "not the API")
	testbed.Equal(t, "status", holding.Status, access.Held)
}
