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

func TestFindUser_RefusesANameThatMatchesTwoUsersInAnotherLetterCase(t *testing.T) {
	bed := testbed.New(t)
	bed.SaveUser(sandbox.User{Username: "Operator", Group: 1})

	_, err := bed.NewRun().Groups.FindUser(t.Context(), "OPERATOR")

	testbed.Fails(t, err, "matches the users")
}

func TestUpdate_SendsNothingIfThePropertiesCannotBeListed(t *testing.T) {
	restricted := night
	restricted.Properties = access.Properties{"RestrictiveDeviceGroupID": "4"}
	bed := testbed.New(t)
	bed.AddGroup("Night", 4)
	bed.Break("effect=page,path=" + sandbox.PropertiesPath)

	_, _, err := bed.NewRun().Groups.Update(t.Context(), night, restricted)

	testbed.Fails(t, err, sandbox.PropertiesPath)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestUpdate_DoesNotChangePropertiesOfAnUnknownShape(t *testing.T) {
	restricted := night
	restricted.Properties = access.Properties{"RestrictiveDeviceGroupID": "4"}
	bed := testbed.New(t)
	bed.SaveGroup(sandbox.Group{Name: "Night", RoleID: 4, Properties: `{"Restriction": 7}`})

	_, _, err := bed.NewRun().Groups.Update(t.Context(), night, restricted)

	testbed.Fails(t, err, "a shape that the provider does not know")
	testbed.Equal(t, "writes", bed.Writes(), 0)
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

func TestGet_ReadsTheRestrictionsThatAListLeavesOut(t *testing.T) {
	bed := testbed.New(t, dialects.ListPropertiesEmpty)
	furnish(bed)
	run := bed.NewRun()
	id, err := run.Names(access.GroupKind).Find(t.Context(), "Night")
	testbed.Must(t, err)

	group, err := run.Groups.Get(t.Context(), id)

	testbed.Must(t, err)
	testbed.Equal(t, "properties", group.Properties, access.Properties{"RestrictiveDeviceGroupID": "007"})
}

func TestUpdate_DoesNotSendBackAReadFromBeforeTheGroupWasRestricted(t *testing.T) {
	bed := testbed.New(t)
	bed.SaveGroup(sandbox.Group{Name: "Night", RoleID: 4, Properties: restriction})
	unrestrictedRead := staleNight("")
	unrestrictedRead.Times = 1
	bed.Inject(unrestrictedRead)
	prior := night
	prior.Properties = access.Properties{"RestrictiveDeviceGroupID": "007"}

	// A rename would list the groups, and the list would expose the stale read too.
	_, _, err := bed.NewRun().Groups.Update(t.Context(), prior, access.Group{Name: "Night", RoleID: 5})

	testbed.Must(t, err)
	testbed.Equal(t, "restrictions", bed.Group("Night").Restrictions(), map[string]string(prior.Properties))
}

func TestUpdate_SendsNothingIfTheListOfUsersLacksAMemberOfAnUnknownShape(t *testing.T) {
	bed := testbed.New(t, dialects.GroupUsersOther)
	furnish(bed)
	bed.Inject(sandbox.Fault{Effect: sandbox.Page, Path: sandbox.UsersPath, Body: `{"success": true, "total": 0, "data": []}`})

	_, _, err := bed.NewRun().Groups.Update(t.Context(), night, moved)

	testbed.Fails(t, err, "the list of users shows 0")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestGet_ReadsANewGroupWhoseReplyHadNoProperties(t *testing.T) {
	bed := testbed.New(t)
	bed.Inject(sandbox.Fault{Effect: sandbox.Page, Method: "POST", After: true,
		Body: `{"success": true, "data": [{"UserGroupID": 4, "UserGroupName": "Night", "RoleID": 4, "RoleName": "Operator"}]}`})
	store := bed.NewRun().Groups
	created, err := store.Create(t.Context(), night)
	testbed.Must(t, err)

	group, err := store.Get(t.Context(), created.ID)

	testbed.Must(t, err)
	testbed.Equal(t, "properties", group.Properties, access.Properties{})
}
