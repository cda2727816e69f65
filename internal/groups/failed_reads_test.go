package groups_test

import (
	"errors"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestGetUser_NeedsACompleteListToSayThatAUserIsGone(t *testing.T) {
	const userWithoutID = `{"success": true, "total": 1, "data": [{"Username": "operator", "AccountStatus": 1, "UserGroup": {"id": "3"}}]}`
	for name, fault := range map[string]sandbox.Fault{
		"a failed list":        {Effect: sandbox.Page},
		"a denied list":        {Effect: sandbox.Refuse, Status: 403},
		"a user without an ID": {Effect: sandbox.Page, Body: userWithoutID},
	} {
		bed := testbed.New(t)
		bed.Inject(fault)

		_, err := bed.NewRun().Groups.GetUser(t.Context(), 3)

		if err == nil || errors.Is(err, access.ErrGone) {
			t.Errorf("%s gave the error %v, want one that does not mean that the user is gone", name, err)
		}
	}
}

func TestDelete_RefusesIfAnUnreadableUserMayBeAMember(t *testing.T) {
	bed := testbed.New(t)
	bed.AddGroup("Night", 4)
	bed.Inject(sandbox.Fault{Effect: sandbox.Page, Method: "GET", Path: sandbox.GroupPath(4),
		Body: `{"success": true, "data": [{"UserGroupID": 4, "UserGroupName": "Night", "RoleID": 4, "Properties": [], "Preferences": []}]}`})
	bed.Inject(sandbox.Fault{Effect: sandbox.Page, Path: sandbox.UsersPath,
		Body: `{"success": true, "total": 1, "data": [{"UserID": 9, "Username": "owl", "AccountStatus": 1, "UserGroup": true}]}`})

	err := bed.NewRun().Groups.Delete(t.Context(), night.Ref())

	testbed.Fails(t, err, "may have members", `"owl"`)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestUpdate_SendsNothingIfTheListOfUsersLacksAMemberOfAnUnknownShape(t *testing.T) {
	bed := testbed.New(t, dialects.GroupUsersOther)
	furnish(bed)
	bed.Inject(sandbox.Fault{Effect: sandbox.Page, Path: sandbox.UsersPath, Body: `{"success": true, "total": 0, "data": []}`})

	_, _, err := bed.NewRun().Groups.Update(t.Context(), night, moved)

	testbed.Fails(t, err, "the list of users shows 0")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}
