package api_test

import (
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/transport"
)

func clientFor(t *testing.T, handler http.HandlerFunc) *api.Client {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return api.NewClient(testbed.Config(t, server.URL))
}

func replying(t *testing.T, status int, body string) *api.Client {
	return clientFor(t, func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	})
}

func wantCause(t *testing.T, err error, kind transport.Cause) {
	t.Helper()
	if !transport.HasCause(err, kind) {
		t.Fatalf("got %#v, want kind %d", err, kind)
	}
}

func TestWrite_SendsTheDocumentedBody(t *testing.T) {
	bed := testbed.New(t)
	row := api.Row{PermissionID: 12001, Package: "AAA", Name: "AuthTypes", Granted: access.Grant{1: true}, Available: access.Grant{1: true}, HasAvailable: true}
	_, err := bed.Client().Roles.Create(t.Context(), api.RoleBody{Name: "One", Description: "d", Rows: api.Rows{row}})
	testbed.Must(t, err)
	_, err = bed.Client().Roles.Create(t.Context(), api.RoleBody{Name: "None"})
	testbed.Must(t, err)

	sent := bed.TakeRequests()
	testbed.Equal(t, "one row", sent[0].Body, `{"RoleName":"One","Description":"d","Permissions":[{"PermissionID":12001,"PackageName":"AAA",`+
		`"PermissionName":"AuthTypes","CreateFlag":0,"ReadFlag":1,"UpdateFlag":0,"DeleteFlag":0,"ExecuteFlag":0}]}`)
	testbed.Equal(t, "no rows", sent[1].Body, `{"RoleName":"None","Description":"","Permissions":[]}`)
}

func TestRead_AcceptsQuotedNumbersAndNulls(t *testing.T) {
	role, err := replying(t, 200, "\ufeff"+`{"success":"true","data":[{"RoleID":"7","RoleName":1234,"Description":null,"Permissions":[
		{"PermissionID":"5","PackageName":"a","PermissionName":"B","ReadFlag":"1","UpdateFlag":true,"DeleteFlag":null}]}]}`).Roles.Get(t.Context(), 7)
	testbed.Must(t, err)
	testbed.Equal(t, "role", role, api.Role{ID: 7, Name: "1234", Rows: api.Rows{{PermissionID: 5, Package: "a", Name: "B", Granted: access.Grant{1: true, 2: true}}}})
}

func TestErrors_HaveTheRightCause(t *testing.T) {
	const refusal = `{"success":false,"message":"<b>No</b>","data":{}}`
	record := func(fields string) string { return `{"success":true,"data":[{` + fields + `}]}` }
	for name, c := range map[string]struct {
		status int
		body   string
		kind   transport.Cause
		says   string
	}{
		"refusal under 200":    {200, refusal, transport.APIFailure, ": No"},
		"refusal under 500":    {500, refusal, transport.APIFailure, "HTTP 500"},
		"401":                  {401, refusal, transport.Unauthorized, "UNIFIEDASSURANCE_PASSWORD"},
		"403":                  {403, "", transport.Forbidden, "read on AAA/Roles"},
		"login page":           {200, "<html><script>x()</script>Sign in</html>", transport.Unreadable, ": Sign in"},
		"empty body":           {200, "", transport.Unreadable, "empty"},
		"other JSON":           {200, `{"data":[]}`, transport.Unreadable, "endpoint"},
		"success under 500":    {500, record(`"RoleID":7,"Permissions":[]`), transport.Unreadable, "500"},
		"no record":            {200, `{"success":true,"data":[]}`, transport.NoRecord, "without the record"},
		"another role":         {200, record(`"RoleID":8,"Permissions":[]`), transport.Unreadable, "another record"},
		"no rows":              {200, record(`"RoleID":7`), transport.Unreadable, "lacks Permissions"},
		"a nameless row":       {200, record(`"RoleID":7,"Permissions":[{"PermissionID":1}]`), transport.Unreadable, "PackageName"},
		"a flag of no meaning": {200, record(`"RoleID":7,"Permissions":[{"ReadFlag":2}]`), transport.Unreadable, "not a flag"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := replying(t, c.status, c.body).Roles.Get(t.Context(), 7)
			wantCause(t, err, c.kind)
			testbed.Fails(t, err, "GET /api/AAA/Roles/7", c.says)
		})
	}
}

func TestErrors_AcceptEntriesOfAnyShape(t *testing.T) {
	for entries, want := range map[string]string{
		`[{"RoleName":"taken"}]`:                      "- RoleName: taken",
		`{"Description":["long","odd"]}`:              "- Description: long; odd",
		`[{"field":"RoleName","message":"taken"}]`:    "- RoleName: taken",
		`[{"Permissions[0].ReadFlag":{"msg":"bad"}}]`: "- Permissions: bad",
		`[{"code":1062,"message":"clash"}]`:           "- clash; code: 1062",
		`["plain",[7]]`:                               "- plain - 7",
		`"text"`:                                      "- text",
		`[1,2,3,4,5,6,7,8,9,10]`:                      "- 8 - and 2 more",
	} {
		_, err := replying(t, 400, `{"success":false,"errors":`+entries+`}`).Roles.Create(t.Context(), api.RoleBody{})
		testbed.Fails(t, err, want)
	}
}

func TestErrors_SanitizeServerText(t *testing.T) {
	_, err := clientFor(t, func(w http.ResponseWriter, r *http.Request) {
		_, _ = fmt.Fprintf(w, "<p>\x1b[31mOops\x00\u202e</p> Authorization: %s pw=%s %s",
			r.Header.Get("Authorization"), strings.Replace(sandbox.Password, "-", "&#45;", 1), strings.Repeat("long ", 5000))
	}).Roles.Get(t.Context(), 1)

	testbed.Fails(t, err, "Oops", "pw=[redacted]", "...")
	token := base64.StdEncoding.EncodeToString([]byte(sandbox.Username + ":" + sandbox.Password))
	testbed.Omits(t, err.Error(), "<p>", "\x1b", "[31m", "\x00", "\u202e", sandbox.Password, token, "Authorization")
	if len(err.Error()) > 800 {
		t.Errorf("the error has %d bytes", len(err.Error()))
	}
}

func TestRedirect_IsNamedAndNotFollowed(t *testing.T) {
	var requests atomic.Int32
	_, err := clientFor(t, func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		http.Redirect(w, r, "http://me:hunter2@"+r.Host+"/sso/login?token=abc", http.StatusFound)
	}).Roles.Get(t.Context(), 1)

	testbed.Fails(t, err, "/sso/login", "endpoint is probably wrong")
	testbed.Omits(t, err.Error(), "hunter2", "abc")
	testbed.Equal(t, "requests", requests.Load(), 1)
}

func TestReply_OversizedIsRefused(t *testing.T) {
	for _, announced := range []bool{true, false} {
		var requests atomic.Int32
		_, err := clientFor(t, func(w http.ResponseWriter, _ *http.Request) {
			requests.Add(1)
			if announced {
				w.Header().Set("Content-Length", fmt.Sprint(80<<20))
			}
			megabyte := make([]byte, 1<<20)
			for range 80 {
				_, _ = w.Write(megabyte)
			}
		}).Roles.Get(t.Context(), 1)
		testbed.Fails(t, err, "64 MiB")
		testbed.Equal(t, "requests", requests.Load(), 1)
	}
}

func TestLogin_WhitespaceInARejectedPasswordIsNamed(t *testing.T) {
	bed := testbed.New(t)
	config := testbed.Config(t, bed.URL)
	config.Password += "\n"
	_, err := api.NewClient(config).Roles.List(t.Context())
	testbed.Fails(t, err, "password begins or ends with whitespace")
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 1)
}

func TestClient_UsesPathPrefixAndObserver(t *testing.T) {
	server := httptest.NewServer(http.StripPrefix("/ua", sandbox.New(sandbox.Options{})))
	defer server.Close()
	config := testbed.Config(t, server.URL+"/ua/api/")
	var seen []string
	config.Observe = func(_ context.Context, a transport.Attempt) {
		seen = append(seen, fmt.Sprint(a.Method, " ", a.Path, " ", a.Status))
	}
	_, err := api.NewClient(config).Roles.Get(t.Context(), 1)
	testbed.Must(t, err)
	testbed.Equal(t, "attempts", seen, []string{"GET /ua/api/AAA/Roles/1 200"})
}
