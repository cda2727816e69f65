package groups_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const (
	restriction = `[{"Description":"Devices","PropertyID":1,"PropertyName":"RestrictiveDeviceGroupID","PropertyValue":"007"}]`
	locked      = `[{"Override":1,"PreferenceID":2,"PreferenceName":"PageSize","PreferenceValue":12345678901234567890,"Unheard":{"a":null}}]`
)

var (
	night = access.Group{ID: 4, Name: "Night", RoleID: 4}
	moved = access.Group{ID: 4, Name: "Late", RoleID: 5}
)

// furnish gives the server night, with all that a group can have.
func furnish(bed *testbed.Bed) sandbox.Group {
	group := sandbox.Group{ID: 4, Name: "Night", RoleID: 4, Properties: restriction, Preferences: locked, Note: "Ask the shift lead"}
	bed.SaveGroup(group)
	bed.SaveUser(sandbox.User{Username: "owl", Group: 4})
	bed.SaveUser(sandbox.User{Username: "lark", Group: 3, Subgroups: []int{4}})
	return group
}

func TestStore_LifecycleInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 20, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		stock := bed.Groups()
		_, err := bed.NewRun().Groups.Create(t.Context(), access.Group{Name: "OPERATORS", RoleID: 4})
		testbed.Fails(t, err, "already has a user group", `id = "3"`)
		_, err = bed.NewRun().Groups.Create(t.Context(), access.Group{Name: "Night", RoleID: 99})
		testbed.Fails(t, err, "no role with ID 99")
		_, _, err = bed.NewRun().Groups.Update(t.Context(), access.Group{ID: 3, Name: "Operators", RoleID: 4}, access.Group{Name: "Operators", RoleID: 99})
		testbed.Fails(t, err, "no role with ID 99")
		_, _, err = bed.NewRun().Groups.Update(t.Context(), access.Group{ID: 3, Name: "Operators", RoleID: 4}, access.Group{Name: "api users", RoleID: 4})
		testbed.Fails(t, err, "already has a user group")
		testbed.Fails(t, bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: 3}), `"Operators" (ID 3) has 1 member,`, "removed block")
		testbed.Equal(t, "writes", bed.Writes(), 0)

		held, err := bed.NewRun().Groups.Create(t.Context(), access.Group{Name: "Night", RoleID: 4})
		testbed.Must(t, err)
		testbed.Equal(t, "created", bed.Group("Night"), sandbox.Group{ID: int(held.ID), Name: "Night", RoleID: 4})

		err = bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: held.ID})
		if dialect.Has(dialects.GroupDeleteMissing) {
			testbed.Fails(t, err, "no route that deletes a user group")
			bed.RemoveGroup(4)
		} else {
			testbed.Must(t, err)
		}
		testbed.Equal(t, "groups", bed.Groups(), stock)
		_, err = bed.NewRun().Groups.Refresh(t.Context(), held)
		testbed.Equal(t, "gone", errors.Is(err, access.ErrGone), true)
		testbed.Must(t, bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: held.ID}))
	})
}

func TestUpdate_ChangesOnlyWhatThePlanNamed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bed := testbed.New(t, testbed.DrawDialect(t)...)
		names, roles := rapid.SampledFrom([]string{"Night", "night", `a/b & "c"`}), rapid.IntRange(4, 5)
		want := furnish(bed)
		plan := access.Group{Name: names.Draw(t, "planned name"), RoleID: access.ID(roles.Draw(t, "planned role"))}
		want.Name, want.RoleID = names.Draw(t, "name outside"), roles.Draw(t, "role outside")
		bed.SaveGroup(want)
		for n := range rapid.IntRange(0, 6).Draw(t, "joined") {
			bed.SaveUser(sandbox.User{Username: fmt.Sprint("user", n), Group: 4, Disabled: n == 1})
		}
		users := bed.Users()

		_, warning, err := bed.NewRun().Groups.Update(t.Context(), night, plan)
		if want.Name != night.Name && want.Name != plan.Name {
			testbed.Fails(t, err, "plan again")
			testbed.Equal(t, "writes", bed.Writes(), 0)
			return
		}
		testbed.Must(t, err)
		if plan.Name != night.Name {
			want.Name = plan.Name
		}
		if plan.RoleID != night.RoleID {
			want.RoleID = int(plan.RoleID)
		}
		testbed.Equal(t, "group", bed.Group(want.Name), want)
		testbed.Equal(t, "users", bed.Users(), users)
		testbed.Equal(t, "warned", warning != nil, want.Name != plan.Name || want.RoleID != int(plan.RoleID))
	})
}

func TestUpdate_NamesWhatTheServerDrops(t *testing.T) {
	for says, drop := range map[string]func(*testbed.Bed, *sandbox.Group){
		`"PropertyValue":"007"`:                 func(_ *testbed.Bed, g *sandbox.Group) { g.Properties = strings.Replace(restriction, `"007"`, "7", 1) },
		`the property {"Description":"Devices"`: func(_ *testbed.Bed, g *sandbox.Group) { g.Properties = "" },
		`the preference {"Override":1`:          func(_ *testbed.Bed, g *sandbox.Group) { g.Preferences = strings.Replace(locked, ":1,", ":0,", 1) },
		`"Note": "Ask the shift lead"`:          func(_ *testbed.Bed, g *sandbox.Group) { g.Note = "" },
		`the member with ID 4 "owl"`:            func(bed *testbed.Bed, _ *sandbox.Group) { bed.SaveUser(sandbox.User{ID: 4, Username: "owl", Group: 3}) },
	} {
		bed := testbed.New(t)
		furnish(bed)
		held, _, err := bed.RunThrough(func(*http.Request) {
			if bed.Count("PUT", sandbox.GroupPath(4)) > 0 {
				group := bed.Group("Late")
				drop(bed, &group)
				bed.SaveGroup(group)
			}
		}).Groups.Update(t.Context(), night, moved)
		testbed.Fails(t, err, says, "Put that back")
		testbed.Equal(t, "state", held.Name, "Late")
	}
}

func TestUpdate_RefusesAGroupThatCannotBeReadCompletely(t *testing.T) {
	const head = `{"success":true,"data":[{"UserGroupID":4,"UserGroupName":"Night","RoleID":4,`
	for rest, says := range map[string]string{
		`"Properties":[],"Preferences":[],"Users":[{"login":"owl"}]`:     "read on AAA/Users",
		`"Properties":[],"Preferences":[],"Users":[4,{"login":"other"}]`: "read on AAA/Users",
		`"Properties":[],"Preferences":[],"Users":"4"`:                   "read on AAA/Users",
		`"Properties":[],"Preferences":[],"Users":null`:                  "read on AAA/Users",
		`"Properties":[],"Preferences":[]`:                               "read on AAA/Users",
		`"Preferences":[],"Users":[4]`:                                   "has no Properties",
	} {
		bed := testbed.New(t)
		furnish(bed)
		bed.Break("status=403,path=" + sandbox.UsersPath)
		bed.Inject(sandbox.Fault{Method: "GET", Path: sandbox.GroupPath(4), Effect: sandbox.Page, Body: head + rest + "}]}"})
		held, err := bed.NewRun().Groups.Refresh(t.Context(), access.Group{ID: 4})
		testbed.Must(t, err)
		testbed.Equal(t, "read", held.Name, night.Name)
		_, _, err = bed.NewRun().Groups.Update(t.Context(), night, moved)
		testbed.Fails(t, err, "Nothing was sent", says)
		testbed.Fails(t, bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: 4}), "not destroyed")
		testbed.Equal(t, "writes", bed.Writes(), 0)
	}
}

func TestUpdate_ReadsMembersFromTheUserListAtTheWrite(t *testing.T) {
	bed := testbed.New(t, dialects.GroupUsersOther)
	furnish(bed)
	run := bed.NewRun()
	_, err := run.Groups.Users(t.Context())
	testbed.Must(t, err)
	bed.SaveUser(sandbox.User{Username: "newcomer", Group: 4})
	users := bed.Users()
	_, _, err = run.Groups.Update(t.Context(), night, moved)
	testbed.Must(t, err)
	testbed.Equal(t, "users", bed.Users(), users)
}

func TestUpdate_FailsIfIgnoredOrUnverified(t *testing.T) {
	bed := testbed.New(t)
	furnish(bed)
	bed.Inject(sandbox.Fault{Method: "PUT", Effect: sandbox.Page, Body: `{"success":true}`})
	held, _, err := bed.NewRun().Groups.Update(t.Context(), night, moved)
	testbed.Fails(t, err, `stored the name as "Night"`, "holds role 4, not 5")
	testbed.Equal(t, "state", held.RoleID, 4)

	bed.ClearFaults()
	bed.Break("method=GET,status=503,skip=1,path=" + sandbox.GroupPath(4))
	_, _, err = bed.NewRun().Groups.Update(t.Context(), night, moved)
	testbed.Fails(t, err, "could not be read", `"007"`, `"owl"`)
}

func TestUpdate_RepeatsAStaleVerifyingRead(t *testing.T) {
	bed := testbed.New(t)
	furnish(bed)
	bed.Break("effect=stale,method=GET,times=3,path=" + sandbox.GroupPath(4))
	_, _, err := bed.NewRun().Groups.Update(t.Context(), night, moved)
	testbed.Must(t, err)
	testbed.Equal(t, "role", bed.Group("Late").RoleID, 5)
}

func TestStore_RequestCounts(t *testing.T) {
	const n = 30
	for want, dialect := range map[int]dialects.Dialect{n + 2: nil, 2*n + 2: {dialects.WriteReplyNone, dialects.ListRowsAbsent}} {
		bed := testbed.New(t, dialect...)
		run := bed.NewRun()
		for i := range n {
			_, err := run.Groups.Create(t.Context(), access.Group{Name: fmt.Sprint("Group ", i), RoleID: 4})
			testbed.Must(t, err)
		}
		testbed.Equal(t, "requests", len(bed.TakeRequests()), want)
		testbed.Equal(t, "groups", len(bed.Groups()), n+3)
	}
}
