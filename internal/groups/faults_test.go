package groups_test

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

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

func TestDelete_RefusesAGroupWithMembersWhicheverRequestFails(t *testing.T) {
	for position := range 3 {
		for _, effect := range []string{"effect=drop", "effect=cut", "effect=page", "effect=page,status=404", "status=500", "status=503"} {
			bed := testbed.New(t, testbed.Awkward()...)
			bed.Break(fmt.Sprintf("%s,skip=%d,times=1", effect, position))

			testbed.Fails(t, bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: sandbox.OperatorsGroup}))

			testbed.Equal(t, "writes", bed.Writes(), 0)
		}
	}
}
