package api_test

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestWhatAFailureMeans(t *testing.T) {
	refusal := func(words string) string { return `{"success":false,"message":"` + words + `"}` }
	for _, c := range []struct {
		status           int
		body             string
		list, get, write api.Meaning
	}{
		{403, "", api.Denied, api.Denied, api.Denied},
		{401, "", api.Rejected, api.Rejected, api.Rejected},
		{404, "<h1>Not Found</h1>", api.Denied, api.NotFound, api.Unclear},
		{503, refusal("Access denied"), api.Passing, api.Passing, api.Passing},
		{200, "<h1>Sign in</h1>", api.Passing, api.Unclear, api.Passing},
		{400, refusal("Exception thrown"), api.Passing, api.NotFound, api.Rejected},
		{500, refusal("Exception thrown"), api.Passing, api.NotFound, api.Unclear},
		{500, refusal("Duplicate entry"), api.Passing, api.NotFound, api.Rejected},
		{200, refusal("<b>Permission denied</b>"), api.Denied, api.NotFound, api.Rejected},
		{200, refusal("You do not have the read permission"), api.Denied, api.NotFound, api.Rejected},
		{500, refusal("Insufficient privileges"), api.Denied, api.NotFound, api.Unclear},
		{500, refusal("Too many connections"), api.Passing, api.NotFound, api.Unclear},
		{500, refusal("Access denied for user 'assure1'@'db'"), api.Passing, api.NotFound, api.Unclear},
		{500, refusal("SQLSTATE[HY000] [2002] Permission denied"), api.Passing, api.NotFound, api.Unclear},
	} {
		roles := replying(t, c.status, c.body).Roles
		_, list := roles.List(t.Context())
		_, get := roles.Get(t.Context(), 7)
		_, write := roles.Update(t.Context(), 7, api.RoleWrite{})
		testbed.Equal(t, fmt.Sprint(c.status, c.body), []api.Meaning{api.MeaningOf(list), api.MeaningOf(get), api.MeaningOf(write)}, []api.Meaning{c.list, c.get, c.write})
	}
}
