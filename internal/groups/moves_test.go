package groups_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestRelease_FailsIfTheAssignedGroupCannotBeRead(t *testing.T) {
	bed := testbed.New(t)
	store := bed.NewRun().Groups
	user, err := store.FindUser(t.Context(), "Administrator")
	testbed.Must(t, err)
	bed.Break("effect=page,path=" + sandbox.GroupPath(1))

	warning, err := store.Release(t.Context(), user, 1, access.Ref{ID: sandbox.OperatorsGroup})

	// Success here would drop the resource from state while the user is still an administrator.
	testbed.Fails(t, err, sandbox.GroupPath(1))
	testbed.Equal(t, "warning", warning, nil)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestUpdate_DoesNotUndoAnEarlierRunsMoveThatAReadLagsBehind(t *testing.T) {
	// An earlier run moved user 4 out of Night and user 5 into it. The first read shows the opposite.
	for name, staleMembers := range map[string]string{"has a leaver": "4,5", "lacks a joiner": ""} {
		t.Run(name, func(t *testing.T) {
			bed := testbed.New(t)
			night := bed.AddGroup("Night", 4)
			bed.SaveUser(sandbox.User{Username: "leaver", Group: sandbox.OperatorsGroup})
			bed.SaveUser(sandbox.User{Username: "joiner", Group: night})
			want := bed.Users()
			staleRead := staleNight(staleMembers)
			staleRead.Times = 1
			bed.Inject(staleRead)

			_, _, err := bed.NewRun().Groups.Update(t.Context(), access.Group{ID: 4, Name: "Night", RoleID: 4}, access.Group{Name: "Late", RoleID: 4})

			testbed.Must(t, err)
			testbed.Equal(t, "the renamed group", bed.Group("Late").ID, night)
			testbed.Equal(t, "users", bed.Users(), want)
		})
	}
}

// staleNight is a read of the group Night that shows the given members.
func staleNight(members string) sandbox.Fault {
	return sandbox.Fault{Effect: sandbox.Page, Method: "GET", Path: sandbox.GroupPath(4), Body: `{"success": true, "total": 1, "data": [
		{"UserGroupID": 4, "UserGroupName": "Night", "RoleID": 4, "Users": [` + members + `], "Properties": [], "Preferences": []}]}`}
}

func TestUpdate_RefusesWhileReadsStillShowAUserWhomTheRunMovedOut(t *testing.T) {
	bed := testbed.New(t)
	bed.SaveUser(sandbox.User{Username: "owl", Group: bed.AddGroup("Night", 4)})
	store := bed.NewRun().Groups
	owl, err := store.FindUser(t.Context(), "owl")
	testbed.Must(t, err)
	_, err = store.Place(t.Context(), owl, access.Ref{ID: sandbox.OperatorsGroup})
	testbed.Must(t, err)
	bed.Inject(staleNight("4"))
	bed.TakeRequests()

	_, _, err = store.Update(t.Context(), night, moved)

	testbed.Fails(t, err, "contradict this run's move")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestStore_DoesNotTrustReadsThatLackAUserWhomTheRunMovedIn(t *testing.T) {
	bed := testbed.New(t, dialects.DeleteMembersDone)
	bed.AddGroup("Night", 4)
	store := bed.NewRun().Groups
	operator, err := store.FindUser(t.Context(), "operator")
	testbed.Must(t, err)

	// The server accepts the move, but the read after it fails. From then on, reads lag.
	bed.Break("effect=page,method=GET,skip=1,path=" + sandbox.GroupPath(4))
	_, err = store.Place(t.Context(), operator, night.Ref())
	testbed.Fails(t, err, "could not be read")
	bed.ClearFaults()
	bed.Inject(staleNight(""))
	bed.TakeRequests()

	_, _, err = store.Update(t.Context(), night, moved)
	testbed.Fails(t, err, "contradict this run's move")
	testbed.Fails(t, store.Delete(t.Context(), night.Ref()), "has 1 member")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestPlace_DoesNotCountAMoveThatTheServerIgnored(t *testing.T) {
	bed := testbed.New(t)
	store := bed.NewRun().Groups
	operator, err := store.FindUser(t.Context(), "operator")
	testbed.Must(t, err)
	bed.Inject(sandbox.Fault{Effect: sandbox.Page, Method: "PUT", Body: `{"success": true}`})

	mayBeThere, err := store.Place(t.Context(), operator, access.Ref{ID: 1})

	testbed.Fails(t, err, `"operator" is not in user group "Administrators"`)
	testbed.Equal(t, "the user may be in the group", mayBeThere, false)
}

func TestRelease_NamesTheGroupOfAUserWhoWasMovedDuringTheRun(t *testing.T) {
	bed := testbed.New(t)
	store := bed.NewRun().Groups
	user, err := store.FindUser(t.Context(), "api")
	testbed.Must(t, err)
	bed.SaveUser(sandbox.User{ID: int(user.ID), Username: "api", Group: 1})

	warning, err := store.Release(t.Context(), user, user.Group, access.Ref{ID: sandbox.OperatorsGroup})

	testbed.Must(t, err)
	testbed.Says(t, warning.Detail, `user group "Administrators"`)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestRelease_MakesNoRequestIfTheUserIsInTheFallbackGroupAlready(t *testing.T) {
	bed := testbed.New(t)
	operator := access.User{ID: 3, Username: "operator", Group: sandbox.OperatorsGroup}

	warning, err := bed.NewRun().Groups.Release(t.Context(), operator, operator.Group, access.Ref{ID: operator.Group})

	testbed.Must(t, err)
	testbed.Equal(t, "warning", warning, nil)
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 0)
}
