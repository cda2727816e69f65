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
	"terraform-provider-unifiedassurance/internal/review/judge"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

func tryPolicy(t *testing.T, server simulate.Server, text string, changes ...resourceChange) (reviewreport.Report, error) {
	t.Helper()
	rules, err := policy.Decode(text)
	testbed.Must(t, err)
	now := time.Date(2027, time.January, 31, 23, 59, 0, 0, time.UTC)
	return review.Review(server, newPlan(changes...), review.Options{Rules: judge.Rules{Policy: &rules, Now: now}})
}

func runPolicy(t *testing.T, server simulate.Server, text string, changes ...resourceChange) reviewreport.Report {
	t.Helper()
	report, err := tryPolicy(t, server, text, changes...)
	testbed.Must(t, err)
	return report
}

// stopped lists the user or the group of each breach, or else its rule. A question mark follows one that is not certain.
func stopped(report reviewreport.Report) string {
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

	type changes = []resourceChange
	move := func(user, group access.ID) resourceChange {
		return moveMember(server, user, simulate.Reference{ID: group})
	}
	grant := func(role access.ID, grants rows) resourceChange {
		return updateRole(server, role, func(v *values) { v.Grants = v.Grants.Union(testbed.Grants(grants)) })
	}
	restrictOperators := func(properties access.Properties) resourceChange {
		return updateGroup(server, operators, func(v *values) { v.Properties = properties })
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
		"a rename of an excepted group":        {forbid, "{ group: Administrators }", changes{updateGroup(server, administrators, func(v *values) { v.Name = "Roots" })}, "cy"},
		"an unknown name of an excepted group": {forbid, "{ group: Administrators }", changes{updateGroup(server, administrators, func(v *values) { v.Name = "" })}, "cy"},
		"more for someone who is in breach":    {forbid, "{ user: di }", changes{grant(administrators, rows{"device/Zones": "d"})}, "cy"},
		"a gain of a group without members":    {forbid, "", changes{grant(lobby, rows{"AAA/Roles": "u"})}, "Lobby"},
		"a group that only becomes empty":      {forbid, "{ user: cy }", changes{move(cy, lobby)}, ""},
		"an operation that is not forbidden":   {forbid, "", changes{grant(operators, rows{"AAA/Roles": "r"})}, ""},
		"an ID that is only inferred":          {forbid, "", changes{moveMember(server, ana, simulate.Reference{UnknownAttribute: "user_group_id", PossibleIDs: []access.ID{lobby}})}, "ana?"},
		"a gain of the group that ana leaves":  {forbid, "{ user: bo }", changes{grant(operators, rows{"AAA/Roles": "u"}), move(ana, lobby)}, "ana?"},

		"one half of a pair":     {together, "", changes{grant(lobby, rows{"device/Zones": "r"})}, ""},
		"the second half":        {together, "", changes{grant(operators, rows{"device/Zones": "r"})}, "ana bo"},
		"an unknown second half": {together, "", changes{updateRole(server, operators, func(v *values) { v.UnknownFlags = testbed.Grants(rows{"device/Zones": "r"}) })}, "ana? bo?"},

		"a lifted restriction, also of a subgroup": {restrict, "", changes{restrictOperators(access.Properties{})}, "ana bo di"},
		"a restriction to the root":                {restrict, "", changes{restrictOperators(access.Properties{deviceGroup: "1"})}, "ana bo di"},
		"an unknown restriction":                   {restrict, "", changes{restrictOperators(access.Properties{deviceGroup: ""})}, "ana? bo? di?"},
		"another restriction":                      {restrict, "", changes{restrictOperators(access.Properties{deviceGroup: "9"})}, ""},
		"a subgroup that is excepted":              {restrict, "{ group: Operators }", changes{restrictOperators(access.Properties{})}, "di"},
		"a leaver":                                 {restrict, "", changes{deleteMember(server, ana)}, "ana"},
		"a leaver whose new group is excepted":     {restrict, "{ group: Lobby }", changes{deleteMember(server, ana)}, ""},
		"a new group without a restriction":        {restrict, "", changes{create(access.GroupKind.Resource, "g", values{ID: -1, Name: "New", Target: simulate.Reference{ID: lobby}})}, "New"},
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
	toAdministrators := simulate.Reference{ID: administrators}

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
	mayLose := updateRole(server, operators, func(v *values) { v.HasUnknownKeys = true })

	testbed.Equal(t, "at the limit", stopped(runPolicy(t, server, "max_users_losing_access: 1", deleteMember(server, ana))), "")
	testbed.Equal(t, "above it", stopped(runPolicy(t, server, "max_users_losing_access: 1", deleteMember(server, ana), deleteMember(server, bo))), policy.LimitField)
	testbed.Equal(t, "maybe above it", stopped(runPolicy(t, server, "max_users_losing_access: 1", mayLose)), policy.LimitField+"?")
	testbed.Equal(t, "a gain", stopped(runPolicy(t, server, "max_users_losing_access: 0", moveMember(server, ana, simulate.Reference{ID: administrators}))), "")
}

func TestPolicy_StopsALockout(t *testing.T) {
	server := newServer()
	server.Users[3] = access.User{ID: 3, Username: "api", Group: administrators}

	testbed.Equal(t, "certain", stopped(runPolicy(t, server, "rules: []", moveMember(server, 3, simulate.Reference{ID: lobby}))), "lock-out")
	testbed.Equal(t, "possible", stopped(runPolicy(t, server, "rules: []", moveMember(server, 3, simulate.Reference{UnknownAttribute: "user_group_id"}))), "lock-out?")
	testbed.Equal(t, "passes without a policy", runReview(t, server, "", moveMember(server, 3, simulate.Reference{ID: lobby})).Passes(), true)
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
	move := moveMember(server, ana, simulate.Reference{Name: "Administrators"})
	move.Address = "unifiedassurance_user_group_member.m"
	move.After.Sensitive = marks{Name: true, TargetName: true}

	for _, exception := range []string{"", "{ user: ana }", "{ group: Administrators }"} {
		report := runPolicy(t, server, "rules: [{ name: R, forbid: [AAA/Roles], except: ["+exception+"] }]", move)

		testbed.Omits(t, report.Markdown(), "`ana`", "user: ana", "Administrators")
	}
}

func TestPolicy_OnlyGroups(t *testing.T) {
	server := newServer()
	const nothingInLobby = `rules: [{ name: R, forbid: ["*"], only_groups: [Lobby] }]`
	grantTo := func(role access.ID) resourceChange {
		return updateRole(server, role, func(v *values) { v.Grants = testbed.Grants(rows{"device/Zones": "r"}) })
	}
	rename := func(group access.ID, name string) resourceChange {
		return updateGroup(server, group, func(v *values) { v.Name = name })
	}

	testbed.Equal(t, "another group", stopped(runPolicy(t, server, nothingInLobby, grantTo(operators))), "")
	testbed.Equal(t, "the group", stopped(runPolicy(t, server, nothingInLobby, grantTo(lobby))), "Lobby")
	testbed.Equal(t, "by its old name", stopped(runPolicy(t, server, nothingInLobby, grantTo(lobby), rename(lobby, "Hall"))), "Hall")
	testbed.Equal(t, "by its new name", stopped(runPolicy(t, server, nothingInLobby, rename(lobby, "Hall"), rename(operators, "Lobby"))), "ana bo")
	testbed.Equal(t, "someone who brings it along", stopped(runPolicy(t, server, strings.Replace(nothingInLobby, "Lobby", "Administrators", 1),
		moveMember(server, ana, simulate.Reference{ID: administrators}))), "ana")

	_, err := tryPolicy(t, server, strings.Replace(nothingInLobby, "Lobby", "Loby", 1))
	testbed.Fails(t, err, `Did you mean "Lobby"`)
	server.Groups[4] = access.Group{ID: 4, Name: "Lobby", RoleID: lobby}
	_, err = tryPolicy(t, server, nothingInLobby)
	testbed.Fails(t, err, "several user groups")
}

func TestPolicy_RestrictionsThatOnlySeemToCount(t *testing.T) {
	server := newServer()
	server.Users[3] = access.User{ID: 3, Username: "cy", Group: lobby}
	for _, property := range []string{deviceGroup, "RestrictiveFilterGroupID"} {
		server.Groups[operators].Properties[property] = "4"
		rule := "rules: [{ name: R, require_restriction: " + property + " }]"
		for _, value := range []string{"0", "-1", "1", "01", "1.0", "+4", "North"} {
			weaken := updateGroup(server, operators, func(v *values) { v.Properties = access.Properties{property: value} })
			testbed.Equal(t, property+" "+value, stopped(runPolicy(t, server, rule, weaken)), "ana bo")
		}
	}

	newGroup := create(access.GroupKind.Resource, "g", values{ID: -1, Name: "New", Target: simulate.Reference{ID: lobby}})
	joinsIt := moveMember(server, 3, simulate.Reference{Name: "New"})
	testbed.Equal(t, "from one unrestricted group to a new one",
		stopped(runPolicy(t, server, "rules: [{ name: R, require_restriction: "+deviceGroup+" }]", newGroup, joinsIt)), "cy")
}

func TestPolicy_CannotJudgeWhatIsMissingOrInAnUnknownShape(t *testing.T) {
	const forbid, restrict = "rules: [{ name: R, forbid: [AAA/Roles] }]", "rules: [{ name: R, require_restriction: " + deviceGroup + " }]"
	for want, test := range map[string]struct {
		policy string
		spoil  func(simulate.Server)
	}{
		"whose group is missing": {forbid, func(s simulate.Server) { delete(s.Groups, operators) }},
		"whose role is missing":  {forbid, func(s simulate.Server) { delete(s.Roles, operators) }},
		"whose subgroup is missing": {restrict, func(s simulate.Server) {
			s.Users[bo] = access.User{ID: bo, Username: "bo", Group: operators, Subgroups: []access.ID{99}}
		}},
		"whose restrictions are in an unknown shape": {restrict, func(s simulate.Server) {
			s.Groups[operators] = access.Group{ID: operators, Name: "Operators", RoleID: operators}
		}},
	} {
		server := newServer()
		test.spoil(server)

		_, err := tryPolicy(t, server, test.policy, moveMember(server, ana, simulate.Reference{ID: administrators}))

		testbed.Fails(t, err, "cannot be judged", `"bo"`, want)
	}

	server := newServer()
	delete(server.Groups, operators)
	testbed.Equal(t, "a plan that repairs it", stopped(runPolicy(t, server, forbid, deleteMember(server, ana), deleteMember(server, bo))), "")

	server = newServer()
	delete(server.Roles, lobby)
	testbed.Equal(t, "-forbid passes", runReview(t, server, "AAA/Roles", deleteMember(server, ana)).Passes(), false)
}

func TestPolicy_HiddenPermissions(t *testing.T) {
	server := newServer()
	server.IsPadded = true
	const noSuper = "rules: [{ name: R, forbid: [global/SUPER] }]\n"
	const ignoring = noSuper + "ignore_hidden_permissions: true"
	grantsIt := updateRole(server, lobby, func(v *values) { v.Grants = testbed.Grants(rows{"global/SUPER": ""}) })

	testbed.Says(t, runPolicy(t, server, noSuper, deleteMember(server, ana)).Markdown(), "set `ignore_hidden_permissions: true`")

	leaver := runPolicy(t, server, ignoring, deleteMember(server, ana))
	testbed.Equal(t, "a leaver", stopped(leaver), "")
	testbed.Says(t, leaver.Markdown(), "The policy sets `ignore_hidden_permissions`")
	testbed.Equal(t, "what a plan grants", stopped(runPolicy(t, server, ignoring, grantsIt)), "Lobby")

	promotion := moveMember(server, ana, simulate.Reference{ID: administrators})
	testbed.Equal(t, "a larger role", stopped(runPolicy(t, server, "max_users_losing_access: 0", promotion)), "")
}

func TestPolicy_ListsTheSameExceptionsInAnyOrderOfLines(t *testing.T) {
	server := newServer()
	for _, exceptions := range []string{"{ user: ana }, { group: Administrators }", "{ group: Administrators }, { user: ana }"} {
		report := runPolicy(t, server, "rules: [{ name: R, forbid: [AAA/Roles], except: ["+exceptions+"] }]",
			moveMember(server, ana, simulate.Reference{ID: administrators}))

		testbed.Says(t, report.Markdown(), "2 exceptions used", "User `ana` is excepted", "Group `Administrators` is excepted")
	}
}

func TestPolicy_KeepsTheBreachesOfTwoEmptyGroupsApart(t *testing.T) {
	server := newServer()
	server.Groups[4] = access.Group{ID: 4, Name: "Porch", RoleID: lobby}
	grant := updateRole(server, lobby, func(v *values) { v.Grants = testbed.Grants(rows{"device/Zones": "d"}) })

	testbed.Equal(t, "stopped", stopped(runPolicy(t, server, `rules: [{ name: R, forbid: ["*:delete"] }]`, grant)), "Lobby Porch")
}

func TestPolicy_LosingReadOnUsersIsALockout(t *testing.T) {
	server := newServer()
	server.Account = "ana"
	server.Offers["AAA/Users"] = access.AllOperations
	server.Roles[operators].Grants["AAA/Users"] = testbed.Grant("r")

	testbed.Equal(t, "stopped", stopped(runPolicy(t, server, "rules: []", updateRole(server, operators, func(v *values) { v.Grants = nil }))), "lock-out")
}
