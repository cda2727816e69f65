package roles_test

import (
	"errors"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestRead_OnlyACompleteListProvesARoleGone(t *testing.T) {
	for _, fault := range []string{
		"effect=page,status=404", "effect=page", "effect=empty", "effect=drop", "status=401", "status=403", "status=404", "status=200", "status=500", "status=503",
	} {
		for _, where := range []string{"", ",path=" + sandbox.RolePath(2)} {
			t.Run(fault+where, func(t *testing.T) {
				bed := testbed.New(t)
				bed.Break(fault + where)
				if _, err := bed.NewRun().Roles.Refresh(t.Context(), access.Role{ID: 2}); err == nil || errors.Is(err, access.ErrGone) {
					t.Errorf("read: %v", err)
				}
				_, err := bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: 2})
				testbed.Fails(t, err)
				bed.Role("Anonymous")
			})
		}
	}
}

func TestDelete_IsVerified(t *testing.T) {
	bed := testbed.New(t)
	bed.Inject(sandbox.Fault{Method: "DELETE", Times: 1, Effect: sandbox.Page, Body: `{"success":true}`})
	_, err := bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: 2})
	testbed.Fails(t, err, "still lists it")

	bed.Break("path=" + sandbox.RolesPath)
	_, err = bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: 2})
	testbed.Fails(t, err, "stays in state")
}

func TestDelete_RefusesARoleInUse(t *testing.T) {
	bed := testbed.New(t, dialects.ListsCut, dialects.NumbersStrings)
	bed.AddGroup("Night shift", 2)
	bed.AddGroup("Day shift", 2)
	_, err := bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: 2})
	testbed.Fails(t, err, `"Day shift" and "Night shift"`)
	testbed.Equal(t, "writes", bed.Writes(), 0)

	bed.RemoveRole(2)
	_, err = bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: 2})
	testbed.Must(t, err)
}

func TestDelete_WhenGroupsCannotBeListed(t *testing.T) {
	for fault, goesAhead := range map[string]bool{
		"status=403": true, "effect=page,status=404": false, "status=200": false, "status=500": false,
		"status=503": false, "effect=page": false, "effect=page,status=500": false, "effect=drop": false,
	} {
		bed := testbed.New(t)
		bed.Break(fault + ",path=" + sandbox.UserGroupsPath)
		warning, err := bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: 2})
		testbed.Equal(t, fault, []bool{err == nil, warning != nil, len(bed.RolesNamed("Anonymous")) == 0}, []bool{goesAhead, goesAhead, goesAhead})
	}
}

func TestDelete_RetriesA404OnTheListOfGroups(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("effect=page,status=404,times=1,path=" + sandbox.UserGroupsPath)

	_, err := bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: operatorID})

	testbed.Fails(t, err, `hold it: "Operators"`)
	bed.Role("Operator")
}

func TestSharedRead_FailureIsNotCached(t *testing.T) {
	for _, path := range []string{sandbox.PermissionsPath, sandbox.RolesPath} {
		bed := testbed.New(t)
		run := bed.NewRun()
		bed.Break("method=GET,path=" + path)
		_, err := run.Roles.Create(t.Context(), role("NOC", rows{devices: "r"}))
		testbed.Fails(t, err, path)
		bed.ClearFaults()
		testbed.Fails(t, run.Catalogue.Check(t.Context(), nil, grants(rows{authTypes: "d"})), "does not offer")
		_, err = run.Roles.Create(t.Context(), role("NOC", rows{devices: "r"}))
		testbed.Must(t, err)
	}
}

func TestCatalogue_DenialNamesThePermission(t *testing.T) {
	for _, fault := range []string{"status=403", "status=200"} {
		bed := testbed.New(t)
		bed.Break(fault + ",path=" + sandbox.PermissionsPath)
		testbed.Fails(t, bed.NewRun().Catalogue.Require(t.Context(), devices), "needs read on AAA/Permissions")
	}
}
