package groups_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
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
			bed.Inject(sandbox.Fault{Effect: sandbox.Page, Method: "GET", Path: sandbox.GroupPath(night), Times: 1, Body: `{"success": true, "total": 1, "data": [
				{"UserGroupID": 4, "UserGroupName": "Night", "RoleID": 4, "Users": [` + staleMembers + `], "Properties": [], "Preferences": []}]}`})

			_, _, err := bed.NewRun().Groups.Update(t.Context(), access.Group{ID: 4, Name: "Night", RoleID: 4}, access.Group{Name: "Late", RoleID: 4})

			testbed.Must(t, err)
			testbed.Equal(t, "the renamed group", bed.Group("Late").ID, night)
			testbed.Equal(t, "users", bed.Users(), want)
		})
	}
}
