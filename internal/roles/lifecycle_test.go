package roles_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
	"pgregory.net/rapid"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestStore_LifecycleInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 40, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		stock := bed.Roles()
		m := managed{t: t, bed: bed}

		m.converge("NOC", "  From a heredoc\n", rows{devices: "ru", zones: "r", authTypes: ""})
		testbed.Equal(t, "rows sent", bed.Role("NOC").Grants, rows{devices: "ru", zones: "r", authTypes: ""})
		id := m.state.ID
		m.converge("noc", "", rows{devices: "r", bookmarks: "crud"})

		bed.EditRole("noc", func(r *sandbox.Role) { r.Name, r.Description, r.Grants = "Other", "x", rows{devices: "rd", zones: "r"} })
		testbed.Must(t, m.refresh())
		testbed.Equal(t, "drift", []string{m.state.Name, m.state.Description}, []string{"Other", "x"})
		testbed.Equal(t, "drift", m.state.Grants[zones], grant("r"))
		m.converge("noc", "", rows{devices: "r", bookmarks: "crud"})

		m.converge("NOC 2", "", rows{})
		m.converge("NOC 2", "", rows{super: ""})
		testbed.Equal(t, "ID after renames", m.state.ID, id)

		bed.RemoveRole(int(id))
		m.converge("NOC 2", "", rows{})
		testbed.Must(t, m.destroy())
		_, err := bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: id})
		testbed.Must(t, err)
		testbed.Equal(t, "roles left", bed.Roles(), stock)
	})
}

func TestGrantsWithoutFlags_InEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 20, func(t *testing.T, dialect dialects.Dialect) {
		bed, visible := testbed.New(t, dialect...), !dialect.Has(dialects.RowsCatalogue)
		m := managed{t: t, bed: bed}
		m.converge("NOC", "", rows{devices: "r"})

		bed.EditRole("NOC", func(r *sandbox.Role) { r.Grants[super], r.Grants[zones] = "", "" })
		testbed.Must(t, m.refresh())
		want := rows{devices: "r"}
		if visible {
			want[super] = ""
		}
		testbed.Equal(t, "state", m.state.Grants, grants(want))
		testbed.Equal(t, "warned", bed.NewRun().Catalogue.UnverifiableWarning(t.Context(), super) != nil, !visible)

		administrator, err := bed.NewRun().Roles.Refresh(t.Context(), access.Role{ID: 1})
		testbed.Must(t, err)
		_, shown := administrator.Grants[super]
		testbed.Equal(t, "shown in a role that holds every row", shown, visible)

		if visible && dialect.Has(dialects.PutKeeps) {
			testbed.Fails(t, m.apply(role("NOC", rows{devices: "r"})), super, "still lists")
			testbed.Equal(t, "state", m.state.Grants, grants(want))
		} else if visible {
			m.converge("NOC", "", rows{devices: "r"})
		}
	})
}

func TestRead_MissingBlankRowIsDriftOnlyIfItWasAGrant(t *testing.T) {
	bed := testbed.New(t)
	m := managed{t: t, bed: bed}
	m.converge("NOC", "", rows{super: "", zones: ""})
	bed.EditRole("NOC", func(r *sandbox.Role) { r.Grants = nil })
	testbed.Must(t, m.refresh())
	testbed.Equal(t, "state", m.state.Grants, grants(rows{zones: ""}))
}

// A blank entry in state would make a configuration that accepts the change plan an update. On a server
// that pads its roles, any update can drop a permission that has no operations.
func TestRead_PermissionThatLostItsLastFlagLeavesState(t *testing.T) {
	for _, dialect := range []dialects.Answer{dialects.RowsOwn, dialects.RowsCatalogue} {
		for name, left := range map[string]rows{"no row": {devices: "r"}, "a blank row": {devices: "r", zones: ""}} {
			t.Run(fmt.Sprint(dialect, ", ", name), func(t *testing.T) {
				bed := testbed.New(t, dialect)
				m := managed{t: t, bed: bed}
				m.converge("NOC", "", rows{devices: "r", zones: "ru"})

				bed.EditRole("NOC", func(r *sandbox.Role) { r.Grants = left })
				testbed.Must(t, m.refresh())

				testbed.Equal(t, "state", m.state.Grants, grants(rows{devices: "r"}))
			})
		}
	}
}

func drawRows(bed *testbed.Bed) *rapid.Generator[rows] {
	offers := bed.Offers()
	// A server that keeps or pads rows cannot take back, or cannot show, a grant without flags.
	if bed.Dialect.Has(dialects.PutKeeps) || bed.Dialect.Has(dialects.RowsCatalogue) {
		maps.DeleteFunc(offers, func(_, letters string) bool { return letters == "" })
	}
	return rapid.Custom(func(t *rapid.T) rows {
		drawn := rows{}
		for _, key := range rapid.SliceOfN(rapid.SampledFrom(slices.Sorted(maps.Keys(offers))), 0, 8).Draw(t, "keys") {
			letters := slices.DeleteFunc(strings.Split(offers[key], ""), func(string) bool { return rapid.Bool().Draw(t, "left out") })
			drawn[key] = strings.Join(letters, "")
		}
		return drawn
	})
}

func TestStore_AnyHistoryEndsAsConfigured(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bed := testbed.New(t, testbed.DrawDialect(t)...)
		someRows := drawRows(bed)
		names := rapid.SampledFrom([]string{"NOC", "noc", "Operator 2", `a/b & "c" 100%`, "運用"})
		descriptions := rapid.SampledFrom([]string{"", "text", " text\n", "\n", "<b>&amp;"})

		m := managed{t: t, bed: bed}
		for range rapid.IntRange(1, 5).Draw(t, "applies") {
			id := int(m.state.ID)
			switch rapid.SampledFrom([]string{"nothing", "edit", "delete"}).Draw(t, "outside") {
			case "edit":
				if id != 0 {
					bed.SaveRole(sandbox.Role{ID: id, Name: names.Draw(t, "name"), Description: descriptions.Draw(t, "text"), Grants: someRows.Draw(t, "rows")})
				}
			case "delete":
				bed.RemoveRole(id)
			}
			m.converge(names.Draw(t, "name"), descriptions.Draw(t, "text"), someRows.Draw(t, "rows"))
			testbed.Equal(t, "roles beside the stock ones", len(bed.Roles()), 6)
		}
	})
}

func TestStore_RequestCounts(t *testing.T) {
	for _, dialect := range []dialects.Dialect{nil, {dialects.ListRowsAbsent}, {dialects.RowsCatalogue, dialects.ListRowsEmpty}} {
		const n = 150
		bed := testbed.New(t, dialect...)
		run := bed.NewRun()
		created := make([]access.Role, n)
		inParallel(t, n, func(i int) (err error) {
			created[i], err = run.Roles.Create(t.Context(), role(fmt.Sprint("Role ", i), rows{devices: "r"}))
			return err
		})
		testbed.Equal(t, "catalogue reads", bed.Count("GET", sandbox.PermissionsPath), 1)
		extra := len(bed.TakeRequests()) - n
		if extra > 5 {
			t.Errorf("%v: creating took %d extra requests", dialect, extra)
		}

		run = bed.NewRun()
		inParallel(t, n, func(i int) error { _, err := run.Roles.Refresh(t.Context(), created[i]); return err })
		extra = len(bed.TakeRequests()) - n
		if extra > 3 {
			t.Errorf("%v: refreshing took %d extra requests", dialect, extra)
		}
	}
}

func inParallel(t *testing.T, n int, do func(int) error) {
	t.Helper()
	var group errgroup.Group
	for i := range n {
		group.Go(func() error { return do(i) })
	}
	testbed.Must(t, group.Wait())
}
