package roles_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func namesOf(roles []access.Role) (names []string) {
	for _, role := range roles {
		names = append(names, role.Name)
	}
	return names
}

func TestLookups_SeeThisRunsWritesDespiteStaleReads(t *testing.T) {
	bed := testbed.New(t)
	run := bed.NewRun()
	_, err := run.Roles.Delete(t.Context(), access.Ref{ID: 5})
	testbed.Must(t, err)
	_, _, err = run.Roles.Update(t.Context(), access.Role{ID: 2, Name: "Anonymous"}, access.Role{Name: "Guest"})
	testbed.Must(t, err)
	bed.Break("effect=stale")
	bed.TakeRequests()

	listed, err := run.Roles.List(t.Context(), access.Query{}, false)
	testbed.Must(t, err)
	testbed.Equal(t, "roles", namesOf(listed), []string{"API", "Administrator", "Guest", "Operator"})
	guest, err := run.Roles.Get(t.Context(), 2)
	testbed.Must(t, err)
	testbed.Equal(t, "name", guest.Name, "Guest")
	_, err = run.Roles.Get(t.Context(), 5)
	testbed.Fails(t, err, "no role with ID 5")
	testbed.Fails(t, run.Names(access.RoleKind).Require(t.Context(), 5), "no role with ID 5")

	for name, isFree := range map[string]bool{"Publisher": true, "Anonymous": true, "guest": false} {
		owner, err := run.Names(access.RoleKind).NameOwner(t.Context(), name, 0)
		testbed.Must(t, err)
		testbed.Equal(t, "whether "+name+" is free", owner.ID == 0, isFree)
	}
	owner, err := run.Names(access.RoleKind).NameOwner(t.Context(), "guest", 2)
	testbed.Must(t, err)
	testbed.Equal(t, "a role's own name", owner, access.Ref{})
}

func TestNameCheck_ListsAgainIfTheOldListMayMissTheName(t *testing.T) {
	bed := testbed.New(t, dialects.DuplicatesAccepted)
	run := bed.NewRun()
	bed.Break("method=POST,status=400,text=Duplicate entry,after,times=1")
	_, err := run.Roles.Create(t.Context(), role("NOC", nil))
	testbed.Fails(t, err, "refused")
	_, err = run.Roles.Create(t.Context(), role("NOC", nil))
	testbed.Fails(t, err, "already has a role")
	bed.Role("NOC")

	bed.SaveRole(sandbox.Role{Name: "Guest"})
	_, _, err = run.Roles.Update(t.Context(), access.Role{ID: 2, Name: "Anonymous"}, access.Role{Name: "Guest"})
	testbed.Fails(t, err, "already has a role")
	bed.Role("Guest")
}

func TestDelete_SucceedsDespiteStaleReads(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("effect=stale,method=GET,times=2,path=" + sandbox.RolePath(5))
	_, err := bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: 5})
	testbed.Must(t, err)
	bed.RequireNoRole("Publisher")
}

func TestRead_FailureIsNeverCachedAsGone(t *testing.T) {
	bed := testbed.New(t)
	run := bed.NewRun()
	bed.Break("method=GET,effect=page,path=" + sandbox.RolePath(5))
	bed.Break("method=GET,effect=page,path=" + sandbox.RolePath(2))
	bed.Inject(sandbox.Fault{Method: "DELETE", Path: sandbox.RolePath(2), Effect: sandbox.Page, Body: `{"success":true}`})
	_, err := run.Roles.Delete(t.Context(), access.Ref{ID: 5})
	testbed.Must(t, err)
	_, err = run.Roles.Delete(t.Context(), access.Ref{ID: 2})
	testbed.Fails(t, err, "still lists it")

	bed.Break("status=503,path=" + sandbox.RolesPath)
	_, err = run.Roles.Delete(t.Context(), access.Ref{ID: 2})
	testbed.Fails(t, err, "no complete list confirms it")
}

func TestCreate_ServerMayReuseAnID(t *testing.T) {
	bed := testbed.New(t)
	bed.Inject(sandbox.Fault{Method: "POST", Effect: sandbox.Page, Body: `{"success":true,"data":[{"RoleID":5,"RoleName":"NOC","Permissions":[]}]}`})
	held, err := bed.NewRun().Roles.Create(t.Context(), role("NOC", nil))
	testbed.Must(t, err)
	testbed.Equal(t, "ID", held.ID, 5)
}

func TestRevokeGrant_SparesANewRoleThatGotTheIDOfItsDeletedRole(t *testing.T) {
	bed := testbed.New(t, dialects.IDsReused)
	id := access.ID(bed.SaveRole(sandbox.Role{Name: "NOC", Grants: rows{zones: "r"}}))
	run := bed.NewRun()
	_, err := run.Roles.Delete(t.Context(), access.Ref{ID: id, Name: "NOC"})
	testbed.Must(t, err)
	replacement, err := run.Roles.Create(t.Context(), role("NOC", rows{zones: "r"}))
	testbed.Must(t, err)
	testbed.Equal(t, "the new role's ID", replacement.ID, id)

	_, err = revoke(t, run, access.GrantID{Role: id, Key: zones}, "r")

	testbed.Must(t, err)
	bed.RequireGrants("NOC", rows{zones: "r"})
}

func TestCachedName_ForgetsARoleThatTheRunHasDeleted(t *testing.T) {
	run := testbed.New(t).NewRun()
	names := run.Roles.Names()
	name, err := names.CachedName(t.Context(), 2)
	testbed.Must(t, err)
	testbed.Equal(t, "the name before the delete", name, "Anonymous")
	// A run confirms its first delete with a new list of roles, and later deletes without one.
	// It therefore takes two deletes to leave a deleted role in the cached list.
	for _, id := range []access.ID{5, 2} {
		_, err = run.Roles.Delete(t.Context(), access.Ref{ID: id})
		testbed.Must(t, err)
	}

	name, err = names.CachedName(t.Context(), 2)

	testbed.Must(t, err)
	testbed.Equal(t, "the name after the delete", name, "")
}
