package roles_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestWrite_UnavailableOperationsInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 10, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		m := managed{t: t, bed: bed}
		err := m.apply(role("NOC", rows{authTypes: "rdx", super: "r", "no/Such": "r"}))
		testbed.Fails(t, err, "does not offer delete and execute. It offers read and update.", "offers no operations", `no permission "no/Such"`)
		testbed.Equal(t, "writes", bed.Writes(), 0)

		// Once some role holds the flag, the server is the judge.
		bed.EditRole("Publisher", func(r *sandbox.Role) { r.Grants[authTypes] = "d" })
		err = m.apply(role("NOC", rows{authTypes: "rd"}))
		if dialect.Has(dialects.UnavailableDropped) {
			testbed.Fails(t, err, `did not grant delete on "AAA/AuthTypes"`)
			testbed.Equal(t, "state", m.state.Grants, grants(rows{authTypes: "r"}))
			bed.RequireGrants("NOC", rows{authTypes: "r"})
		} else {
			testbed.Fails(t, err, "Permissions: a flag of AAA/AuthTypes is not available")
			bed.RequireNoRole("NOC")
		}
	})
}

func TestWrite_UnknownAvailabilityLetsTheServerDecide(t *testing.T) {
	bed := testbed.New(t, dialects.ListRowsAbsent)
	bed.Break("status=403,path=" + sandbox.RolePath(1))
	run := bed.NewRun()
	for range 3 {
		testbed.Must(t, run.Catalogue.Check(t.Context(), nil, grants(rows{authTypes: "d"})))
	}
	testbed.Equal(t, "reads of Administrator", bed.Count("GET", sandbox.RolePath(1)), 1)
}

func TestUpdate_RevokesKeptRowsWithZeroFlags(t *testing.T) {
	bed := testbed.New(t, dialects.PutKeeps, dialects.RowsCatalogue)
	m := managed{t: t, bed: bed}
	m.converge("NOC", "", rows{devices: "r", zones: "ru"})
	m.converge("NOC", "", rows{devices: "r"})
	testbed.Equal(t, "rows", bed.Role("NOC").Grants, rows{devices: "r", zones: ""})
	testbed.Equal(t, "updates", bed.Count("PUT", sandbox.RolePath(6)), 2)
}

func TestUpdate_FailsIfIgnoredAndStateIsTrue(t *testing.T) {
	bed := testbed.New(t)
	m := managed{t: t, bed: bed}
	m.converge("NOC", "old", rows{devices: "rd", zones: "r"})
	before := m.state
	bed.Inject(sandbox.Fault{Method: "PUT", Effect: sandbox.Page, Body: `{"success":true,"data":[]}`})
	testbed.Fails(t, m.apply(role("New", rows{devices: "ru"})), `stored the name as "NOC"`, `stored the description as "old"`,
		`did not grant update on "device/Devices"`, `still grants delete on "device/Devices"`, `still grants read on "device/Zones"`)
	testbed.Equal(t, "state", m.state, before)
}

func TestUpdate_RefusalIsAFailureEvenIfTheServerActed(t *testing.T) {
	bed := testbed.New(t)
	m := managed{t: t, bed: bed}
	m.converge("NOC", "", rows{devices: "r"})
	bed.Break("method=PUT,status=200,after")
	testbed.Fails(t, m.apply(role("NOC", rows{zones: "r"})), "Injected fault")
	testbed.Equal(t, "state", m.state.Grants, grants(rows{zones: "r"}))
}

func TestUpdate_LostRepliesAreSettledByARead(t *testing.T) {
	bed := testbed.New(t)
	m := managed{t: t, bed: bed}
	m.converge("NOC", "", rows{devices: "r"})
	bed.Break("method=PUT,effect=drop,after")
	m.converge("NOC", "", rows{zones: "r"})
}

func TestUpdate_PaddingDoesNotHideALostWrite(t *testing.T) {
	bed := testbed.New(t, dialects.RowsCatalogue)
	m := managed{t: t, bed: bed}
	m.converge("NOC", "", rows{devices: "r"})
	bed.Break("method=PUT,effect=page")
	testbed.Fails(t, m.apply(role("NOC", rows{devices: "r", super: ""})), "not the API")
	testbed.Equal(t, "state", m.state.Grants, grants(rows{devices: "r"}))
}
