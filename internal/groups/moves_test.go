package groups_test

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflogtest"
	"golang.org/x/sync/errgroup"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// These are the sandbox's own users.
var (
	administrator = access.User{ID: 1, Username: "Administrator", Group: 1}
	ownAccount    = access.User{ID: 2, Username: sandbox.Username, Group: 2}
	operator      = access.User{ID: 3, Username: "operator", Group: sandbox.OperatorsGroup}
)

func place(user access.User, group access.ID) moves.Intent {
	return moves.Intent{Kind: moves.Place, User: user, To: access.Ref{ID: group}}
}

func release(user access.User, assigned, fallback access.ID) moves.Intent {
	return moves.Intent{Kind: moves.ReleaseIfAssigned, User: user, From: access.Ref{ID: assigned}, To: access.Ref{ID: fallback}}
}

func groupOf(bed *testbed.Bed, user access.User) access.ID {
	return access.ID(bed.Users()[user.ID-1].Group)
}

// finalGroups returns where the users are. None of the moves may have failed.
func finalGroups(t *testing.T, results []groups.MoveResult) (ids []access.ID) {
	for _, result := range results {
		testbed.Must(t, result.Err)
		ids = append(ids, result.Group)
	}
	return ids
}

// staleNight is a read of the group Night that shows the given members.
func staleNight(members string) sandbox.Fault {
	return sandbox.Fault{Effect: sandbox.Page, Method: "GET", Path: sandbox.GroupPath(4), Body: `{"success": true, "total": 1, "data": [
		{"UserGroupID": 4, "UserGroupName": "Night", "RoleID": 4, "Users": [` + members + `], "Properties": [], "Preferences": []}]}`}
}

func TestMove_WritesEachGroupOnceInASafeOrder(t *testing.T) {
	bed := testbed.New(t)
	for _, name := range []string{"Scripts", "Night", "Leavers"} {
		bed.AddGroup(name, 4)
	}
	owl := access.User{ID: access.ID(bed.SaveUser(sandbox.User{Username: "owl", Group: 3})), Group: 3}

	results := bed.NewRun().Groups.Move(t.Context(), []moves.Intent{place(ownAccount, 4), place(operator, 5), release(administrator, 0, 6), place(owl, 5)})

	testbed.Equal(t, "results", finalGroups(t, results), []access.ID{4, 5, 6, 5})
	var written []string
	for _, request := range bed.TakeRequests() {
		if request.Method == http.MethodPut {
			written = append(written, request.Path)
		}
	}
	testbed.Equal(t, "the fallback group first, and the own account last", written, []string{sandbox.GroupPath(6), sandbox.GroupPath(5), sandbox.GroupPath(4)})
}

func TestMove_ReportsWhereTheUserIs(t *testing.T) {
	for name, test := range map[string]struct {
		fault, says string
		// reported is zero if the result must be unknown.
		reported, onServer access.ID
	}{
		"refused":                  {"method=PUT,status=400", "Injected fault", 3, 3},
		"written and then refused": {"method=PUT,status=200,after", "Injected fault", 1, 1},
		"ignored":                  {`method=PUT,effect=page,text={"success":true}`, `user group "Administrators" still lacks "operator"`, 3, 3},
		"not read":                 {"status=503", "busy or down", 3, 3},
		"lost in an outage":        {"status=503,skip=1", "busy or down", 0, 3},
		"written in an outage":     {"status=503,skip=1,after", "busy or down", 0, 1},
		"accepted, but not read":   {"status=503,skip=2", "could not be read", 0, 1},
	} {
		t.Run(name, func(t *testing.T) {
			bed := testbed.New(t)
			bed.Break(test.fault)

			result := bed.NewRun().Groups.MoveShared(t.Context(), place(operator, 1))

			testbed.Fails(t, result.Err, test.says)
			testbed.Equal(t, "reported group", result.Group, test.reported)
			testbed.Equal(t, "unknown", result.IsUnknown, test.reported == 0)
			testbed.Equal(t, "group on the server", groupOf(bed, operator), test.onServer)
		})
	}
}

func TestMove_AFailureInOneGroupDoesNotStopTheOthers(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("method=PUT,status=400,path=" + sandbox.GroupPath(1))

	results := bed.NewRun().Groups.Move(t.Context(), []moves.Intent{place(operator, 1), place(administrator, 3)})

	testbed.Fails(t, results[0].Err, "Injected fault")
	testbed.Must(t, results[1].Err)
	testbed.Equal(t, "groups", []access.ID{groupOf(bed, operator), groupOf(bed, administrator)}, []access.ID{3, 3})
}

func TestMove_ReleaseDoesNotSucceedThroughAPlacementThatFailed(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("method=PUT,status=400,path=" + sandbox.GroupPath(2))

	results := bed.NewRun().Groups.Move(t.Context(), []moves.Intent{release(administrator, 1, 3), place(administrator, 2)})

	testbed.Fails(t, results[0].Err, "Injected fault")
	testbed.Equal(t, "reported group", results[0].Group, groupOf(bed, administrator))
}

func TestMove_SendsNothingForAUserWhoIsInPlace(t *testing.T) {
	bed := testbed.New(t)
	keep := moves.Intent{Kind: moves.Keep, User: ownAccount, To: access.Ref{ID: 2}}

	results := bed.NewRun().Groups.Move(t.Context(), []moves.Intent{place(administrator, 1), keep, release(operator, 3, 3)})

	testbed.Equal(t, "results", finalGroups(t, results), []access.ID{1, 2, 3})
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 0)
}

func TestMoveShared_OnlyTheOneAtFaultFails(t *testing.T) {
	bed := testbed.New(t)
	bed.AddGroup("Night", 4)
	store := bed.NewRun().Groups
	// After the first move, the next one waits for ten.
	testbed.Must(t, store.MoveShared(t.Context(), place(operator, 4)).Err)

	var calls errgroup.Group
	results := make([]groups.MoveResult, 10)
	for n := range results {
		// The server refuses a write that lists user 99, who does not exist.
		user := access.User{ID: 99, Group: 3}
		if n > 0 {
			user.ID = access.ID(bed.SaveUser(sandbox.User{Username: fmt.Sprint("user", n), Group: 3}))
		}
		calls.Go(func() error {
			results[n] = store.MoveShared(t.Context(), place(user, 4))
			return nil
		})
	}
	testbed.Must(t, calls.Wait())

	testbed.Fails(t, results[0].Err, "a user does not exist")
	for n, user := range bed.Users()[3:] {
		testbed.Must(t, results[n+1].Err)
		testbed.Equal(t, "the group of "+user.Username, user.Group, 4)
	}
}

func TestMoveShared_NeverPullsAUserBack(t *testing.T) {
	testbed.EachDialect(t, 5, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		for n := range 3 {
			bed.AddGroup(fmt.Sprint("Group ", n), 4)
		}
		for n := range 9 {
			bed.SaveUser(sandbox.User{Username: fmt.Sprint("user", n), Group: 4 + n%3})
		}
		store, want := bed.NewRun().Groups, bed.Users()

		var writes errgroup.Group
		for n := range 9 {
			user := access.User{ID: access.ID(want[3+n].ID), Group: access.ID(want[3+n].Group)}
			to := 4 + (n+1+n%2)%3
			want[3+n].Group = to
			writes.Go(func() error { return store.MoveShared(t.Context(), place(user, access.ID(to))).Err })
			writes.Go(func() error { return store.MoveShared(t.Context(), release(user, user.Group, 3)).Err })
		}
		for n := range 3 {
			prior := access.Group{ID: access.ID(4 + n), Name: fmt.Sprint("Group ", n), RoleID: 4}
			writes.Go(func() error {
				_, _, err := store.Update(t.Context(), prior, access.Group{Name: prior.Name, RoleID: 5})
				return err
			})
		}

		testbed.Must(t, writes.Wait())
		testbed.Equal(t, "users", bed.Users(), want)
	})
}

func TestMove_WaitsForAnUpdateThatListsTheUser(t *testing.T) {
	bed := testbed.New(t)
	updateArrived, moveEnded := make(chan struct{}), make(chan struct{})
	store := bed.RunThrough(func(r *http.Request) {
		if r.Method == http.MethodPut && r.URL.Path == sandbox.GroupPath(1) {
			close(updateArrived)
			<-moveEnded
		}
	}).Groups
	var update errgroup.Group
	update.Go(func() error {
		_, _, err := store.Update(t.Context(), access.Group{ID: 1, Name: "Administrators", RoleID: 1}, access.Group{Name: "Administrators", RoleID: 4})
		return err
	})
	<-updateArrived

	// The server holds the update for as long as the move lasts, so the move can only give up.
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	result := store.MoveShared(ctx, place(administrator, 3))
	close(moveEnded)

	testbed.Must(t, update.Wait())
	testbed.Fails(t, result.Err, context.DeadlineExceeded.Error())
	testbed.Equal(t, "reads of the destination", bed.Count(http.MethodGet, sandbox.GroupPath(3)), 0)
}

func TestMove_DoesNotSendBackAReadThatContradictsThePriorState(t *testing.T) {
	// An earlier run moved user 4 out of Night and user 5 into it. The first read shows otherwise.
	for name, staleMembers := range map[string]string{"has a mover": "4,5", "lacks a joiner": ""} {
		t.Run(name, func(t *testing.T) {
			bed := testbed.New(t)
			bed.AddGroup("Night", 4)
			intents := []moves.Intent{place(operator, 4)}
			for _, group := range []access.ID{1, 4} {
				id := bed.SaveUser(sandbox.User{Username: fmt.Sprint("in ", group), Group: int(group)})
				intents = append(intents, moves.Intent{Kind: moves.Keep, User: access.User{ID: access.ID(id), Group: group}, To: access.Ref{ID: group}})
			}
			want := bed.Users()
			want[2].Group = 4
			staleRead := staleNight(staleMembers)
			staleRead.Times = 1
			bed.Inject(staleRead)

			testbed.Must(t, bed.NewRun().Groups.Move(t.Context(), intents)[0].Err)

			testbed.Equal(t, "users", bed.Users(), want)
		})
	}
}

func TestUpdate_RefusesWhileReadsStillShowAUserWhomTheRunMovedOut(t *testing.T) {
	bed := testbed.New(t)
	bed.SaveUser(sandbox.User{Username: "owl", Group: bed.AddGroup("Night", 4)})
	store := bed.NewRun().Groups
	testbed.Must(t, store.MoveShared(t.Context(), place(access.User{ID: 4, Group: 4}, sandbox.OperatorsGroup)).Err)
	bed.Inject(staleNight("4"))
	bed.TakeRequests()

	_, _, err := store.Update(t.Context(), night, moved)

	testbed.Fails(t, err, "contradict this run's move")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestStore_DoesNotTrustReadsThatLackAUserWhomTheRunMovedIn(t *testing.T) {
	bed := testbed.New(t, dialects.DeleteMembersDone)
	bed.AddGroup("Night", 4)
	store := bed.NewRun().Groups

	// The server accepts the move, but the read after it fails. From then on, reads lag.
	bed.Break("effect=page,method=GET,skip=1,path=" + sandbox.GroupPath(4))
	testbed.Fails(t, store.MoveShared(t.Context(), place(operator, night.ID)).Err, "could not be read")
	bed.ClearFaults()
	bed.Inject(staleNight(""))
	bed.TakeRequests()

	_, _, err := store.Update(t.Context(), night, moved)
	testbed.Fails(t, err, "contradict this run's move")
	testbed.Fails(t, store.Delete(t.Context(), night.Ref()), "has 1 member")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestRelease_FailsIfTheAssignedGroupCannotBeRead(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("effect=page,path=" + sandbox.GroupPath(1))

	result := bed.NewRun().Groups.MoveShared(t.Context(), release(administrator, 1, sandbox.OperatorsGroup))

	// Success here would drop the resource from state while the user is still an administrator.
	testbed.Fails(t, result.Err, sandbox.GroupPath(1))
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestRelease_IsNotFooledByOneReadThatLags(t *testing.T) {
	// The user is in Night. Either the list of users or the first read of Night says otherwise.
	for _, listedGroup := range []access.ID{sandbox.OperatorsGroup, 4} {
		bed := testbed.New(t)
		owl := access.User{ID: access.ID(bed.SaveUser(sandbox.User{Username: "owl", Group: bed.AddGroup("Night", 4)})), Group: listedGroup}
		if listedGroup == 4 {
			staleRead := staleNight("")
			staleRead.Times = 1
			bed.Inject(staleRead)
		}

		result := bed.NewRun().Groups.MoveShared(t.Context(), release(owl, 4, sandbox.OperatorsGroup))

		testbed.Equal(t, "result", result, groups.MoveResult{Decision: moves.Decision{Moves: true, Reason: moves.Removed}, Group: sandbox.OperatorsGroup})
		testbed.Equal(t, "group on the server", groupOf(bed, owl), sandbox.OperatorsGroup)
	}
}

func TestRelease_NamesTheGroupOfAUserWhoWasMovedDuringTheRun(t *testing.T) {
	bed := testbed.New(t)
	bed.SaveUser(sandbox.User{ID: int(ownAccount.ID), Username: ownAccount.Username, Group: 1})

	result := bed.NewRun().Groups.MoveShared(t.Context(), release(ownAccount, ownAccount.Group, sandbox.OperatorsGroup))

	testbed.Must(t, result.Err)
	testbed.Equal(t, "result", result, groups.MoveResult{Decision: moves.Decision{Reason: moves.MovedByHand}, Group: 1})
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestRelease_NeedsTheFallbackOnlyIfTheUserIsStillThere(t *testing.T) {
	bed := testbed.New(t)
	testbed.Fails(t, bed.NewRun().Groups.MoveShared(t.Context(), release(operator, 3, 99)).Err, "no user group with ID 99")

	result := bed.NewRun().Groups.MoveShared(t.Context(), release(operator, 1, 99))
	testbed.Must(t, result.Err)
	testbed.Equal(t, "result", result, groups.MoveResult{Decision: moves.Decision{Reason: moves.MovedByHand}, Group: 3})

	toAnotherGroup := release(operator, 3, 1)
	toAnotherGroup.To.Name = "Lobby"
	testbed.Fails(t, bed.NewRun().Groups.MoveShared(t.Context(), toAnotherGroup).Err, `is named "Administrators"`)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestMove_DoesNotTakeAReusedIDForTheUsersGroup(t *testing.T) {
	for _, kind := range []moves.Kind{moves.Place, moves.Keep} {
		bed := testbed.New(t, dialects.IDsReused)
		deleted := bed.AddGroup("Night", 4)
		owl := access.User{ID: access.ID(bed.SaveUser(sandbox.User{Username: "owl", Group: deleted})), Group: access.ID(deleted)}
		bed.RemoveGroup(deleted)
		store := bed.NewRun().Groups
		created, err := store.Create(t.Context(), access.Group{Name: "Night", RoleID: 4})
		testbed.Must(t, err)
		testbed.Equal(t, "the new group's ID", created.ID, owl.Group)

		testbed.Must(t, store.MoveShared(t.Context(), moves.Intent{Kind: kind, User: owl, To: created.Ref()}).Err)

		testbed.Equal(t, "group on the server", groupOf(bed, owl), created.ID)
	}
}

func TestMove_ReadsTheUsersOnceThoughMembersComeInAnUnknownShape(t *testing.T) {
	bed := testbed.New(t, dialects.GroupUsersOther)
	var intents []moves.Intent
	for n := range 10 {
		user := access.User{Username: fmt.Sprint("user", n), Group: access.ID(bed.AddGroup(fmt.Sprint("Group ", n), 4))}
		user.ID = access.ID(bed.SaveUser(sandbox.User{Username: user.Username, Group: int(user.Group)}))
		intents = append(intents, place(user, access.ID(4+(n+1)%10)))
	}
	store := bed.NewRun().Groups

	finalGroups(t, store.Move(t.Context(), intents))
	testbed.Equal(t, "lists of users", bed.Count(http.MethodGet, sandbox.UsersPath), 1)

	// Two people swap groups by hand, so every count is still right. Sending the old member back would undo that.
	bed.SaveUser(sandbox.User{ID: int(operator.ID), Username: operator.Username, Group: 2})
	bed.SaveUser(sandbox.User{ID: int(ownAccount.ID), Username: ownAccount.Username, Group: sandbox.OperatorsGroup})
	testbed.Must(t, store.MoveShared(t.Context(), place(administrator, sandbox.OperatorsGroup)).Err)
	testbed.Equal(t, "groups", []access.ID{groupOf(bed, operator), groupOf(bed, ownAccount)}, []access.ID{2, sandbox.OperatorsGroup})
}

func TestMove_LogsWhoWasMovedAndWhy(t *testing.T) {
	var log bytes.Buffer
	ctx := tflogtest.RootLogger(t.Context(), &log)

	finalGroups(t, testbed.New(t).NewRun().Groups.Move(ctx, []moves.Intent{release(administrator, 1, sandbox.OperatorsGroup)}))

	testbed.Says(t, log.String(),
		`"from_group":"Administrators","reason":"their entry was removed","result":"moved","to_group":"Operators","username":"Administrator"`,
		`"name":"Operators","reason":"to add \"Administrator\"","result":"verified"`)
}
