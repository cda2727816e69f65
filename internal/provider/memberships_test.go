package provider_test

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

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

// newNightShift has owl, listed, and stray, unlisted, in the exclusive group Night. The state is refreshed.
func newNightShift(t *testing.T) (*testbed.Bed, *instance) {
	bed := testbed.New(t)
	bed.AddGroup("Leavers", 2)
	night := bed.AddGroup("Night", 4)
	bed.SaveUser(sandbox.User{Username: "owl", Group: night})
	resource := newInstance(t, bed, membershipsType)
	resource.apply(membershipsConfig(`"Administrator":"Administrators"`))
	bed.SaveUser(sandbox.User{Username: "stray", Group: night})
	resource.refresh(newSession(t, bed))
	return bed, &resource
}

func warningsIn(diagnostics []*tfprotov6.Diagnostic) string {
	var text strings.Builder
	for _, d := range diagnostics {
		text.WriteString(d.Summary + ": " + d.Detail + "\n")
	}
	return text.String()
}

func TestMemberships_MovesAnUnlistedUserOnlyOutOfAnExclusiveGroup(t *testing.T) {
	const leavers, night = 4, 5
	same := membershipsConfig(`"Administrator":"Administrators"`)
	for name, test := range map[string]struct {
		config   string
		group    int
		isWarned bool
	}{
		"the group stays exclusive":         {same, leavers, false},
		"the group stops being so":          {strings.Replace(same, `["Night"]`, `[]`, 1), night, true},
		"the resource is destroyed":         {noConfig, night, true},
		"the user is listed where they are": {membershipsConfig(`"Administrator":"Administrators","stray":"Night"`), night, false},
	} {
		t.Run(name, func(t *testing.T) {
			bed, resource := newNightShift(t)

			warnings := warningsIn(resource.plan(newSession(t, bed), test.config).Diagnostics)
			resource.apply(test.config)

			testbed.Equal(t, "is warned of", strings.Contains(warnings, `does not make their group exclusive: "stray" in "Night"`), test.isWarned)
			testbed.Equal(t, "the user's group", bed.Users()[4].Group, test.group)
		})
	}
}

func TestMemberships_DropsAnUnlistedEntryOnceTheUserHasLeft(t *testing.T) {
	bed, resource := newNightShift(t)
	bed.SaveUser(sandbox.User{ID: 5, Username: "stray", Group: sandbox.OperatorsGroup})
	bed.SaveUser(sandbox.User{Username: "API", Group: 5})
	bed.SaveUser(sandbox.User{ID: 2, Username: sandbox.Username, Group: 5})

	resource.refresh(newSession(t, bed))

	testbed.Equal(t, "entries", slices.Sorted(maps.Keys(resource.attributes().Members)), []string{"API", "Administrator", "owl"})
}

func TestMemberships_ReportsAnIgnoredWriteOnce(t *testing.T) {
	bed, resource := newNightShift(t)
	bed.Break(`method=PUT,effect=page,text={"success":true}`)

	failure := resource.change(newSession(t, bed), membershipsConfig(`"Administrator":"Night","operator":"Night","stray":"Night"`))

	testbed.Equal(t, "errors", strings.Count(failure, "User not moved"), 1)
	testbed.Says(t, failure, `still lacks "Administrator" and "operator"`)
}

func TestMemberships_WarnsOfAGroupThatTwoResourcesCompeteFor(t *testing.T) {
	bed, resource := newNightShift(t)
	own := membershipsConfig(`"Administrator":"Administrators"`)
	for typeName, other := range map[string]string{
		memberType:      memberConfig("operator", "Night"),
		membershipsType: `{"members":{},"exclusive_user_group_names":["Night"],"fallback_user_group_name":"Leavers"}`,
	} {
		rival := newInstance(t, bed, typeName)
		const warning = `Two resources compete for user group "Night"`

		s := newSession(t, bed)
		testbed.Omits(t, warningsIn(resource.plan(s, own).Diagnostics), warning)
		testbed.Says(t, warningsIn(rival.plan(s, other).Diagnostics), warning)

		s = newSession(t, bed)
		rival.plan(s, other)
		testbed.Says(t, warningsIn(resource.plan(s, own).Diagnostics), warning)
	}
}
