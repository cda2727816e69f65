package review_test

import (
	"encoding/json"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review"
)

func TestReport_HidesASensitiveName(t *testing.T) {
	server := newServer()
	sensitiveTarget := review.Sensitivity{TargetName: true}
	newRole := create(access.RoleKind.Resource, "new", review.Values{ID: -1, Name: "Hush", Grants: testbed.Grants(rows{"device/Zones": "r"})})
	newGroup := create(access.GroupKind.Resource, "new", review.Values{ID: -2, Name: "Hush", Target: review.Reference{ID: administrators}})

	for name, test := range map[string]struct {
		secret  string
		changes []review.ResourceChange
	}{
		"a username": {"ana", []review.ResourceChange{
			create(access.MemberResource, "new", review.Values{Name: "ana", Target: review.Reference{ID: administrators}, Sensitive: review.Sensitivity{Name: true}}),
		}},
		"a reference to a new role": {"Hush", []review.ResourceChange{
			newRole,
			create(access.GroupKind.Resource, "new", review.Values{ID: -2, Name: "Night", Target: review.Reference{Name: "Hush"}, Sensitive: sensitiveTarget}),
		}},
		"a reference to a new group": {"Hush", []review.ResourceChange{
			newGroup,
			create(access.MemberResource, "new", review.Values{Name: "ana", Target: review.Reference{Name: "Hush"}, Sensitive: sensitiveTarget}),
		}},
		"the name of a fallback group": {"Lobby", []review.ResourceChange{
			moveMember(server, bo, review.Reference{ID: lobby}),
			create(access.MemberResource, "new", review.Values{
				Name:      "ana",
				Target:    review.Reference{ID: administrators},
				Fallback:  review.Reference{Name: "Lobby"},
				Sensitive: review.Sensitivity{FallbackName: true},
			}),
		}},
	} {
		t.Run(name, func(t *testing.T) {
			report := runReview(t, server, "AAA/Roles", test.changes...)

			encoded, err := json.Marshal(report)
			testbed.Must(t, err)
			for _, text := range []string{string(encoded), report.Markdown()} {
				testbed.Says(t, text, "(sensitive)")
				testbed.Omits(t, text, test.secret)
			}
		})
	}
}

func TestReview_HidesASensitiveNameThatDoesNotFitTheServer(t *testing.T) {
	server := newServer()
	stranger := deleteRole(server, lobby)
	stranger.Before.Name = "Hush"
	stranger.Before.Sensitive.Name = true

	_, err := review.Review(server, review.Plan{Changes: []review.ResourceChange{stranger}}, review.Options{})

	testbed.Fails(t, err, "has another name on the server")
	testbed.Omits(t, err.Error(), "Hush")
}
