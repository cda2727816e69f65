package roles_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

// Under padding, a read that went on after a failure would show global/SUPER, and a write would grant it.
func TestRead_FailedRequestGivesAnErrorOrTheTruth(t *testing.T) {
	t.Parallel()
	known := access.Role{ID: operatorID, Grants: access.Grants{"AAA/Tenant": {}}}
	for name, read := range map[string]func(*session.Session) (string, error){
		"refresh": func(run *session.Session) (string, error) { return shown(run.Roles.Refresh(t.Context(), known)) },
		"list": func(run *session.Session) (string, error) {
			return shown(run.Roles.List(t.Context(), access.Query{}, true))
		},
		"find": func(run *session.Session) (string, error) {
			return shown(run.Names(access.RoleKind).Find(t.Context(), "API"))
		},
		"grant": func(run *session.Session) (string, error) {
			return shown(run.Roles.ReadGrant(t.Context(), access.GrantID{Role: operatorID, Key: zones}, nil))
		},
		"catalogue": func(run *session.Session) (string, error) { return shown(run.Catalogue.Permissions(t.Context(), nil)) },
	} {
		for _, dialect := range []dialects.Dialect{{dialects.ListRowsAbsent}, {dialects.ListRowsAbsent, dialects.RowsCatalogue}} {
			bed := testbed.New(t, dialect...)
			bed.EditRole("Administrator", func(r *sandbox.Role) { delete(r.Grants, zones) })
			want, err := read(bed.NewRun())
			testbed.Must(t, err)
			for position := range bed.TakeRequests() {
				for _, times := range []int{1, 0} {
					bed.Inject(sandbox.Fault{Effect: sandbox.Page, Skip: position, Times: times})
					got, err := read(bed.NewRun())
					if err != nil {
						testbed.Fails(t, err, "not the API's")
					} else {
						testbed.Equal(t, fmt.Sprint(name, dialect, position), got, want)
					}
					bed.ClearFaults()
				}
			}
		}
	}
}

func shown[T any](result T, err error) (string, error) {
	text, _ := json.Marshal(result)
	return string(text), err
}

func TestList_LeavesOutARoleDeletedMeanwhile(t *testing.T) {
	bed := testbed.New(t, dialects.ListRowsAbsent, dialects.RowsCatalogue)
	listed, err := bed.RunThrough(func(r *http.Request) {
		if r.URL.Path == sandbox.RolePath(2) {
			bed.RemoveRole(2)
		}
	}).Roles.List(t.Context(), access.Query{}, true)
	testbed.Must(t, err)
	testbed.Equal(t, "roles", namesOf(listed), []string{"API", "Administrator", "Operator", "Publisher"})
}

func TestWrite_NeverSendsAnUnavailableOperation(t *testing.T) {
	bed := testbed.New(t, dialects.UnavailableDropped)
	_, _, err := bed.NewRun().Roles.Update(t.Context(), access.Role{ID: 2, Name: "Anonymous"}, role("Anonymous", rows{authTypes: "rd"}))
	testbed.Fails(t, err, "does not offer delete")
	_, err = add(t, bed.NewRun(), access.GrantID{Role: 2, Key: authTypes}, grant("rd"))
	testbed.Fails(t, err, "does not offer delete")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestUpdate_IgnoresAReplyAboutAnotherRole(t *testing.T) {
	bed := testbed.New(t)
	bed.Inject(sandbox.Fault{Method: "PUT", Effect: sandbox.Page, Body: `{"success":true,"data":[{"RoleID":3,"RoleName":"Guest","Description":"Users who are not signed in",
		"Permissions":[{"PermissionID":90007,"PackageName":"navigation","PermissionName":"Bookmarks","ReadFlag":1}]}]}`})
	held, _, err := bed.NewRun().Roles.Update(t.Context(), access.Role{ID: 2, Name: "Anonymous"}, access.Role{Name: "Guest"})
	testbed.Fails(t, err, `stored the name as "Anonymous"`)
	testbed.Equal(t, "ID", held.ID, 2)
}

func TestRevoke_SucceedsIfTheRoleIsDeletedMeanwhile(t *testing.T) {
	for _, goesBeforeTheWrite := range []bool{true, false} {
		bed := testbed.New(t, dialects.WriteReplyNone)
		run := bed.RunThrough(func(r *http.Request) {
			puts := bed.Count("PUT", sandbox.RolePath(operatorID))
			if puts > 0 || r.Method == http.MethodPut && goesBeforeTheWrite {
				bed.RemoveRole(operatorID)
			}
		})
		held, err := revoke(t, run, access.GrantID{Role: operatorID, Key: zones}, "r")
		testbed.Must(t, err)
		testbed.Equal(t, "status", held.Presence, access.GrantAbsent)
	}
}

func TestSingleGrant_IsUncertainOnlyWhileItsWriteMayArrive(t *testing.T) {
	for fault, want := range map[sandbox.Fault]access.Presence{
		{Effect: sandbox.Drop}:                           access.GrantUnknown,
		{Effect: sandbox.Page, Body: `{"success":true}`}: access.GrantAbsent,
	} {
		bed := testbed.New(t)
		fault.Method = http.MethodPut
		bed.Inject(fault)
		held, err := add(t, bed.NewRun(), access.GrantID{Role: 2, Key: zones}, grant("r"))
		testbed.Fails(t, err)
		testbed.Equal(t, string(fault.Effect), held.Presence, want)
	}
}

func TestCreate_RevokesWhatTheServerAdds(t *testing.T) {
	for _, dialect := range []dialects.Dialect{{dialects.WriteReplyNoRows}, {dialects.WriteReplyNone, dialects.ListRowsEmpty}} {
		bed := testbed.New(t, dialect...)
		_, err := bed.RunThrough(func(*http.Request) {
			if len(bed.RolesNamed("NOC")) > 0 && bed.Count("PUT", sandbox.RolePath(6)) == 0 {
				bed.EditRole("NOC", func(r *sandbox.Role) { r.Grants[zones] = "r" })
			}
		}).Roles.Create(t.Context(), role("NOC", nil))
		testbed.Must(t, err)
		bed.RequireGrants("NOC", nil)
		testbed.Equal(t, "revocations", bed.Count("PUT", sandbox.RolePath(6)), 1)
	}
}

func TestRead_BlankRowOfUnknownAvailabilityIsNoGrant(t *testing.T) {
	bed := testbed.New(t)
	bed.Inject(sandbox.Fault{Path: sandbox.RolePath(2), Effect: sandbox.Page,
		Body: `{"success":true,"data":[{"RoleID":2,"Permissions":[{"PermissionID":90005,"PackageName":"device","PermissionName":"Zones"}]}]}`})
	held, err := bed.NewRun().Roles.Get(t.Context(), 2)
	testbed.Must(t, err)
	testbed.Equal(t, "grants", held.Grants, access.Grants{})
}

func TestPadding_AdministratorsBlankRowIsNoProof(t *testing.T) {
	bed := testbed.New(t)
	for id := 2; id <= 5; id++ {
		bed.RemoveRole(id)
	}
	bed.EditRole("Administrator", func(r *sandbox.Role) { r.Grants[zones] = "" })
	held, err := bed.NewRun().Roles.Get(t.Context(), 1)
	testbed.Must(t, err)
	testbed.Equal(t, "global/SUPER", held.GrantStatus(super).Presence, access.GrantPresent)
}
