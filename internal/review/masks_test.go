package review_test

import (
	"encoding/json"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

func TestReport_HidesASensitiveName(t *testing.T) {
	server := newServer()
	sensitiveTarget := marks{TargetName: true}
	newRole := create(access.RoleKind.Resource, "new", values{ID: -1, Name: "Hush", Grants: testbed.Grants(rows{"device/Zones": "r"})})
	newGroup := create(access.GroupKind.Resource, "new", values{ID: -2, Name: "Hush", Target: simulate.Reference{ID: administrators}})

	for name, test := range map[string]struct {
		secret  string
		changes []resourceChange
	}{
		"a username": {"ana", []resourceChange{
			create(access.MemberResource, "new", values{Name: "ana", Target: simulate.Reference{ID: administrators}, Sensitive: marks{Name: true}}),
		}},
		"a reference to a new role": {"Hush", []resourceChange{
			newRole,
			create(access.GroupKind.Resource, "new", values{ID: -2, Name: "Night", Target: simulate.Reference{Name: "Hush"}, Sensitive: sensitiveTarget}),
		}},
		"a reference to a new group": {"Hush", []resourceChange{
			newGroup,
			create(access.MemberResource, "new", values{Name: "ana", Target: simulate.Reference{Name: "Hush"}, Sensitive: sensitiveTarget}),
		}},
		"the name of a fallback group": {"Lobby", []resourceChange{
			moveMember(server, bo, simulate.Reference{ID: lobby}),
			create(access.MemberResource, "new", values{
				Name:      "ana",
				Target:    simulate.Reference{ID: administrators},
				Fallback:  simulate.Reference{Name: "Lobby"},
				Sensitive: marks{FallbackName: true},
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

	_, err := review.Review(server, newPlan(stranger), review.Options{})

	testbed.Fails(t, err, "has another name on the server")
	testbed.Omits(t, err.Error(), "Hush")
}
