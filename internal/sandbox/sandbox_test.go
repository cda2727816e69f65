package sandbox_test

import (
	"fmt"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// ask takes lines of "METHOD path body", and gives the status and the body of the last.
func ask(t *testing.T, box *sandbox.Sandbox, line string) string {
	first, rest, isScript := strings.Cut(line, "\n")
	if isScript {
		ask(t, box, first)
		return ask(t, box, rest)
	}
	parts := append(strings.SplitN(line, " ", 3), "")
	request := httptest.NewRequestWithContext(t.Context(), parts[0], "/api/AAA/"+parts[1], strings.NewReader(parts[2]))
	request.SetBasicAuth(sandbox.Username, sandbox.Password)
	reply := httptest.NewRecorder()
	box.ServeHTTP(reply, request)
	return fmt.Sprintf("HTTP %d %s", reply.Code, reply.Body)
}

const (
	create     = `POST Roles {"RoleName":" x ","Permissions":[]}`
	restrict   = `PUT UserGroups/3 {"Properties":[{"PropertyID":1,"PropertyName":"RestrictiveDeviceGroupID","PropertyValue":4}]}`
	numeric    = `POST Roles {"RoleName":"+12","Permissions":[]}`
	superRow   = `{"PermissionID":10001,"PackageName":"global","PermissionName":"SUPER","CreateFlag":0,"ReadFlag":1,"UpdateFlag":0,"DeleteFlag":0,"ExecuteFlag":0`
	rolesByAPI = `GET Roles?filter=[{"property":"RoleName","value":"api","operator":"eq"}]`
)

// An option that changed nothing would let every test in that dialect pass for nothing.
func TestDialects_EachAnswerShowsOnTheWire(t *testing.T) {
	signs := map[dialects.Answer]struct{ request, sign string }{
		dialects.RowsCatalogue:       {"GET Roles/2", "SUPER"},
		dialects.PutKeeps:            {`PUT Roles/2 {"RoleName":"x","Permissions":[]}`, "Bookmarks"},
		dialects.ListRowsAbsent:      {"GET Roles", `"Full access"}`},
		dialects.ListRowsEmpty:       {"GET Roles", `"Permissions":[]`},
		dialects.UnknownIDEmpty:      {"GET Roles/99", `HTTP 200 {"success":true`},
		dialects.UnknownID200:        {"GET Roles/99", `HTTP 200 {"success":false`},
		dialects.UnknownID500:        {"GET Roles/99", "HTTP 500"},
		dialects.Refusal422:          {numeric, "HTTP 422"},
		dialects.Refusal200:          {numeric, "HTTP 200"},
		dialects.Refusal500:          {numeric, "HTTP 500"},
		dialects.NumbersStrings:      {"GET Roles/2", `"ReadFlag":"1"`},
		dialects.WriteReplyNoRows:    {create, `"Description":""}`},
		dialects.WriteReplyNone:      {create, `"data":[]`},
		dialects.ListsCut:            {"GET Roles", `4 entries","total":5`},
		dialects.FilterIgnored:       {rolesByAPI, "Publisher"},
		dialects.DuplicatesAccepted:  {`POST Roles {"RoleName":"api","Permissions":[]}`, "Added record"},
		dialects.StartPages:          {"GET Roles?start=2&limit=2", "Publisher"},
		dialects.SortRefused:         {`GET Roles?sort=[{"property":"RoleID"}]`, "cannot sort"},
		dialects.GroupUsersID:        {"GET UserGroups/3", `"Users":[{"id":"3"`},
		dialects.GroupUsersBare:      {"GET UserGroups/3", `"Users":[3]`},
		dialects.GroupUsersOther:     {"GET UserGroups/3", `"login"`},
		dialects.GroupPutEmpties:     {`PUT UserGroups/3 {}`, `"Users":[]`},
		dialects.GroupDeleteMissing:  {"DELETE UserGroups/3", "HTTP 405"},
		dialects.DeleteMembersDone:   {"DELETE UserGroups/3", "Deleted record"},
		dialects.LeftOutStays:        {`PUT UserGroups/3 {"Users":[]}`, `"UserID":3`},
		dialects.PropertiesAll:       {"GET UserGroups/3", `"PropertyValue":null`},
		dialects.PropertyPutKeeps:    {restrict + "\n" + `PUT UserGroups/3 {"Properties":[]}`, `"PropertyValue":4`},
		dialects.PropertyListMissing: {"GET UserGroupProperties", "HTTP 404"},
		dialects.IDsReused:           {"DELETE Roles/2\n" + create, `"RoleID":2`},
		dialects.ListPropertiesEmpty: {restrict + "\nGET UserGroups", `"operator"}],"Properties":[]`},
		dialects.TextTrimmed:         {create, `"RoleName":"x"`},
		dialects.UnavailableDropped:  {`POST Roles {"RoleName":"x","Permissions":[` + superRow + `}]}`, `"ReadFlag":0`},
	}
	for _, question := range dialects.Questions {
		for _, answer := range question.Answers[1:] {
			t.Run(string(answer), func(t *testing.T) {
				testbed.Says(t, ask(t, sandbox.New(sandbox.Options{Dialect: dialects.Dialect{answer}}), signs[answer].request), signs[answer].sign)
				testbed.Omits(t, ask(t, sandbox.New(sandbox.Options{}), signs[answer].request), signs[answer].sign)
			})
		}
	}
}

func TestRoutes_FollowTheirRules(t *testing.T) {
	for request, says := range map[string]string{
		"GET Permissions/12001":         `"PermissionName":"AuthTypes","Description":"Ways to sign in","Multitenant":0}`,
		"GET Permissions/readForSelect": `"total":20`,
		"GET Roles/readForSelect":       `"total":5`,
		"GET UserGroups":                `"UserGroupName":"Operators","RoleID":4,"RoleName":"Operator"`,
		"GET Users":                     `"UserGroup":{"id":"1","name":"Administrators"},"Password":`,
		`POST UserGroups {"UserGroupName":"x","RoleID":2}`: "are required",
		`PUT UserGroups/3 {"RoleID":99}`:                   `"errors":[{"RoleID":`,
		"GET Roles?limit=x":                                "HTTP 400",
		"PATCH Roles/2":                                    "HTTP 405",
		numeric:                                            `"errors":[{"RoleName":`,
		`POST Roles {"RoleName":"x"}`:                      `"errors":[{"Permissions":`,
		`POST Roles {"RoleName":"x","Permissions":[` + superRow + `,"ReadAvailable":1}]}`: "ReadAvailable",
	} {
		testbed.Says(t, ask(t, sandbox.New(sandbox.Options{}), request), says)
	}
}

func TestList_Parameters(t *testing.T) {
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
		for _, match := range regexp.MustCompile(`"RoleID":(\d)`).FindAllStringSubmatch(ask(t, sandbox.New(sandbox.Options{}), "GET Roles?"+query), -1) {
			ids += match[1]
		}
		testbed.Equal(t, query, ids, want)
	}
}

func TestStaleFault_LagsByOneWrite(t *testing.T) {
	box := sandbox.New(sandbox.Options{})
	box.Inject(sandbox.Fault{Method: "GET", Effect: sandbox.Stale, Times: 2})
	ask(t, box, create)
	testbed.Says(t, ask(t, box, "GET Roles/6"), "HTTP 404")
	ask(t, box, `PUT Roles/6 {"RoleName":"y","Permissions":[]}`)
	testbed.Says(t, ask(t, box, "GET Roles"), `" x "`)
	testbed.Says(t, ask(t, box, "GET Roles/6"), `"y"`)
}
