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
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/review/simulate"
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
func addTeams(server simulate.Server, count int) {
	for n := range count {
		group := access.ID(100 + n)
		server.Groups[group] = access.Group{ID: group, Name: fmt.Sprintf("Team %02d", n), RoleID: operators, Properties: access.Properties{}}
		for i := range access.ID(5) {
			user := group*10 + i
			server.Users[user] = access.User{ID: user, Username: fmt.Sprint("user", user), Group: group}
		}
	}
}

func grantToOperator(server simulate.Server, ordinaryPermissions int) resourceChange {
	grants := rows{"device/Devices": "r", "global/SUPER": ""}
	for n := range ordinaryPermissions {
		grants[fmt.Sprintf("extra/Permission%02d", n)] = "r"
	}
	return updateRole(server, operators, func(v *values) { v.Grants = testbed.Grants(grants) })
}

func TestMarkdown_LeadsWithTheRisk(t *testing.T) {
	server := newServer()
	addTeams(server, 11)

	text := runReview(t, server, "", grantToOperator(server, 30), moveMember(server, ana, simulate.Reference{Name: "Administrators"})).Markdown()

	lines := strings.Split(text, "\n")
	testbed.Says(t, strings.Join(lines[:30], "\n"), "`global/SUPER`", "`ana`", "role `Administrator`")
	requireGolden(t, "wide-role-change.md", text)
}

func TestMarkdown_CutsOtherChangesBeforeAHighRisk(t *testing.T) {
	server := newServer()
	addTeams(server, 900)
	changes := []resourceChange{grantToOperator(server, 500)}
	for n := range access.ID(900) {
		changes = append(changes, updateGroup(server, 100+n, func(v *values) { v.Properties = access.Properties{deviceGroup: fmt.Sprint(n)} }))
	}
	changes = append(changes, moveMember(server, bo, simulate.Reference{ID: administrators}))

	text := runReview(t, server, "", changes...).Markdown()

	testbed.Says(t, text, "`bo` (disabled)", "gains `AAA/Roles`", "`-json` has them all")
	if len(text) > 60000 {
		t.Errorf("the report has %d bytes, which is too many for a comment on a pull request", len(text))
	}
}

func TestMarkdown_OfManyHighRisksFitsInACommentAndCountsTheRest(t *testing.T) {
	var changes []resourceChange
	for n := range access.ID(400) {
		group := values{ID: -1 - n, Name: fmt.Sprint("Administrators of the region ", n), Target: simulate.Reference{ID: administrators}}
		changes = append(changes, create(access.GroupKind.Resource, fmt.Sprint("region", n), group))
	}

	text := runReview(t, newServer(), "", changes...).Markdown()

	if len(text) > 60000 {
		t.Errorf("the report has %d bytes, which is too many for a comment on a pull request", len(text))
	}
	highRisks, _, _ := strings.Cut(text, "### More access")
	testbed.Says(t, highRisks, "400 high risks", fmt.Sprintf("and %d more, left out", 400-strings.Count(highRisks, "- New group")))
}

func TestMarkdown_JudgesTheRiskOfEachChange(t *testing.T) {
	server := newServer()
	withProperties := func(group access.ID, properties access.Properties) resourceChange {
		return updateGroup(server, group, func(v *values) { v.Properties = properties })
	}
	publisher := updateRole(server, lobby, func(v *values) { v.Grants = testbed.Grants(rows{"global/PUBLISHER": ""}) })
	sensitiveRoot := withProperties(operators, access.Properties{deviceGroup: "1"})
	sensitiveRoot.After.Sensitive.PropertyValues = []string{deviceGroup}

	for name, test := range map[string]struct {
		change  resourceChange
		summary string
	}{
		"global/PUBLISHER":             {publisher, "1 high risk."},
		"from a device group to root":  {withProperties(operators, access.Properties{deviceGroup: "1"}), "1 high risk."},
		"the same, as a secret":        {sensitiveRoot, "1 high risk."},
		"from no device group to root": {withProperties(lobby, access.Properties{deviceGroup: "1"}), "1 gain."},
		"a new restriction":            {withProperties(lobby, access.Properties{deviceGroup: "4"}), "1 reduction."},
		"a new menu":                   {withProperties(lobby, access.Properties{"RestrictiveEventMenuID": "4"}), "1 gain."},
	} {
		t.Run(name, func(t *testing.T) {
			testbed.Says(t, runReview(t, server, "", test.change).Markdown(), "Access review: "+test.summary)
		})
	}
}

func TestReport_ListsRenames(t *testing.T) {
	server := newServer()

	report := runReview(t, server, "",
		updateRole(server, lobby, func(v *values) { v.Name = "Nothing" }),
		updateGroup(server, lobby, func(v *values) { v.Name = "Hall" }))

	testbed.Says(t, report.Markdown(), "2 renames", "user group `Lobby` becomes `Hall`", "role `No Access` becomes `Nothing`")
	testbed.Equal(t, "changes", report.Changes, []reviewreport.Change{})
}

func TestReport_OfAnEverydayPlan(t *testing.T) {
	server := newServer()
	newRole := values{ID: -1, Name: "NOC", Grants: testbed.Grants(rows{"device/Devices": "ru", "device/Zones": "r"})}
	newGroup := values{ID: -2, Name: "Night", Target: simulate.Reference{Name: "NOC"}}

	report := runReview(t, server, "AAA/Roles:update",
		create(access.RoleKind.Resource, "noc", newRole),
		create(access.GroupKind.Resource, "night", newGroup),
		moveMember(server, ana, simulate.Reference{Name: "Night"}),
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
		moveMember(server, ana, simulate.Reference{UnknownAttribute: "user_group_id"}),
		updateRole(server, operators, func(v *values) { v.Grants = testbed.Grants(rows{"device/Zones": "r"}) }),
		deleteRole(server, lobby),
	)

	requireGolden(t, "stopped.md", report.Markdown())
}
