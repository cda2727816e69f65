package check_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestDialect_EachAnswerIsReported(t *testing.T) {
	testbed.EachDialect(t, 30, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		before := bed.Contents()

		read := reading(t, bed).passes(t, "only check -write can observe it: * put:")
		testbed.Equal(t, "writes", bed.Writes(), 0)
		testbed.Equal(t, "dialect by reading", read.dialect(), speltOut(dialect,
			"put", "refusal", "write-reply", "duplicates", "text", "unavailable", "group-put", "group-delete", "delete-members",
			"member-left-out", "properties", "property-put", "ids", "list-properties"))

		unknown := []string{"delete-members", "member-left-out", "ids", "list-properties"}
		if dialect.Has(dialects.GroupDeleteMissing) {
			unknown = append([]string{"group-put", "properties", "property-put"}, unknown...)
		} else if dialect.Has(dialects.PropertyListMissing) && !dialect.Has(dialects.PropertiesAll) {
			unknown = append(unknown, "properties", "property-put")
		}
		written := writing(t, bed).passes(t, "could not be observed: * "+unknown[0])
		testbed.Equal(t, "dialect by writing", written.dialect(), speltOut(dialect, unknown...))
		testbed.Equal(t, "contents", bed.Contents(), before)
		testbed.Equal(t, "a word on global/SUPER", strings.Contains(written.text, "global/SUPER"), dialect.Has(dialects.RowsCatalogue) || dialect.Has(dialects.PutKeeps))
	})
}

func TestRun_ObservesListedPropertiesOnceAGroupHasSome(t *testing.T) {
	t.Parallel()
	for _, answer := range []dialects.Answer{dialects.ListPropertiesShown, dialects.ListPropertiesEmpty} {
		bed := testbed.New(t, answer)
		bed.SaveGroup(sandbox.Group{Name: "Night", RoleID: 4, Properties: sandbox.Restricted(map[string]string{"RestrictiveDeviceGroupID": "4"})})
		testbed.Equal(t, string(answer), reading(t, bed).passes(t).dialect().Has(answer), true)
	}
}

func TestDialect_UnobservableAnswerIsNotGuessed(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t, dialects.RowsCatalogue, dialects.StartPages, dialects.FilterIgnored)
	for id := 2; id <= 5; id++ {
		bed.RemoveRole(id)
	}
	for id := 1; id <= 3; id++ {
		bed.RemoveGroup(id)
	}
	testbed.Equal(t, "dialect", reading(t, bed).passes(t).dialect(),
		dialects.Dialect{dialects.ListRowsComplete, dialects.UnknownID404, dialects.NumbersJSON, dialects.ListsWhole, dialects.PropertyListOffered})
	testbed.Equal(t, "padding, by writing", writing(t, bed).passes(t).dialect()[0], dialects.RowsCatalogue)
}

func TestDialect_FailedReadChangesNoAnswer(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	reading(t, bed)
	for position := range bed.TakeRequests() {
		for _, effect := range []string{"status=500", "status=200", "effect=page"} {
			bed.Break(fmt.Sprintf("%s,skip=%d,times=1", effect, position))
			for _, answer := range reading(t, bed).dialect() {
				testbed.Equal(t, fmt.Sprint(answer, " after ", effect, " at ", position), speltOut(nil).Has(answer), true)
			}
			bed.ClearFaults()
		}
	}
}

func TestDialect_StaleReadChangesNoAnswer(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t, dialects.GroupPutEmpties, dialects.TextTrimmed, dialects.UnavailableDropped, dialects.DuplicatesAccepted)
	before := bed.Contents()
	url := bed.Through(func(r *http.Request) {
		if r.Method == http.MethodPut || r.Method == http.MethodPost {
			bed.Break("effect=stale,method=GET,times=1")
		}
	})
	testbed.Equal(t, "dialect", runCheck(t.Context(), url, true, nil).passes(t).dialect(), speltOut(bed.Dialect, "delete-members", "member-left-out", "ids", "list-properties"))
	testbed.Equal(t, "contents", bed.Contents(), before)
}

func TestDialect_UnknownAnswerIsDescribedByItsShape(t *testing.T) {
	t.Parallel()
	const odd = `{"outcome":"Night shift","rows":[{"n":7,"Operator":true,"db.internal":null}],"Users":{"zoe":1}}`
	for question, c := range map[string]struct {
		request    string
		status     int
		body, says string
	}{
		"unknown-id": {"GET .*Roles/2147483647", 410, odd, "HTTP 410, {Users: {(name): number}, outcome: string, rows: [{(name): boolean, (name): null, n: number}]}"},
		"sort":       {"DESC", 200, `{"success":true,"total":5,"data":[{"RoleID":1},{"RoleID":2}]}`, "no sorted list in HTTP 200, {data: [{RoleID: number}]"},
		"filter":     {"filter=", 200, `{"success":true,"total":0,"data":[]}`, "a name in another letter case matched 0 in HTTP 200"},
		"start":      {"limit=2&start=4", 200, `{"success":true,"total":5,"data":[{"RoleID":1},{"RoleID":2}]}`, "start 4 and limit 2 gave 2 of 5"},
		"list-rows":  {`Roles\?limit=20&start=0$`, 200, `{"success":true,"total":5,"data":[{"RoleID":1,"Permissions":null}]}`, "0 of 20 rows in HTTP 200"},
		"numbers": {
			"GET .*Roles/1$", 200, `{"success":true,"data":[{"RoleID":1,"Permissions":[{"PermissionID":1,"PackageName":"a","PermissionName":"b","ReadFlag":true}]}]}`,
			"HTTP 200, {data: [{Permissions: [{PackageName: string, PermissionID: number, PermissionName: string, ReadFlag: boolean}]",
		},
	} {
		t.Run(question, func(t *testing.T) {
			r := runCheck(t.Context(), answering(t, testbed.New(t), c.request, c.status, c.body), false, nil).passes(t, "* "+question+": "+c.says)
			testbed.Omits(t, r.text, " -"+question+" ", "Night", "zoe", "Operator", "internal")
		})
	}
}
