package review_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

func reviewWithDrift(t *testing.T, drift []resourceChange, changes ...resourceChange) reviewreport.Report {
	t.Helper()
	report, err := review.Review(newServer(), simulate.Plan{Changes: byType(changes...), Drift: byType(drift...)}, review.Options{})
	testbed.Must(t, err)
	return report
}

// reversed returns the drift that the change takes back.
func reversed(c resourceChange) resourceChange {
	c.Before, c.After = c.After, c.Before
	return c
}

func TestReview_SaysWhatWasChangedOutsideAndWhetherThePlanUndoesIt(t *testing.T) {
	server := newServer()
	for want, undoing := range map[string]resourceChange{
		`Operator was granted "device/Devices" (read)`: updateRole(server, operators, func(v *values) { v.Grants = nil }),
		`No Access lost "device/Zones" (read)`:         updateRole(server, lobby, func(v *values) { v.Grants = testbed.Grants(rows{"device/Zones": "r"}) }),
		`Lobby was renamed from "Hall"`:                updateGroup(server, lobby, func(v *values) { v.Name = "Hall" }),

		`Lobby got role "No Access" in place of "Operator"`:    updateGroup(server, lobby, func(v *values) { v.Target.ID = operators }),
		`Lobby lost "RestrictiveDeviceGroupID", which was "7"`: updateGroup(server, lobby, func(v *values) { v.Properties = access.Properties{deviceGroup: "7"} }),
		`ana was moved from "Lobby" to "Operators"`:            moveMember(server, ana, simulate.Reference{ID: lobby}),
		`bo was moved from "Lobby" to "Operators"`:             updateMemberships("m", listing("Lobby", "bo", "Operators"), listing("Lobby", "bo", "Lobby")),

		`bo is in the exclusive group "Operators" without being listed`: updateMemberships("m",
			listing("Lobby", "bo", "Operators").withUnlisted("bo"), listing("Lobby").withOperatorsExclusive()),
	} {
		t.Run(want, func(t *testing.T) {
			drift := []resourceChange{reversed(undoing)}
			describe := func(report reviewreport.Report) string {
				testbed.Equal(t, "entries", len(report.OutsideChanges), 1)
				outside := report.OutsideChanges[0]
				return fmt.Sprint(outside.Name, " ", outside.Change, ", undone: ", outside.Undone)
			}

			undone, kept := reviewWithDrift(t, drift, undoing), reviewWithDrift(t, drift)

			testbed.Equal(t, "with the change", describe(undone), want+", undone: true")
			testbed.Equal(t, "without it", describe(kept), want+", undone: false")
			testbed.Says(t, undone.Markdown(), "1 outside change undone", "### Changed outside Terraform - **Undone:**")
			testbed.Says(t, kept.Markdown(), "**Access review: 1 outside change kept.**")
		})
	}
}

func TestReview_DoesNotBlamePeopleForTheRenameOfTheirGroup(t *testing.T) {
	rename := reversed(updateGroup(newServer(), operators, func(v *values) { v.Name = "Day" }))
	entries := updateMemberships("m", listing("Lobby", "ana", "Day", "bo", "Day"), listing("Lobby", "ana", "Operators", "bo", "Operators"))

	report := reviewWithDrift(t, []resourceChange{rename, entries})

	testbed.Equal(t, "entries", len(report.OutsideChanges), 1)
}

func TestReview_HidesSensitiveValuesInOutsideChanges(t *testing.T) {
	server := newServer()
	grant := reversed(updateRole(server, lobby, func(v *values) { v.Grants = testbed.Grants(rows{"device/Zones": "d"}) }))
	grant.Before.Sensitive.Keys = []access.Key{"device/Zones"}
	restriction := reversed(updateGroup(server, lobby, func(v *values) { v.Name, v.Properties = "Hush", access.Properties{deviceGroup: "7731"} }))
	restriction.Before.Sensitive = marks{Name: true, PropertyValues: []string{deviceGroup}}
	deletedAccount := updateMemberships("m", listing("Lobby", "ghost", "Operators"), listing("Lobby"))
	sensitiveMap := change(access.MembershipsResource, "m", simulate.NoOp, listing("Lobby"), listing("Lobby"))
	sensitiveMap.After.Sensitive.Members = true

	report := reviewWithDrift(t, []resourceChange{grant, restriction, deletedAccount}, sensitiveMap)

	encoded, err := json.Marshal(report)
	testbed.Must(t, err)
	testbed.Equal(t, "entries", len(report.OutsideChanges), 3)
	testbed.Omits(t, string(encoded)+report.Markdown(), "Zones", "delete", "Hush", "7731", "ghost")
}
