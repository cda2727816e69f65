package groups_test

import (
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestCreate_EachRequestFailsInTurn(t *testing.T) {
	testbed.Sweep(t, func(t *testing.T, bed *testbed.Bed) (faulty, clean func()) {
		var state access.Group
		create := func() (err error) {
			state, err = bed.NewRun().Groups.Create(t.Context(), access.Group{Name: "Night", RoleID: 4})
			return err
		}
		return func() { _ = create() }, func() {
			if state.ID == 0 {
				testbed.Must(t, create())
			}
			testbed.Equal(t, "group", bed.Group("Night"), sandbox.Group{ID: int(state.ID), Name: "Night", RoleID: 4})
		}
	})
}

func TestUpdate_EachRequestFailsInTurn(t *testing.T) {
	testbed.Sweep(t, func(t *testing.T, bed *testbed.Bed) (faulty, clean func()) {
		want, users := furnish(bed), bed.Users()
		want.Name, want.RoleID = "Late", 5
		var err error
		return func() { _, _, err = bed.NewRun().Groups.Update(t.Context(), night, moved) }, func() {
			if err != nil {
				_, _, err = bed.NewRun().Groups.Update(t.Context(), night, moved)
			}
			testbed.Must(t, err)
			testbed.Equal(t, "group", bed.Group("Late"), want)
			testbed.Equal(t, "users", bed.Users(), users)
		}
	})
}

func TestDelete_EachRequestFailsInTurn(t *testing.T) {
	testbed.Sweep(t, func(t *testing.T, bed *testbed.Bed) (faulty, clean func()) {
		stock, id := bed.Groups(), access.ID(bed.AddGroup("Night", 4))
		var err error
		return func() {
				testbed.Fails(t, bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: 3}))
				err = bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: id})
			}, func() {
				if err != nil {
					testbed.Must(t, bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: id}))
				}
				testbed.Equal(t, "groups", bed.Groups(), stock)
			}
	})
}

func TestCreate_LostReplyAdoptsNoOtherGroup(t *testing.T) {
	for name, outside := range map[string]func(*testbed.Bed){
		"another role": func(bed *testbed.Bed) { bed.AddGroup("Night", 5) },
		"members":      func(bed *testbed.Bed) { furnish(bed) },
	} {
		bed := testbed.New(t, dialects.ListRowsEmpty)
		bed.Break("method=POST,effect=drop,times=1")
		held, err := bed.RunThrough(func(r *http.Request) {
			if r.Method == http.MethodPost {
				outside(bed)
			}
		}).Groups.Create(t.Context(), access.Group{Name: "Night", RoleID: 4})
		testbed.Fails(t, err, "may exist")
		testbed.Equal(t, name, held.ID, 0)
	}
}

func TestCreate_FailsIfTheServerGivesAnotherRole(t *testing.T) {
	bed := testbed.New(t)
	bed.Inject(sandbox.Fault{Method: "POST", Effect: sandbox.Page, Body: `{"success":true,"data":[{"UserGroupID":4}]}`})
	held, err := bed.RunThrough(func(r *http.Request) {
		if r.Method == http.MethodPost {
			bed.AddGroup("Night", 1)
		}
	}).Groups.Create(t.Context(), access.Group{Name: "Night", RoleID: 4})
	testbed.Fails(t, err, "holds role 1, not 4")
	testbed.Equal(t, "state", held, access.Group{ID: 4, Name: "Night", RoleID: 1, RoleName: "Administrator", Properties: access.Properties{}})
}
