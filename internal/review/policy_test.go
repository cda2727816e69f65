package review_test

import (
	"cmp"
	"strings"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/review"
)

func tryPolicy(t *testing.T, server review.Snapshot, text string, changes ...review.ResourceChange) (review.Report, error) {
	t.Helper()
	rules, err := policy.Decode(text)
	testbed.Must(t, err)
	now := time.Date(2027, time.January, 31, 23, 59, 0, 0, time.UTC)
	return review.Review(server, review.Plan{Changes: changes}, review.Options{Policy: &rules, Now: now})
}

func runPolicy(t *testing.T, server review.Snapshot, text string, changes ...review.ResourceChange) review.Report {
	t.Helper()
	report, err := tryPolicy(t, server, text, changes...)
	testbed.Must(t, err)
	return report
}

// stopped lists the user or the group of each breach, or else its rule. A question mark follows one that is not certain.
func stopped(report review.Report) string {
	var names []string
	for _, breach := range report.Forbidden {
		name := cmp.Or(breach.User, breach.UserGroup, breach.Rule)
		if strings.Contains(breach.Reason, " may ") || strings.Contains(breach.Reason, "cannot be ruled out") {
			name += "?"
		}
		names = append(names, name)
	}
	return strings.Join(names, " ")
}

func TestPolicy_StopsOnlyWhatThePlanAdds(t *testing.T) {
	const cy access.ID = 3
	server := newServer()
	server.Users[cy] = access.User{ID: cy, Username: "cy", Group: administrators}
	server.Groups[4] = access.Group{ID: 4, Name: "Deputies", RoleID: administrators, Properties: access.Properties{deviceGroup: "7"}}
	server.Users[4] = access.User{ID: 4, Username: "di", Group: 4, Subgroups: []access.ID{operators}}

	type changes = []review.ResourceChange
	move := func(user, group access.ID) review.ResourceChange {
		return moveMember(server, user, review.Reference{ID: group})
	}
	grant := func(role access.ID, grants rows) review.ResourceChange {
		return updateRole(server, role, func(v *review.Values) { v.Grants = v.Grants.Union(testbed.Grants(grants)) })
	}
	restrictOperators := func(properties access.Properties) review.ResourceChange {
		return updateGroup(server, operators, func(v *review.Values) { v.Properties = properties })
	}
	const (
		forbid   = `forbid: [global/SUPER, "AAA/*:update", device/Zones:delete]`
		together = `forbid_together: [device/Devices:read, device/Zones]`
		restrict = `require_restriction: ` + deviceGroup
	)

	for name, test := range map[string]struct {
		rule, exception string
		changes         changes
		stopped         string
	}{
		"a breach that exists already":         {forbid, "", nil, ""},
		"a promotion":                          {forbid, "", changes{move(ana, administrators)}, "ana"},
		"a disabled user's promotion":          {forbid, "", changes{move(bo, administrators)}, "bo"},
		"someone else beside an exception":     {forbid, "{ user: ANA }", changes{move(ana, administrators), move(bo, administrators)}, "bo"},
		"an exception on its last day":         {forbid, "{ user: ana, until: 2027-01-31 }", changes{move(ana, administrators)}, ""},
		"an expired exception":                 {forbid, "{ user: ana, until: 2027-01-30 }", changes{move(ana, administrators)}, "ana"},
		"an excepted group":                    {forbid, "{ group: Administrators }", changes{move(ana, administrators)}, ""},
		"a move out of an excepted group":      {forbid, "{ group: Administrators }", changes{move(cy, 4)}, "cy"},
		"a rename of an excepted group":        {forbid, "{ group: Administrators }", changes{updateGroup(server, administrators, func(v *review.Values) { v.Name = "Roots" })}, "cy"},
		"an unknown name of an excepted group": {forbid, "{ group: Administrators }", changes{updateGroup(server, administrators, func(v *review.Values) { v.Name = "" })}, "cy"},
		"more for someone who is in breach":    {forbid, "{ user: di }", changes{grant(administrators, rows{"device/Zones": "d"})}, "cy"},
		"a gain of a group without members":    {forbid, "", changes{grant(lobby, rows{"AAA/Roles": "u"})}, "Lobby"},
		"a group that only becomes empty":      {forbid, "{ user: cy }", changes{move(cy, lobby)}, ""},
		"an operation that is not forbidden":   {forbid, "", changes{grant(operators, rows{"AAA/Roles": "r"})}, ""},
		"an ID that is only inferred":          {forbid, "", changes{moveMember(server, ana, review.Reference{UnknownAttribute: "user_group_id", PossibleIDs: []access.ID{lobby}})}, "ana?"},
		"a gain of the group that ana leaves":  {forbid, "{ user: bo }", changes{grant(operators, rows{"AAA/Roles": "u"}), move(ana, lobby)}, "ana?"},

		"one half of a pair":     {together, "", changes{grant(lobby, rows{"device/Zones": "r"})}, ""},
		"the second half":        {together, "", changes{grant(operators, rows{"device/Zones": "r"})}, "ana bo"},
		"an unknown second half": {together, "", changes{updateRole(server, operators, func(v *review.Values) { v.UnknownFlags = testbed.Grants(rows{"device/Zones": "r"}) })}, "ana? bo?"},

		"a lifted restriction, also of a subgroup": {restrict, "", changes{restrictOperators(access.Properties{})}, "ana bo di"},
		"a restriction to the root":                {restrict, "", changes{restrictOperators(access.Properties{deviceGroup: "1"})}, "ana bo di"},
		"an unknown restriction":                   {restrict, "", changes{restrictOperators(access.Properties{deviceGroup: ""})}, "ana? bo? di?"},
		"another restriction":                      {restrict, "", changes{restrictOperators(access.Properties{deviceGroup: "9"})}, ""},
		"a subgroup that is excepted":              {restrict, "{ group: Operators }", changes{restrictOperators(access.Properties{})}, "di"},
		"a leaver":                                 {restrict, "", changes{deleteMember(server, ana)}, "ana"},
		"a leaver whose new group is excepted":     {restrict, "{ group: Lobby }", changes{deleteMember(server, ana)}, ""},
		"a new group without a restriction":        {restrict, "", changes{create(access.GroupKind.Resource, "g", review.Values{ID: -1, Name: "New", Target: review.Reference{ID: lobby}})}, "New"},
	} {
		t.Run(name, func(t *testing.T) {
			report := runPolicy(t, server, "rules: [{ name: R, "+test.rule+", except: ["+test.exception+"] }]", test.changes...)

			testbed.Equal(t, "stopped", stopped(report), test.stopped)
			for _, breach := range report.Forbidden {
				testbed.Equal(t, "names a cause", len(breach.Addresses) > 0, true)
			}
		})
	}
}

func TestPolicy_ReportNamesBreachesExceptionsAndDeadLines(t *testing.T) {
	server := newServer()
	toAdministrators := review.Reference{ID: administrators}

	report := runPolicy(t, server, `
rules:
  - name: Only the security team may change access
    forbid: [AAA/Roles:update]
    except:
      - { user: ana, until: 2027-02-28, reason: Migration }
      - { user: bo, until: 2026-12-31 }
      - { group: Admins }
`, moveMember(server, ana, toAdministrators), moveMember(server, bo, toAdministrators))

	requireGolden(t, "policy.md", report.Markdown())
}

func TestPolicy_LimitsHowManyUsersLoseAccess(t *testing.T) {
	server := newServer()
	mayLose := updateRole(server, operators, func(v *review.Values) { v.HasUnknownKeys = true })

	testbed.Equal(t, "at the limit", stopped(runPolicy(t, server, "max_users_losing_access: 1", deleteMember(server, ana))), "")
	testbed.Equal(t, "above it", stopped(runPolicy(t, server, "max_users_losing_access: 1", deleteMember(server, ana), deleteMember(server, bo))), policy.LimitField)
	testbed.Equal(t, "maybe above it", stopped(runPolicy(t, server, "max_users_losing_access: 1", mayLose)), policy.LimitField+"?")
	testbed.Equal(t, "a gain", stopped(runPolicy(t, server, "max_users_losing_access: 0", moveMember(server, ana, review.Reference{ID: administrators}))), "")
}

func TestPolicy_StopsALockout(t *testing.T) {
	server := newServer()
	server.Users[3] = access.User{ID: 3, Username: "api", Group: administrators}

	testbed.Equal(t, "certain", stopped(runPolicy(t, server, "rules: []", moveMember(server, 3, review.Reference{ID: lobby}))), "lock-out")
	testbed.Equal(t, "possible", stopped(runPolicy(t, server, "rules: []", moveMember(server, 3, review.Reference{UnknownAttribute: "user_group_id"}))), "lock-out?")
	testbed.Equal(t, "passes without a policy", runReview(t, server, "", moveMember(server, 3, review.Reference{ID: lobby})).Passes(), true)
}

func TestPolicy_NeverPassesWhatTheServerDoesNotShow(t *testing.T) {
	padded := newServer()
	padded.IsPadded = true
	const noSuper = "rules: [{ name: R, forbid: [global/SUPER] }]"
	testbed.Equal(t, "another role", stopped(runPolicy(t, padded, noSuper, deleteMember(padded, ana))), "ana?")
	testbed.Equal(t, "the same role", stopped(runPolicy(t, padded, noSuper)), "")

	oddSubgroups := newServer()
	oddSubgroups.Users[ana] = access.User{ID: ana, Username: "ana", Group: operators, HasUnreadableSubgroups: true}
	_, err := tryPolicy(t, oddSubgroups, "rules: [{ name: R, require_restriction: "+deviceGroup+" }]")
	testbed.Fails(t, err, `cannot be judged for "ana"`)

	oddUser := newServer()
	oddUser.UnreadableUsers = []string{`the group of "cy"`}
	_, err = tryPolicy(t, oddUser, noSuper)
	testbed.Fails(t, err, `the group of "cy"`)
}

func TestPolicy_MasksSensitiveNames(t *testing.T) {
	server := newServer()
	move := moveMember(server, ana, review.Reference{Name: "Administrators"})
	move.Address = "unifiedassurance_user_group_member.m"
	move.After.Sensitive = review.Sensitivity{Name: true, TargetName: true}

	for _, exception := range []string{"", "{ user: ana }", "{ group: Administrators }"} {
		report := runPolicy(t, server, "rules: [{ name: R, forbid: [AAA/Roles], except: ["+exception+"] }]", move)

		testbed.Omits(t, report.Markdown(), "`ana`", "user: ana", "Administrators")
	}
}
