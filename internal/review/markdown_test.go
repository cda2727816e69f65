package review_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

func requireGolden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		testbed.Must(t, os.WriteFile(path, []byte(got), 0o600))
	}
	want, err := os.ReadFile(path)
	testbed.Must(t, err)
	testbed.Equal(t, name, got, string(want))
}

// addTeams adds groups that hold the Operator role, with five users in each.
func addTeams(server review.Snapshot, count int) {
	for n := range count {
		group := access.ID(100 + n)
		server.Groups[group] = access.Group{ID: group, Name: fmt.Sprintf("Team %02d", n), RoleID: operators, Properties: access.Properties{}}
		for i := range access.ID(5) {
			user := group*10 + i
			server.Users[user] = access.User{ID: user, Username: fmt.Sprint("user", user), Group: group}
		}
	}
}

func grantToOperator(server review.Snapshot, ordinaryPermissions int) review.ResourceChange {
	grants := rows{"device/Devices": "r", "global/SUPER": ""}
	for n := range ordinaryPermissions {
		grants[fmt.Sprintf("extra/Permission%02d", n)] = "r"
	}
	return updateRole(server, operators, func(v *review.Values) { v.Grants = testbed.Grants(grants) })
}

func TestMarkdown_LeadsWithTheRisk(t *testing.T) {
	server := newServer()
	addTeams(server, 11)

	text := runReview(t, server, "", grantToOperator(server, 30), moveMember(server, ana, review.Reference{Name: "Administrators"})).Markdown()

	lines := strings.Split(text, "\n")
	testbed.Says(t, strings.Join(lines[:30], "\n"), "`global/SUPER`", "`ana`", "role `Administrator`")
	requireGolden(t, "wide-role-change.md", text)
}

func TestMarkdown_NeverCutsAHighRisk(t *testing.T) {
	server := newServer()
	addTeams(server, 900)
	changes := []review.ResourceChange{grantToOperator(server, 500)}
	for n := range access.ID(900) {
		changes = append(changes, updateGroup(server, 100+n, func(v *review.Values) { v.Properties = access.Properties{deviceGroup: fmt.Sprint(n)} }))
	}
	changes = append(changes, moveMember(server, bo, review.Reference{ID: administrators}))

	text := runReview(t, server, "", changes...).Markdown()

	testbed.Says(t, text, "`bo` (disabled)", "gains `AAA/Roles`", "`-json` has them all")
	if len(text) > 60000 {
		t.Errorf("the report has %d bytes, which is too many for a comment on a pull request", len(text))
	}
}

func TestReport_OfAnEverydayPlan(t *testing.T) {
	server := newServer()
	newRole := review.Values{ID: -1, Name: "NOC", Grants: testbed.Grants(rows{"device/Devices": "ru", "device/Zones": "r"})}
	newGroup := review.Values{ID: -2, Name: "Night", Target: review.Reference{Name: "NOC"}}

	report := runReview(t, server, "AAA/Roles:update",
		create(access.RoleKind.Resource, "noc", newRole),
		create(access.GroupKind.Resource, "night", newGroup),
		moveMember(server, ana, review.Reference{Name: "Night"}),
		deleteMember(server, bo),
		deleteGroup(server, operators),
	)

	requireGolden(t, "everyday.md", report.Markdown())
	encoded, err := json.MarshalIndent(report, "", "  ")
	testbed.Must(t, err)
	requireGolden(t, "everyday.json", string(encoded)+"\n")
}

func TestReport_OfAStoppedPlan(t *testing.T) {
	server := newServer()

	report := runReview(t, server, "AAA/Roles:update device/Zones",
		moveMember(server, ana, review.Reference{UnknownAttribute: "user_group_id"}),
		updateRole(server, operators, func(v *review.Values) { v.Grants = testbed.Grants(rows{"device/Zones": "r"}) }),
		deleteRole(server, lobby),
	)

	requireGolden(t, "stopped.md", report.Markdown())
}
