package api_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Half a record must never pass for one that grants nothing, or for a user of no group.
func TestGet_RefusesAnIncompleteRecord(t *testing.T) {
	const row = `{"RoleID":7,"Permissions":[{"PermissionID":1,"PackageName":"a","PermissionName":"b"}]}`
	type read func(*api.Client) error
	role := func(c *api.Client) error { _, err := c.Roles.Get(t.Context(), 7); return err }
	for _, c := range []struct {
		read   read
		whole  string
		damage []string
	}{
		{role, row, []string{`"PermissionID":1`, `"PackageName":"a"`, `"PermissionName":"b"`}},
		{
			func(c *api.Client) error { _, err := c.Permissions.List(t.Context()); return err },
			`{"PermissionID":1,"PackageName":"a","PermissionName":"b"}`, []string{`"PermissionID":1`, `"PackageName":"a"`, `"PermissionName":"b"`},
		},
		{
			func(c *api.Client) error { _, err := c.Groups.List(t.Context()); return err },
			`{"UserGroupID":1,"RoleID":null}`, []string{`"UserGroupID":1`},
		},
		{
			func(c *api.Client) error { _, err := c.Users.List(t.Context()); return err },
			`{"UserID":1,"AccountStatus":1,"UserGroup":{"id":""}}`, []string{`"UserID":1`},
		},
	} {
		testbed.Must(t, c.read(serving(t, c.whole)))
		for _, field := range c.damage {
			wantCause(t, c.read(serving(t, strings.Replace(c.whole, field, `"Other":0`, 1))), transport.Unreadable)
		}
	}
	wantCause(t, role(serving(t, row+","+row)), transport.Unreadable)
	_, err := serving(t, `{"UserGroupID":7,"RoleID":"Operator"}`).Groups.Get(t.Context(), 7)
	wantCause(t, err, transport.Unreadable)
	_, err = serving(t, `{"UserID":1,"AccountStatus":1,"UserGroup":null}`).Users.List(t.Context())
	testbed.Must(t, err)

	reply, err := serving(t, strings.Replace(row, `"PackageName":"a",`, "", 1)).Roles.Update(t.Context(), 7, api.RoleBody{})
	testbed.Must(t, err)
	testbed.Equal(t, "a damaged reply", reply, api.Role{})
}

func serving(t *testing.T, records string) *api.Client {
	return replying(t, 200, `{"success":true,"total":1,"data":[`+records+`]}`)
}

func TestRow_PartialAvailabilityIsUnknown(t *testing.T) {
	role, err := serving(t, `{"RoleID":7,"Permissions":[{"PermissionID":1,"PackageName":"a","PermissionName":"b","ExecuteAvailable":0}]}`).Roles.Get(t.Context(), 7)
	testbed.Must(t, err)
	testbed.Equal(t, "whether it is known", role.Rows[0].HasAvailable, false)
}

func TestProbe_RecognizesConclusiveReplies(t *testing.T) {
	for status, want := range map[int]bool{0: false, 401: false, 403: false, 503: false, 404: true, 500: true} {
		testbed.Equal(t, fmt.Sprint(status), api.Reply{Reply: transport.Reply{Status: status}}.IsConclusive(), want)
	}
}
