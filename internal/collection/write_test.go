package collection_test

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const (
	roleID   = 6
	roleName = "Notes"
)

// appendWord is a small kind of update. Its change is a word that it appends to a role's description.
type appendWord struct {
	wanted string
}

func (*appendWord) MatchesPriorState(context.Context, api.Role, string) bool { return true }

func (u *appendWord) Prepare(_ context.Context, read collection.Snapshot[api.Role], words []string, _ bool) (collection.Request, error) {
	u.wanted = string(read.Record.Description)
	for _, word := range words {
		if !strings.Contains(u.wanted, word) {
			u.wanted += " " + word
		}
	}
	if u.wanted == string(read.Record.Description) {
		return collection.Request{}, nil
	}
	return collection.Request{Body: api.RoleBody{Name: roleName, Description: u.wanted, Rows: api.Rows{}}}, nil
}

func (u *appendWord) Verify(_ context.Context, record api.Role) (collection.VerifyResult, error) {
	if string(record.Description) != u.wanted {
		return collection.VerifyResult{NotApplied: errors.New("the word is missing")}, nil
	}
	return collection.VerifyResult{}, nil
}

func (*appendWord) Finish(context.Context, collection.Result[api.Role]) {}

func (*appendWord) OwnsError(string, *access.Problem) bool { return false }

func newBed(t *testing.T) *testbed.Bed {
	bed := testbed.New(t)
	bed.SaveRole(sandbox.Role{ID: roleID, Name: roleName, Description: "old"})
	return bed
}

func newWriter(client *api.Client) *collection.Writer[api.Role, string] {
	return collection.NewWriter(collection.NewRoles(client), func() collection.Update[api.Role, string] { return &appendWord{} })
}

func edit(word string) collection.Edit[string] {
	return collection.Edit[string]{Change: word, Names: []string{roleName}}
}

func TestWriter_ReportsHowFarTheWriteCame(t *testing.T) {
	for name, test := range map[string]struct {
		fault       string
		outcome     collection.Outcome
		failure     string
		description string
		writes      int
	}{
		"a healthy server":       {"", collection.Verified, "", "old new", 1},
		"a failed first read":    {"method=GET,effect=page", collection.NotSent, "GET", "old", 0},
		"a refused write":        {"method=PUT,status=400", collection.Refused, "Injected fault", "old", 1},
		"a write that is lost":   {"method=PUT,effect=drop,times=1", collection.Verified, "", "old new", 2},
		"a reply that is lost":   {"method=PUT,effect=drop,after", collection.Verified, "", "old new", 1},
		"every write is lost":    {"method=PUT,effect=drop", collection.Unknown, "PUT", "old", 3},
		"a failed second read":   {"method=GET,effect=page,skip=1", collection.Accepted, "could not be read", "old new", 1},
		"a stale second read":    {"method=GET,effect=stale,skip=1,times=1", collection.Verified, "", "old new", 1},
		"a write with no effect": {`method=PUT,effect=page,text={"success":true}`, collection.Accepted, "the word is missing", "old", 1},
	} {
		t.Run(name, func(t *testing.T) {
			bed := newBed(t)
			if test.fault != "" {
				bed.Break(test.fault)
			}

			result := newWriter(bed.Client()).Submit(t.Context(), roleID, edit("new"))

			testbed.Equal(t, "outcome", result.Outcome, test.outcome)
			if test.failure == "" {
				testbed.Must(t, result.Err)
			} else {
				testbed.Fails(t, result.Err, test.failure)
			}
			testbed.Equal(t, "description", bed.Role(roleName).Description, test.description)
			testbed.Equal(t, "writes", bed.Writes(), test.writes)
		})
	}
}

func TestWriter_SendsNothingIfTheRecordIsRightAlready(t *testing.T) {
	bed := newBed(t)

	result := newWriter(bed.Client()).Submit(t.Context(), roleID, edit("old"))

	testbed.Equal(t, "outcome", result.Outcome, collection.Verified)
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 1)
}

func TestWriter_RefusesARecordWithAnotherName(t *testing.T) {
	bed := newBed(t)
	bed.EditRole(roleName, func(r *sandbox.Role) { r.Name = "Stranger" })

	result := newWriter(bed.Client()).Submit(t.Context(), roleID, edit("new"))

	testbed.Fails(t, result.Err, `"Notes"`, `"Stranger"`)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestWriter_RetryStartsFromANewRead(t *testing.T) {
	bed := newBed(t)
	bed.Break("method=PUT,status=503,times=1")
	endpoint := bed.Through(func(r *http.Request) {
		isFirstWrite := r.Method == http.MethodPut && bed.Count(http.MethodPut, sandbox.RolePath(roleID)) == 0
		if isFirstWrite {
			bed.EditRole(roleName, func(r *sandbox.Role) { r.Description = "edited outside" })
		}
	})

	result := newWriter(api.NewClient(testbed.Config(t, endpoint))).Submit(t.Context(), roleID, edit("new"))

	testbed.Must(t, result.Err)
	testbed.Equal(t, "description", bed.Role(roleName).Description, "edited outside new")
}

func TestWriter_NeverBuildsOnAVersionThatThisRunReplaced(t *testing.T) {
	bed := newBed(t)
	writer := newWriter(bed.Client())
	testbed.Must(t, writer.Submit(t.Context(), roleID, edit("first")).Err)

	bed.Break("method=GET,effect=stale")
	testbed.Fails(t, writer.Submit(t.Context(), roleID, edit("second")).Err, "nothing was sent")

	bed.ClearFaults()
	bed.Break("method=GET,effect=stale,times=2")
	testbed.Must(t, writer.Submit(t.Context(), roleID, edit("third")).Err)
	testbed.Equal(t, "description", bed.Role(roleName).Description, "old first third")
}
