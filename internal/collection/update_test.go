package collection_test

import (
	"context"
	"errors"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

const (
	roleID   = 6
	roleName = "Notes"
)

// appendWord is a small kind of change. It appends a word to a role's description.
type appendWord struct {
	word, wanted string
}

func (*appendWord) PlannedNames() []collection.PlannedName {
	return []collection.PlannedName{{Prior: roleName}}
}

func (*appendWord) MatchesPriorState(api.Role) bool { return true }

func (u *appendWord) Prepare(_ context.Context, record api.Role, _ bool) (collection.Request, error) {
	if strings.Contains(string(record.Description), u.word) {
		return collection.Request{}, nil
	}
	u.wanted = string(record.Description) + " " + u.word
	return collection.Request{Body: api.RoleBody{Name: roleName, Description: u.wanted, Rows: api.Rows{}}}, nil
}

func (u *appendWord) Verify(_ context.Context, record api.Role) (collection.VerifyResult, error) {
	if string(record.Description) != u.wanted {
		return collection.VerifyResult{NotApplied: errors.New("the word is missing")}, nil
	}
	return collection.VerifyResult{}, nil
}

func newBed(t *testing.T) *testbed.Bed {
	bed := testbed.New(t)
	bed.SaveRole(sandbox.Role{ID: roleID, Name: roleName, Description: "old"})
	return bed
}

func TestUpdate_ReportsHowFarTheWriteCame(t *testing.T) {
	for name, test := range map[string]struct {
		fault       string
		outcome     collection.Outcome
		failure     string
		description string
		writes      int
	}{
		"a healthy server":                {"", collection.Verified, "", "old new", 1},
		"a failed first read":             {"method=GET,effect=page", collection.NotWritten, "GET", "old", 0},
		"a refused write":                 {"method=PUT,status=400", collection.NotWritten, "Injected fault", "old", 1},
		"a failure after the write":       {"method=PUT,status=200,after", collection.Verified, "Injected fault", "old new", 1},
		"a failure, and no read after it": {"status=400,after,skip=1", collection.Unknown, "Injected fault", "old new", 1},
		"a write that is lost":            {"method=PUT,effect=drop,times=1", collection.Verified, "", "old new", 2},
		"a reply that is lost":            {"method=PUT,effect=drop,after", collection.Verified, "", "old new", 1},
		"every write is lost":             {"method=PUT,effect=drop", collection.Unknown, "PUT", "old", 3},
		"a failed second read":            {"method=GET,effect=page,skip=1", collection.Accepted, "could not be read", "old new", 1},
		"a stale second read":             {"method=GET,effect=stale,skip=1,times=1", collection.Verified, "", "old new", 1},
		"a write with no effect":          {`method=PUT,effect=page,text={"success":true}`, collection.Accepted, "the word is missing", "old", 1},
	} {
		t.Run(name, func(t *testing.T) {
			bed := newBed(t)
			if test.fault != "" {
				bed.Break(test.fault)
			}

			result, err := collection.NewRoles(bed.Client()).Update(t.Context(), roleID, &appendWord{word: "new"})

			testbed.Equal(t, "outcome", result.Outcome, test.outcome)
			if test.failure == "" {
				testbed.Must(t, err)
			} else {
				testbed.Fails(t, err, test.failure)
			}
			testbed.Equal(t, "description", bed.Role(roleName).Description, test.description)
			testbed.Equal(t, "writes", bed.Writes(), test.writes)
		})
	}
}

func TestUpdate_SendsNothingIfTheRecordIsRightAlready(t *testing.T) {
	bed := newBed(t)

	result, err := collection.NewRoles(bed.Client()).Update(t.Context(), roleID, &appendWord{word: "old"})

	testbed.Must(t, err)
	testbed.Equal(t, "outcome", result.Outcome, collection.Verified)
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 1)
}

func TestUpdate_RefusesARecordWithAnotherName(t *testing.T) {
	bed := newBed(t)
	bed.EditRole(roleName, func(r *sandbox.Role) { r.Name = "Stranger" })

	result, err := collection.NewRoles(bed.Client()).Update(t.Context(), roleID, &appendWord{word: "new"})

	testbed.Equal(t, "outcome", result.Outcome, collection.NotWritten)
	testbed.Fails(t, err, `"Notes"`, `"Stranger"`)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestUpdate_RetryStartsFromANewRead(t *testing.T) {
	bed := newBed(t)
	bed.Break("method=PUT,status=503,times=1")
	endpoint := bed.Through(func(r *http.Request) {
		isFirstWrite := r.Method == http.MethodPut && bed.Count(http.MethodPut, sandbox.RolePath(roleID)) == 0
		if isFirstWrite {
			bed.EditRole(roleName, func(r *sandbox.Role) { r.Description = "edited outside" })
		}
	})

	_, err := collection.NewRoles(api.NewClient(testbed.Config(t, endpoint))).Update(t.Context(), roleID, &appendWord{word: "new"})

	testbed.Must(t, err)
	testbed.Equal(t, "description", bed.Role(roleName).Description, "edited outside new")
}

func TestUpdate_NeverBuildsOnAVersionThatThisRunReplaced(t *testing.T) {
	bed := newBed(t)
	roles := collection.NewRoles(bed.Client())
	write := func(word string) error {
		_, err := roles.Update(t.Context(), roleID, &appendWord{word: word})
		return err
	}
	testbed.Must(t, write("first"))

	bed.Break("method=GET,effect=stale")
	testbed.Fails(t, write("second"), "nothing was sent")

	bed.ClearFaults()
	bed.Break("method=GET,effect=stale,times=2")
	testbed.Must(t, write("third"))
	testbed.Equal(t, "description", bed.Role(roleName).Description, "old first third")
}

func TestWrites_FinishAfterAnInterrupt(t *testing.T) {
	t.Parallel()
	for method, write := range map[string]func(context.Context, *session.Session) error{
		http.MethodPost: func(ctx context.Context, run *session.Session) error {
			_, err := run.Groups.Create(ctx, access.Group{Name: "Night", RoleID: 4, Properties: access.Properties{sandbox.PropertyNames[0]: "4"}})
			return err
		},
		http.MethodPut: func(ctx context.Context, run *session.Session) error {
			return run.Groups.MoveShared(ctx, moves.Intent{User: access.User{ID: 3}, To: access.Ref{ID: 1}}).Err
		},
		http.MethodDelete: func(ctx context.Context, run *session.Session) error {
			_, err := run.Roles.Delete(ctx, access.Ref{ID: roleID})
			return err
		},
	} {
		bed := newBed(t)
		before := bed.Contents()
		ctx, interrupt := context.WithCancel(t.Context())
		run := bed.RunThrough(func(r *http.Request) {
			if r.Method == method {
				interrupt()
			}
		})

		// Success means that the write was verified, which takes a read after the interrupt.
		testbed.Must(t, write(ctx, run))
		testbed.Equal(t, method+" changed the server", reflect.DeepEqual(bed.Contents(), before), false)

		bed.Reset(before)
		bed.TakeRequests()
		testbed.Fails(t, write(ctx, bed.NewRun()))
		testbed.Equal(t, "writes that began after the interrupt", bed.Writes(), 0)
		interrupt()
	}
}
