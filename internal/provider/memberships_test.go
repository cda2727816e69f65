package provider_test

import (
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestMemberships_EverydayEditsInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 5, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		leavers, day, night := bed.AddGroup("Leavers", 2), bed.AddGroup("Day", 4), bed.AddGroup("Night", 4)
		for _, username := range []string{"owl", "ana", "bo", "leaver", "joiner"} {
			bed.SaveUser(sandbox.User{Username: username, Group: sandbox.OperatorsGroup})
		}
		resource := newInstance(t, bed, membershipsType)
		resource.apply(membershipsConfig(`"ana":"Day","bo":"Night","leaver":"Day"`))
		bed.TakeRequests()

		resource.apply(membershipsConfig(`"ana":"Night","BO":"Day","joiner":"Day"`))

		var groups []int
		for _, user := range bed.Users()[3:] {
			groups = append(groups, user.Group)
		}
		testbed.Equal(t, "groups", groups, []int{night, night, day, leavers, day})
		var writes []sandbox.Request
		for _, request := range bed.TakeRequests() {
			if request.Method != http.MethodGet {
				writes = append(writes, request)
			}
		}
		testbed.Equal(t, "writes", len(writes), 3)
		testbed.Equal(t, "the first write", writes[0].Path, sandbox.GroupPath(leavers))
		testbed.Says(t, writes[0].Body, `"Users":[7]`)
	})
}

func TestMemberships_RemovalIsNotFooledByAListThatLags(t *testing.T) {
	bed := testbed.New(t)
	bed.AddGroup("Leavers", 2)
	bed.SaveUser(sandbox.User{Username: "owl", Group: bed.AddGroup("Night", 4)})
	resource := newInstance(t, bed, membershipsType)
	resource.apply(membershipsConfig(`"operator":"Administrators"`))
	bed.Inject(sandbox.Fault{Path: sandbox.UsersPath, Effect: sandbox.Page,
		Body: `{"success":true,"total":1,"data":[{"UserID":3,"Username":"operator","AccountStatus":1,"UserGroup":{"id":"4"}}]}`})

	resource.applyWithoutRefresh(noConfig)

	testbed.Equal(t, "the user's group", bed.Users()[2].Group, 4)
}
