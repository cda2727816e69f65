package review_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

func TestReview_RefusesAMemberThatTheApplyWouldRefuse(t *testing.T) {
	server := newServer()
	stranger := values{Name: "nobody", Target: simulate.Reference{ID: lobby}}
	withoutFallback := deleteMember(server, ana)
	withoutFallback.Before.Fallback.ID = 0
	withMissingFallback := deleteMember(server, ana)
	withMissingFallback.Before.Fallback.ID = 99

	for reason, refused := range map[string]resourceChange{
		"has no user with this username":         create(access.MemberResource, "new", stranger),
		"no apply has recorded a fallback group": withoutFallback,
		"Its fallback group does not exist":      withMissingFallback,
	} {
		report := runReview(t, server, "", refused)

		testbed.Says(t, reasons(report.Refusals), reason)
		testbed.Equal(t, "changes", report.Changes, []reviewreport.Change{})
	}
}

func TestForbid_JudgesThePreviousUsersFallbackWhenAUsernameChanges(t *testing.T) {
	server := newServer()
	administratorsGroup := simulate.Reference{ID: administrators}
	changeUsername := func(username string, stateFallback, plannedFallback simulate.Reference) resourceChange {
		before := memberValues(server, ana)
		before.Fallback = stateFallback
		after := values{Name: username, Target: before.Target, Fallback: plannedFallback}
		return change(access.MemberResource, "m", simulate.Update, before, after)
	}

	for name, test := range map[string]struct {
		change resourceChange
		reason string
	}{
		"another user":                       {changeUsername("bo", administratorsGroup, simulate.Reference{ID: lobby}), "gained through"},
		"another user straight after import": {changeUsername("bo", simulate.Reference{}, administratorsGroup), "gained through"},
		"an unknown user":                    {changeUsername("", administratorsGroup, administratorsGroup), "cannot be ruled out"},
	} {
		t.Run(name, func(t *testing.T) {
			report := runReview(t, server, "AAA/Roles:update", test.change)

			testbed.Equal(t, "broken rules", len(report.Forbidden), 1)
			testbed.Says(t, report.Forbidden[0].Reason, test.reason)
		})
	}
}

func TestReview_RefusesToDestroyANonEmptyGroupIfTheAccountMayNotReadUsers(t *testing.T) {
	server := newServer()
	server.Users = nil
	server.NonEmptyGroups = map[access.ID]bool{operators: true}

	report := runReview(t, server, "", deleteGroup(server, operators))

	testbed.Says(t, reasons(report.Refusals), `"Operators" may have members`)
}

func TestReview_NamesTheSubgroupUsersWhomARestrictionReaches(t *testing.T) {
	server := newServer()
	server.Users[9] = access.User{ID: 9, Username: "guest", Group: lobby, Subgroups: []access.ID{operators}}

	report := runReview(t, server, "", updateGroup(server, operators, func(v *values) { v.Properties = access.Properties{deviceGroup: "5"} }))

	testbed.Equal(t, "subgroup users", report.Changes[0].SubgroupUsers, []string{"guest"})
	testbed.Says(t, report.Markdown(), "### More access", "is a subgroup of 1 user: `guest`")
}

// A replaced member passes through the fallback group, perhaps before the same apply gives that group a weaker role.
func TestForbid_JudgesAReplacedMemberByTheFallbackGroupsOldRole(t *testing.T) {
	server := newServer()
	member := memberValues(server, ana)
	member.Fallback.ID = administrators
	replacement := change(access.MemberResource, "ana", simulate.DeleteThenCreate, member, member)
	demotion := updateGroup(server, administrators, func(v *values) { v.Target.ID = lobby })

	report := runReview(t, server, "AAA/Roles:update", replacement, demotion)

	testbed.Equal(t, "broken rules", len(report.Forbidden), 1)
	testbed.Says(t, report.Forbidden[0].Reason, "may pass through the fallback group")
}
