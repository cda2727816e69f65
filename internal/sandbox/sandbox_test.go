package sandbox_test

import (
	"fmt"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	. "terraform-provider-unifiedassurance/internal/sandbox"
)

// ask takes "METHOD path body", and gives the status and the body.
func ask(t *testing.T, box *Sandbox, line string) string {
	parts := append(strings.SplitN(line, " ", 3), "")
	request := httptest.NewRequestWithContext(t.Context(), parts[0], "/api/AAA/"+parts[1], strings.NewReader(parts[2]))
	request.SetBasicAuth(Username, Password)
	reply := httptest.NewRecorder()
	box.ServeHTTP(reply, request)
	return fmt.Sprintf("HTTP %d %s", reply.Code, reply.Body)
}

const (
	create     = `POST Roles {"RoleName":" x ","Permissions":[]}`
	numeric    = `POST Roles {"RoleName":"+12","Permissions":[]}`
	superRow   = `{"PermissionID":10001,"PackageName":"global","PermissionName":"SUPER","CreateFlag":0,"ReadFlag":1,"UpdateFlag":0,"DeleteFlag":0,"ExecuteFlag":0`
	rolesByAPI = `GET Roles?filter=[{"property":"RoleName","value":"api","operator":"eq"}]`
)

// An option that changed nothing would let every test in that dialect pass for nothing.
func TestEachAnswerShowsOnTheWire(t *testing.T) {
	signs := map[Answer]struct{ request, sign string }{
		RowsCatalogue:      {"GET Roles/2", "SUPER"},
		PutKeeps:           {`PUT Roles/2 {"RoleName":"x","Permissions":[]}`, "Bookmarks"},
		ListRowsAbsent:     {"GET Roles", `"Full access"}`},
		ListRowsEmpty:      {"GET Roles", `"Permissions":[]`},
		UnknownIDEmpty:     {"GET Roles/99", `HTTP 200 {"success":true`},
		UnknownID200:       {"GET Roles/99", `HTTP 200 {"success":false`},
		UnknownID500:       {"GET Roles/99", "HTTP 500"},
		Refusal422:         {numeric, "HTTP 422"},
		Refusal200:         {numeric, "HTTP 200"},
		Refusal500:         {numeric, "HTTP 500"},
		NumbersStrings:     {"GET Roles/2", `"ReadFlag":"1"`},
		WriteReplyNoRows:   {create, `"Description":""}`},
		WriteReplyNone:     {create, `"data":[]`},
		ListsCut:           {"GET Roles", `4 entries","total":5`},
		FilterIgnored:      {rolesByAPI, "Publisher"},
		DuplicatesAccepted: {`POST Roles {"RoleName":"api","Permissions":[]}`, "Added record"},
		TextTrimmed:        {create, `"RoleName":"x"`},
		UnavailableDropped: {`POST Roles {"RoleName":"x","Permissions":[` + superRow + `}]}`, `"ReadFlag":0`},
	}
	for _, question := range Questions {
		for _, answer := range question.Answers[1:] {
			t.Run(string(answer), func(t *testing.T) {
				testbed.Says(t, ask(t, New(Options{Dialect: Dialect{answer}}), signs[answer].request), signs[answer].sign)
				testbed.Omits(t, ask(t, New(Options{}), signs[answer].request), signs[answer].sign)
			})
		}
	}
}

func TestRoutesAndRules(t *testing.T) {
	for request, says := range map[string]string{
		"GET Permissions/12001":         `"PermissionName":"AuthTypes","Description":"Ways to sign in","Multitenant":0}`,
		"GET Permissions/readForSelect": `"total":19`,
		"GET Roles/readForSelect":       `"total":5`,
		"GET UserGroups":                `"UserGroupName":"Operators","RoleID":4,"RoleName":"Operator"`,
		"GET Roles?limit=x":             "HTTP 400",
		"PATCH Roles/2":                 "HTTP 405",
		numeric:                         `"errors":[{"RoleName":`,
		`POST Roles {"RoleName":"x"}`:   `"errors":[{"Permissions":`,
		`POST Roles {"RoleName":"x","Permissions":[` + superRow + `,"ReadAvailable":1}]}`: "ReadAvailable",
	} {
		testbed.Says(t, ask(t, New(Options{}), request), says)
	}
}

func TestListParameters(t *testing.T) {
	filter := func(conditions string) string { return "filter=" + url.QueryEscape("["+conditions+"]") }
	for query, want := range map[string]string{
		"start=2":         "12345",
		"start=2&limit=2": "34",
		`sort=[{"property":"RoleName","direction":"DESC"}]`:                                                                                   "54321",
		filter(`{"property":"RoleName","value":"ATOR"}`):                                                                                      "14",
		filter(`{"property":"RoleName","value":"a%o","operator":"NOT LIKE"}`):                                                                 "35",
		filter(`{"property":"RoleName","value":"^a","operator":"re"},{"property":"RoleID","value":5,"operator":"eq"}`):                        "1235",
		filter(`{"property":"RoleID","value":[1,2],"operator":"NOT IN"},{"property":"RoleID","value":5,"operator":"lt","conjunction":"AND"}`): "34",
	} {
		var ids string
		for _, match := range regexp.MustCompile(`"RoleID":(\d)`).FindAllStringSubmatch(ask(t, New(Options{}), "GET Roles?"+query), -1) {
			ids += match[1]
		}
		testbed.Equal(t, query, ids, want)
	}
}
