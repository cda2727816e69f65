package groups_test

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

func TestUsers_InEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 5, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		furnish(bed)
		bed.SaveUser(sandbox.User{Username: "bat", FullName: "On leave", Group: 4, Disabled: true})
		groups := bed.NewRun().Groups
		users, err := groups.Users(t.Context())
		testbed.Must(t, err)
		testbed.Equal(t, "users", users.All()[2:4], []access.User{
			{ID: 6, Username: "bat", FullName: "On leave", Enabled: new(false), Group: 4, Subgroups: []access.ID{}},
			{ID: 5, Username: "lark", Enabled: new(true), Group: 3, Subgroups: []access.ID{4}},
		})
		testbed.Equal(t, "users of a subgroup", groups.CountSubgroupUsers(t.Context(), night.ID), 1)
		testbed.Equal(t, "users of a group that is no subgroup", groups.CountSubgroupUsers(t.Context(), 3), 0)
		members, _ := groups.Members(t.Context(), night.ID)
		testbed.Equal(t, "members", members, []access.Ref{{ID: 6, Name: "bat"}, {ID: 4, Name: "owl"}})
	})
}

func TestUsers_AreNullOnlyAfterADenial(t *testing.T) {
	for fault, isDenial := range map[string]bool{"status=403": true, "status=200": false, "status=500": false, "status=503": false, "effect=page": false, "effect=drop": false} {
		bed := testbed.New(t)
		bed.Break(fault + ",path=" + sandbox.UsersPath)
		groups := bed.NewRun().Groups
		users, err := groups.Users(t.Context())
		testbed.Equal(t, fault, []bool{users.Denial != nil, err == nil}, []bool{isDenial, isDenial})
		members, _ := groups.Members(t.Context(), 2)
		testbed.Equal(t, "members from the group's record", members, []access.Ref{{ID: 2, Name: "api"}})
	}
}

func TestUsers_PasswordReachesNoError(t *testing.T) {
	const record = `{"UserID":1,"Password":"` + sandbox.UserPassword + `","RepeatPassword":"` + sandbox.UserPassword + `"`
	for _, body := range []string{
		`{"data":[` + record + `}]}`, `{"success":true,"total":1,"data":[` + record,
		`{"success":true,"total":1,"data":[{"UserID":` + record + `}}]}`, `{"success":false,"errors":[` + record + `}]}`,
	} {
		bed := testbed.New(t)
		bed.Inject(sandbox.Fault{Effect: sandbox.Page, Body: body})
		_, err := bed.Client().Users.List(t.Context())
		testbed.Fails(t, err, sandbox.UsersPath)
		testbed.Omits(t, err.Error(), sandbox.UserPassword)
	}
}

func TestGroupsWithRole_AmongManyGroups(t *testing.T) {
	for name, c := range map[string]struct {
		dialect dialects.Dialect
		// findsNothing stands for a server that cannot filter by the role.
		findsNothing bool
	}{"applied": {}, "ignored": {dialect: dialects.Dialect{dialects.FilterIgnored}}, "finding nothing": {findsNothing: true}} {
		bed := testbed.New(t, c.dialect...)
		for n := range 50 {
			bed.AddGroup(fmt.Sprint("Group ", n), 5)
		}
		filters := 0
		run := bed.RunThrough(func(r *http.Request) {
			if r.URL.Query().Has("filter") {
				filters++
				if c.findsNothing {
					r.URL.RawQuery = strings.ReplaceAll(r.URL.RawQuery, "RoleID", "RoleName")
				}
			}
		})
		for range 3 {
			holders, err := run.Groups.GroupsWithRole(t.Context(), 4)
			testbed.Must(t, err)
			testbed.Equal(t, name, holders, []string{"Operators"})
		}
		testbed.Equal(t, "the filter is used beyond its trial", filters > 1, name == "applied")
	}
}

func TestFindUser_RefusesANameThatMatchesTwoUsersInAnotherLetterCase(t *testing.T) {
	bed := testbed.New(t)
	bed.SaveUser(sandbox.User{Username: "Operator", Group: 1})

	_, err := bed.NewRun().Groups.FindUser(t.Context(), "OPERATOR")

	testbed.Fails(t, err, "matches the users")
}
