package api_test

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestClassOf_EachFailure(t *testing.T) {
	refusal := func(words string) string { return `{"success":false,"message":"` + words + `"}` }
	for _, c := range []struct {
		status           int
		body             string
		list, get, write api.ErrorClass
	}{
		{403, "", api.Denied, api.Denied, api.Denied},
		{401, "", api.Rejected, api.Rejected, api.Rejected},
		{404, "<h1>Not Found</h1>", api.Transient, api.NotFound, api.Unclear},
		{503, refusal("Access denied"), api.Transient, api.Transient, api.Transient},
		{200, "<h1>Sign in</h1>", api.Transient, api.Unclear, api.Transient},
		{400, refusal("Exception thrown"), api.Transient, api.NotFound, api.Unclear},
		{500, refusal("Exception thrown"), api.Transient, api.NotFound, api.Unclear},
		{500, refusal("Duplicate entry"), api.Transient, api.NotFound, api.Rejected},
		{200, refusal("<b>Permission denied</b>"), api.Denied, api.NotFound, api.Unclear},
		{200, refusal("You do not have the read permission"), api.Denied, api.NotFound, api.Unclear},
		{500, refusal("Insufficient privileges"), api.Denied, api.NotFound, api.Unclear},
		{500, refusal("Too many connections"), api.Transient, api.NotFound, api.Unclear},
		{500, refusal("Access denied for user 'assure1'@'db'"), api.Transient, api.NotFound, api.Unclear},
		{500, refusal("SQLSTATE[HY000] [2002] Permission denied"), api.Transient, api.NotFound, api.Unclear},
	} {
		roles := replying(t, c.status, c.body).Roles
		_, list := roles.List(t.Context())
		_, get := roles.Get(t.Context(), 7)
		_, write := roles.Update(t.Context(), 7, api.RoleBody{})
		testbed.Equal(t, fmt.Sprint(c.status, c.body), []api.ErrorClass{api.ClassOf(list), api.ClassOf(get), api.ClassOf(write)}, []api.ErrorClass{c.list, c.get, c.write})
	}
}
