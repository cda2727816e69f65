package session_test

import (
	"net/http"
	"sync"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/roles"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

const (
	devices, zones, rolesKey = "device/Devices", "device/Zones", "AAA/Roles"
	deviceGroup              = "RestrictiveDeviceGroupID"
)

// afterFirst is a run in which someone acts outside, just after the first request of a method has arrived.
func afterFirst(bed *testbed.Bed, method string, outside func()) *session.Session {
	var acted sync.Once
	return bed.RunThrough(func(r *http.Request) {
		if r.Method == method {
			acted.Do(outside)
		}
	})
}

func TestRetry_KeepsARevocationMadeDuringItsWait(t *testing.T) {
	bed := testbed.New(t)
	id := access.ID(bed.SaveRole(sandbox.Role{Name: "NOC", Grants: sandbox.Grants{rolesKey: "ru"}}))
	bed.Break("method=PUT,status=503,retry-after=0,times=1")
	run := afterFirst(bed, http.MethodPut, func() { bed.EditRole("NOC", func(r *sandbox.Role) { r.Grants = nil }) })
	testbed.Must(t, run.Roles.AddGrant(t.Context(), roles.SingleGrant{GrantID: access.GrantID{Role: id, Key: zones}, Flags: testbed.Grant("r")}).Err)
	bed.RequireGrants("NOC", sandbox.Grants{zones: "r"})
}

func TestRetry_KeepsARestrictionAndAMoveMadeDuringItsWait(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("method=PUT,status=503,times=1")
	run := afterFirst(bed, http.MethodPut, func() {
		bed.SaveGroup(sandbox.Group{ID: 3, Name: "Operators", RoleID: 4, Properties: sandbox.Restricted(map[string]string{deviceGroup: "4"})})
		bed.SaveUser(sandbox.User{ID: 3, Username: "operator", Group: 2})
	})
	_, _, err := run.Groups.Update(t.Context(), access.Group{ID: 3, Name: "Operators", RoleID: 4}, access.Group{Name: "Day", RoleID: 4})
	testbed.Must(t, err)
	testbed.Equal(t, "properties", bed.Group("Day").Restrictions(), map[string]string{deviceGroup: "4"})
	testbed.Equal(t, "the operator's group", bed.Users()[2].Group, 2)
}

func TestUpdate_DoesNotWriteAStaleReadBack(t *testing.T) {
	bed := testbed.New(t)
	id := access.ID(bed.AddGroup("Night", 1))
	demoted := access.Group{ID: id, Name: "Night", RoleID: 4}
	_, _, err := bed.NewRun().Groups.Update(t.Context(), access.Group{ID: id, Name: "Night", RoleID: 1}, demoted)
	testbed.Must(t, err)
	bed.Break("effect=stale,method=GET,times=1,path=" + sandbox.GroupPath(int(id)))
	_, _, err = bed.NewRun().Groups.Update(t.Context(), demoted, access.Group{Name: "Late", RoleID: 4})
	testbed.Must(t, err)
	testbed.Equal(t, "role", bed.Group("Late").RoleID, 4)
}

func TestDelete_RetryChecksItsGuardAgain(t *testing.T) {
	bed := testbed.New(t, dialects.DeleteMembersDone)
	bed.Break("method=DELETE,status=503,times=1")
	_, err := afterFirst(bed, http.MethodDelete, func() { bed.AddGroup("Night", 5) }).Roles.Delete(t.Context(), access.Ref{ID: 5, Name: "Publisher"})
	testbed.Fails(t, err, `hold it: "Night"`)
	bed.Role("Publisher")

	bed.Break("method=DELETE,status=503,times=1")
	err = afterFirst(bed, http.MethodDelete, func() { bed.SaveUser(sandbox.User{Username: "owl", Group: 4}) }).Groups.Delete(t.Context(), access.Ref{ID: 4})
	testbed.Fails(t, err, "has 1 member")
	bed.Group("Night")
}

func TestDeleteRole_RefusesWhenTheGroupListBreaksDown(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("status=500,times=1,path=" + sandbox.UserGroupsPath)
	_, err := bed.NewRun().Roles.Delete(t.Context(), access.Ref{ID: 4})
	testbed.Fails(t, err, `hold it: "Operators"`)
	bed.Role("Operator")
	bed.Break("status=500,text=Too many connections,path=" + sandbox.UsersPath)
	_, err = bed.NewRun().Groups.Users(t.Context())
	testbed.Fails(t, err, "Too many connections")
}

func TestWrite_AcceptsThisRunsOwnRename(t *testing.T) {
	bed := testbed.New(t)
	run := bed.NewRun()
	_, _, err := run.Roles.Update(t.Context(), access.Role{ID: 4, Name: "Operator"}, access.Role{Name: "Day"})
	testbed.Must(t, err)
	prior := roles.SingleGrant{GrantID: access.GrantID{Role: 4, Key: zones}, RoleName: "Operator", Flags: testbed.Grant("r")}
	testbed.Fails(t, bed.NewRun().Roles.RevokeGrant(t.Context(), prior).Err, `is named "Day"`)
	testbed.Must(t, run.Roles.UpdateGrant(t.Context(), prior, testbed.Grant("ru")).Err)
	testbed.Equal(t, "grant", bed.Role("Day").Grants[zones], "ru")
}

func TestCreate_ReportsANameThatTheServerAltered(t *testing.T) {
	for _, fault := range []sandbox.Fault{{Effect: sandbox.Page, Body: `{"success":true}`}, {Effect: sandbox.Drop}} {
		bed := testbed.New(t)
		fault.Method, fault.Times = http.MethodPost, 1
		bed.Inject(fault)
		_, err := afterFirst(bed, http.MethodPost, func() { bed.AddGroup("Night sh", 4) }).Groups.Create(t.Context(), access.Group{Name: "Night shift", RoleID: 4})
		testbed.Fails(t, err, `"Night sh" (ID 4)`, `id = "4"`)
		testbed.Equal(t, "groups", len(bed.Groups()), 4)
	}
}
