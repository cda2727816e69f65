package review_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review"
)

func TestForbid_PassesOnlyWhatItHasRuledOut(t *testing.T) {
	server := newServer()
	moveAnaToOneOf := func(groups ...access.ID) review.ResourceChange {
		return moveMember(server, ana, review.Reference{UnknownAttribute: "user_group_id", PossibleIDs: groups})
	}
	withUnknownFlag := func(key, letters string) review.ResourceChange {
		return updateRole(server, operators, func(v *review.Values) {
			v.UnknownFlags = testbed.Grants(rows{key: letters})
		})
	}
	toLobbyOrUnknownName := moveMember(server, ana,
		review.Reference{UnknownAttribute: "user_group_id", PossibleIDs: []access.ID{lobby}, PossibleNames: []string{"Not yet named"}})
	anyoneToAdministrators := create(access.MemberResource, "new", review.Values{Target: review.Reference{ID: administrators}})
	singleGrant := create(access.GrantResource, "new",
		review.Values{Target: review.Reference{UnknownAttribute: "role_id"}, Grants: testbed.Grants(rows{"AAA/Roles": "u"})})

	for name, test := range map[string]struct {
		change review.ResourceChange
		flags  string
		reason string
	}{
		"a move by name":                     {moveMember(server, ana, review.Reference{Name: "Administrators"}), "", "It is gained through"},
		"a harmless move by name":            {moveMember(server, ana, review.Reference{Name: "Lobby"}), "-strict", ""},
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
		"a role whose every flag is unknown": {updateRole(server, lobby, func(v *review.Values) { v.HasUnknownKeys = true }), "", "cannot be ruled out"},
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
	move := moveMember(server, ana, review.Reference{ID: administrators})
	server.Users = nil

	report := runReview(t, server, "AAA/Roles:update", move)

	testbed.Says(t, report.Forbidden[0].Reason, "may not read users")
}

func TestForbid_CannotRuleOutAPermissionThatThePaddedServerHides(t *testing.T) {
	server := newServer()
	server.IsPadded = true

	report := runReview(t, server, "global/SUPER", moveMember(server, ana, review.Reference{ID: lobby}))

	testbed.Says(t, report.Forbidden[0].Reason, "does not show which roles")
	testbed.Says(t, report.Markdown(), "may gain one that is not listed here")
}

func TestParseRule_RefusesAnUnknownOperation(t *testing.T) {
	_, err := review.ParseRule("AAA/Roles:updte")

	testbed.Fails(t, err, "updte", "update")
}
