package session_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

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

func TestUpdateGroup_NeverPullsAUserBack(t *testing.T) {
	testbed.EachDialect(t, 5, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.With(t, sandbox.Options{Dialect: dialect, Latency: time.Millisecond})
		first := bed.AddGroup("A", 4)
		bed.AddGroup("B", 4)
		bed.AddGroup("C", 4)
		for n := range 9 {
			bed.SaveUser(sandbox.User{Username: fmt.Sprint("user", n), Group: first + n%3})
		}
		run, want := bed.NewRun(), bed.Users()
		var moves errgroup.Group
		for n := range 9 {
			user := &want[3+n]
			from := user.Group
			user.Group = first + (n+1+n%2)%3
			moved := access.User{ID: access.ID(user.ID), Username: user.Username}
			moves.Go(func() error {
				_, err := run.Groups.Place(t.Context(), moved, access.Ref{ID: access.ID(user.Group)})
				return err
			})
			moves.Go(func() error {
				_, err := run.Groups.Release(t.Context(), moved, access.ID(from), access.Ref{ID: 3})
				return err
			})
		}
		testbed.Must(t, moves.Wait())
		testbed.Equal(t, "users", bed.Users(), want)
	})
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

func TestPropertiesAndMove_EachRequestFailsInTurn(t *testing.T) {
	testbed.Sweep(t, func(t *testing.T, bed *testbed.Bed) (faulty, clean func()) {
		prior := access.Group{ID: 4, Name: "Night", RoleID: 4, Properties: access.Properties{deviceGroup: "4", sandbox.PropertyNames[1]: "1"}}
		bed.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 4, Properties: sandbox.Restricted(prior.Properties)})
		plan, want := prior, bed.Users()
		plan.Properties, want[2].Group = access.Properties{deviceGroup: "5"}, 4
		apply := func() error {
			run := bed.NewRun()
			_, _, err := run.Groups.Update(t.Context(), prior, plan)
			_, moveErr := run.Groups.Place(t.Context(), access.User{ID: 3}, access.Ref{ID: 4})
			return errors.Join(err, moveErr)
		}
		var err error
		return func() { err = apply() }, func() {
			if err != nil {
				testbed.Must(t, apply())
			}
			testbed.Equal(t, "properties", bed.Group("Night").Restrictions(), plan.Properties)
			testbed.Equal(t, "users", bed.Users(), want)
		}
	})
}

func TestRelease_NeedsTheFallbackOnlyIfTheUserIsStillThere(t *testing.T) {
	bed := testbed.New(t)
	user, missing := access.User{ID: 3, Group: 3}, access.Ref{ID: 99}
	_, err := bed.NewRun().Groups.Release(t.Context(), user, 3, missing)
	testbed.Fails(t, err, "no user group with ID 99")

	warning, err := bed.NewRun().Groups.Release(t.Context(), user, 1, missing)
	testbed.Must(t, err)
	testbed.Says(t, warning.Detail, `"Operators"`)

	_, err = bed.NewRun().Groups.Release(t.Context(), user, 3, access.Ref{ID: 1, Name: "Lobby"})
	testbed.Fails(t, err, `is named "Administrators"`)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}
