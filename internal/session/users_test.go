package session_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func listingUsers(bed *testbed.Bed, records ...string) {
	bed.Inject(sandbox.Fault{Path: sandbox.UsersPath, Effect: sandbox.Page,
		Body: fmt.Sprintf(`{"success":true,"total":%d,"data":[%s]}`, len(records), strings.Join(records, ","))})
}

const operator = `{"UserID":3,"Username":"operator","AccountStatus":1,"UserGroup":{"id":"3"}}`

func TestUpdateGroup_RefusesWhileRecordAndUserListDisagree(t *testing.T) {
	bed := testbed.New(t, dialects.GroupUsersOther)
	bed.SaveUser(sandbox.User{Username: "hidden", Group: 3})
	listingUsers(bed, operator)
	_, _, err := bed.NewRun().Groups.Update(t.Context(), access.Group{ID: 3, Name: "Operators", RoleID: 4}, access.Group{Name: "Day", RoleID: 4})
	testbed.Fails(t, err, "has 2 members", "shows 1")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestUsers_MalformedUserAffectsNoOther(t *testing.T) {
	bed := testbed.New(t)
	listingUsers(bed, operator, `{"UserID":4,"Username":"adrift","AccountStatus":1,"UserGroup":{"id":null}}`,
		`{"UserID":5,"Username":"vague","AccountStatus":null,"UserGroup":{"id":3}}`, `{"Username":"nameless"}`)
	directory, err := bed.NewRun().Groups.Users(t.Context())
	testbed.Must(t, err)
	testbed.Equal(t, "users", directory.All(), []access.User{
		{ID: 4, Username: "adrift", Enabled: new(true)}, {ID: 3, Username: "operator", Enabled: new(true), Group: 3}, {ID: 5, Username: "vague", Group: 3},
	})
	testbed.Says(t, directory.Warning.Detail, `the group of "adrift"`, `the status of "vague"`, `the ID of "nameless"`)
}

func TestUpdateGroup_NamesADroppedRestriction(t *testing.T) {
	bed := testbed.New(t)
	held, err := bed.RunThrough(func(*http.Request) {
		if len(bed.Groups()) > 3 {
			bed.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 4})
		}
	}).Groups.Create(t.Context(), access.Group{Name: "Night", RoleID: 4, Properties: access.Properties{deviceGroup: "4"}})
	testbed.Fails(t, err, deviceGroup, "may see more")
	testbed.Equal(t, "state", held.Properties, access.Properties{})
}
