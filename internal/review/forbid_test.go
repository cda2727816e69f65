package review_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/review"
	"terraform-provider-unifiedassurance/internal/review/judge"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

func TestForbid_PassesOnlyWhatItHasRuledOut(t *testing.T) {
	server := newServer()
	moveAnaToOneOf := func(groups ...access.ID) resourceChange {
		return moveMember(server, ana, simulate.Reference{UnknownAttribute: "user_group_id", PossibleIDs: groups})
	}
	withUnknownFlag := func(key, letters string) resourceChange {
		return updateRole(server, operators, func(v *values) {
			v.UnknownFlags = testbed.Grants(rows{key: letters})
		})
	}
	toLobbyOrUnknownName := moveMember(server, ana,
		simulate.Reference{UnknownAttribute: "user_group_id", PossibleIDs: []access.ID{lobby}, PossibleNames: []string{"Not yet named"}})
	anyoneToAdministrators := create(access.MemberResource, "new", values{Target: simulate.Reference{ID: administrators}})
	singleGrant := create(access.GrantResource, "new",
		values{Target: simulate.Reference{UnknownAttribute: "role_id"}, Grants: testbed.Grants(rows{"AAA/Roles": "u"})})

	for name, test := range map[string]struct {
		change resourceChange
		flags  string
		reason string
	}{
		"a move by name":                     {moveMember(server, ana, simulate.Reference{Name: "Administrators"}), "", "It is gained through"},
		"a harmless move by name":            {moveMember(server, ana, simulate.Reference{Name: "Lobby"}), "-strict", ""},
		"an ID that may be any group":        {moveAnaToOneOf(), "", "cannot be ruled out"},
		"an ID that may be a risky group":    {moveAnaToOneOf(lobby, administrators), "", "cannot be ruled out"},
		"an ID of two harmless groups":       {moveAnaToOneOf(lobby, operators), "", ""},
		"an ID from a name that nothing has": {toLobbyOrUnknownName, "", "cannot be ruled out"},
		"an inferred ID":                     {moveAnaToOneOf(lobby), "", ""},
		"an inferred ID under -strict":       {moveAnaToOneOf(lobby), "-strict", "with user_group_name, would settle it"},
		"an unknown flag of the permission":  {withUnknownFlag("AAA/Roles", "u"), "", "cannot be ruled out"},
		"an unknown flag of something else":  {withUnknownFlag("AAA/Roles", "r"), "", ""},
		"an unknown username":                {anyoneToAdministrators, "", "The username of"},
		"a single grant on an unknown role":  {singleGrant, "", "with role_name, would settle it"},
		"a role whose every flag is unknown": {updateRole(server, lobby, func(v *values) { v.HasUnknownKeys = true }), "", "cannot be ruled out"},
	} {
		t.Run(name, func(t *testing.T) {
			report := runReview(t, server, test.flags+" AAA/Roles:update", test.change)

			testbed.Equal(t, "passes", report.Passes(), test.reason == "")
			if test.reason != "" {
				testbed.Says(t, report.Forbidden[0].Reason, test.reason)
				testbed.Equal(t, "addresses", report.Forbidden[0].Addresses, []string{test.change.Address})
			}
		})
	}
}

func TestForbid_AssumesTheWorstIfTheAccountMayNotReadUsers(t *testing.T) {
	server := newServer()
	move := moveMember(server, ana, simulate.Reference{ID: administrators})
	server.Users = nil

	report := runReview(t, server, "AAA/Roles:update", move)

	testbed.Says(t, report.Forbidden[0].Reason, "may not read users")
}

func TestForbid_CannotRuleOutAPermissionThatThePaddedServerHides(t *testing.T) {
	server := newServer()
	server.IsPadded = true

	report := runReview(t, server, "global/SUPER", moveMember(server, ana, simulate.Reference{ID: lobby}))

	testbed.Says(t, report.Forbidden[0].Reason, "does not show which roles")
	testbed.Says(t, report.Markdown(), "may gain one that is not listed here")
}

func TestForbid_CountsWhatSomeoneHasOnlyDuringTheApply(t *testing.T) {
	server := newServer()
	type changes = []resourceChange
	powerful := testbed.Grants(rows{"AAA/Roles": "u"})
	operatorGains := updateRole(server, operators, func(v *values) { v.Grants = powerful })
	administratorLoses := updateRole(server, administrators, func(v *values) { v.Grants = nil })
	administratorsStepDown := updateGroup(server, administrators, func(v *values) { v.Target.ID = lobby })
	operatorsTake := func(role simulate.Reference) resourceChange {
		return updateGroup(server, operators, func(v *values) { v.Target = role })
	}
	toLobby := simulate.Reference{ID: lobby}

	for name, test := range map[string]struct {
		changes changes
		until   string
	}{
		"a group leaves a role that gains it": {changes{operatorGains, operatorsTake(toLobby)}, "unifiedassurance_user_group.g2"},
		"a group takes a role that loses it":  {changes{administratorLoses, operatorsTake(simulate.Reference{ID: administrators})}, "unifiedassurance_role.r1"},
		"the same, after that role":           {changes{administratorLoses, operatorsTake(simulate.Reference{ID: administrators, Prerequisites: after(administratorLoses.Address)})}, ""},
		"a user joins a group that loses it":  {changes{administratorsStepDown, moveMember(server, ana, simulate.Reference{ID: administrators})}, "unifiedassurance_user_group.g1"},
		"the same, after that group":          {changes{administratorsStepDown, moveMember(server, ana, simulate.Reference{ID: administrators, Prerequisites: after(administratorsStepDown.Address)})}, ""},
		"users leave a destroyed group whose role gains it": {
			changes{operatorGains, deleteGroup(server, operators), moveMember(server, ana, toLobby), moveMember(server, bo, toLobby)}, "unifiedassurance_user_group_member.ana",
		},
	} {
		t.Run(name, func(t *testing.T) {
			report := runReview(t, server, "AAA/*:update", test.changes...)

			testbed.Equal(t, "passes", report.Passes(), test.until == "")
			if test.until != "" {
				testbed.Says(t, report.Forbidden[0].Reason, "until Terraform has applied "+test.until)
			}
		})
	}
	testbed.Says(t, reasons(runReview(t, server, "", operatorGains, operatorsTake(toLobby)).Warnings), `adds permissions to role "Operator"`)
}

func TestForbid_AssumesEitherOwnerOfANameThatThePlanPassesOn(t *testing.T) {
	server := newServer()
	passRoleName := []resourceChange{
		updateRole(server, administrators, func(v *values) { v.Name = "Root" }),
		create(access.RoleKind.Resource, "new", values{ID: -1, Name: "Administrator"}),
	}
	passGroupName := []resourceChange{
		updateGroup(server, administrators, func(v *values) { v.Name = "Roots" }),
		create(access.GroupKind.Resource, "new", values{ID: -1, Name: "Administrators", Target: simulate.Reference{ID: lobby}}),
	}
	anaIn := func(group simulate.Reference) map[string]simulate.Reference {
		return map[string]simulate.Reference{"ana": group}
	}

	for name, test := range map[string]struct {
		passName []resourceChange
		refer    func(simulate.Reference) resourceChange
	}{
		"a group's role": {passRoleName, func(role simulate.Reference) resourceChange {
			return create(access.GroupKind.Resource, "g", values{ID: -2, Name: "G", Target: role})
		}},
		"a member's group": {passGroupName, func(group simulate.Reference) resourceChange { return moveMember(server, ana, group) }},
		"an entry of memberships": {passGroupName, func(group simulate.Reference) resourceChange {
			return create(access.MembershipsResource, "m", values{Members: anaIn(group)})
		}},
		"the fallback group of memberships": {passGroupName, func(group simulate.Reference) resourceChange {
			return change(access.MembershipsResource, "m", simulate.Update, values{Members: anaIn(simulate.Reference{Name: "Operators"})}, values{Fallback: group})
		}},
	} {
		t.Run(name, func(t *testing.T) {
			newOwner := test.passName[1]
			literal := test.refer(simulate.Reference{Name: newOwner.After.Name})
			dependent := test.refer(simulate.Reference{Name: newOwner.After.Name, Prerequisites: after(newOwner.Address)})

			report := runReview(t, server, "AAA/Roles:update", append(test.passName, literal)...)
			testbed.Says(t, report.Markdown(), "cannot be ruled out", "so it may get either")
			testbed.Equal(t, "passes if it depends on the new owner", runReview(t, server, "AAA/Roles:update", append(test.passName, dependent)...).Passes(), true)
		})
	}
}

func TestForbid_NeverPassesAPlanWithDeferredChanges(t *testing.T) {
	pattern, err := policy.ParsePattern("global/SUPER")
	testbed.Must(t, err)
	plan := simulate.Plan{Deferred: []string{"unifiedassurance_role.r[*]"}}

	for _, rules := range []judge.Rules{{Forbidden: policy.Patterns{pattern}}, {Policy: &policy.Policy{}}} {
		report, err := review.Review(newServer(), plan, review.Options{Rules: rules})
		testbed.Must(t, err)
		testbed.Equal(t, "passes", report.Passes(), false)
		testbed.Says(t, report.Markdown(), "deferred the changes to `unifiedassurance_role.r[*]`")
	}
}
