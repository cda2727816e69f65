package export_test

import (
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/team"
)

// contents is what a server has.
type contents struct {
	Roles  []access.Role
	Groups []access.Group
	Users  []access.User
}

// exportAndDecode normalizes the file in between, as Terraform does.
func exportAndDecode(t testbed.T, server contents) (decoded team.Team, warnings string) {
	snapshot := access.Snapshot{Roles: map[access.ID]access.Role{}, Groups: map[access.ID]access.Group{}, Users: map[access.ID]access.User{}}
	for _, role := range append(server.Roles, access.Role{ID: 99, Name: "The fallback group's role"}) {
		snapshot.Roles[role.ID] = role
	}
	for _, group := range append(server.Groups, access.Group{ID: 99, Name: "The fallback group", RoleID: 99}) {
		snapshot.Groups[group.ID] = group
	}
	for _, user := range server.Users {
		snapshot.Users[user.ID] = user
	}
	exported := export.NewTeam(snapshot, "The fallback group")
	files, err := exported.Files()
	testbed.Must(t, err)
	decoded, err = team.Decode(norm.NFC.String(files["access.yaml"]))
	testbed.Must(t, err)
	return decoded, strings.Join(exported.Warnings, "\n")
}

func TestTeam_AnyTextSurvivesTheRoundTrip(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "No", "null", "007", " ", "\n", "\u0303", "\u00a0", "\u2028", "\ufeff", "#", ": ", "'", `"`, `\`, "-", "*", ",", "}", "${x}", "<<", "運", "😀", "\x00"})
	text := rapid.OneOf(rapid.StringN(1, 12, -1), rapid.Custom(func(t *rapid.T) string {
		return strings.Join(rapid.SliceOfN(pieces, 1, 4).Draw(t, "pieces"), "")
	}))
	rapid.Check(t, func(t *rapid.T) {
		name, other := text.Draw(t, "name"), text.Draw(t, "other text")
		value := "x" + other

		decoded, _ := exportAndDecode(t, contents{
			Roles:  []access.Role{{ID: 2, Name: name, Description: other}},
			Groups: []access.Group{{ID: 2, Name: name, RoleID: 2, Properties: access.Properties{"Site": value}}},
			Users:  []access.User{{ID: 1, Username: other, Group: 2}},
		})

		group := decoded.Groups[decoded.People[norm.NFC.String(other)]]
		testbed.Equal(t, "the group's name", group.Name+group.ExistingGroup, norm.NFC.String(name))
		if access.RoleKind.ValidateName(name) == nil {
			testbed.Equal(t, "the role", decoded.Roles[group.Role], team.Role{Name: norm.NFC.String(name), Description: norm.NFC.String(other), Permissions: access.Grants{}})
			testbed.Equal(t, "the restriction", group.Restrictions["Site"], norm.NFC.String(value))
		}
	})
}

func TestTeam_LeavesToTheServerWhatTheFileCannotHold(t *testing.T) {
	none := access.Properties{}
	decoded, warnings := exportAndDecode(t, contents{
		Roles: []access.Role{{ID: 1, Name: "Administrator"}, {ID: 2, Name: "1234"}, {ID: 3, Name: "Twin"}, {ID: 4, Name: "Twin"}},
		Groups: []access.Group{
			{ID: 1, Name: "Admins", RoleID: 1, Properties: access.Properties{"RestrictiveDeviceGroupID": "007"}},
			{ID: 2, Name: "Numeric role of the network operations centre", RoleID: 2, Properties: none},
			{ID: 3, Name: "Twin role", RoleID: 3, Properties: none},
			{ID: 4, Name: "Named", RoleID: 1, Properties: access.Properties{"RestrictiveDeviceGroupID": "North"}},
			{ID: 5, Name: "Same", RoleID: 1, Properties: none},
			{ID: 6, Name: "Same", RoleID: 1, Properties: none},
		},
		Users: []access.User{
			{ID: 1, Username: "ana", Group: 1}, {ID: 2, Username: "Ana", Group: 1}, {ID: 3, Username: "bo", Group: 3},
			{ID: 4, Username: "cy", Group: 5}, {ID: 5, Username: "leaver", Group: 99}, {ID: 6, Username: "adrift"},
		},
	})

	testbed.Equal(t, "roles", len(decoded.Roles), 0)
	testbed.Equal(t, "groups", decoded.Groups, map[string]team.Group{
		"admins":                      {Name: "Admins", ExistingRole: "Administrator", Restrictions: access.Properties{"RestrictiveDeviceGroupID": "007"}},
		"numeric_role_of_the_network": {Name: "Numeric role of the network operations centre", ExistingRole: "1234", Restrictions: none, IsExclusive: true},
		"twin_role":                   {ExistingGroup: "Twin role", Restrictions: none, IsExclusive: true},
		"named":                       {ExistingGroup: "Named", Restrictions: none, IsExclusive: true},
	})
	testbed.Equal(t, "people", decoded.People, map[string]string{"bo": "twin_role"})
	testbed.Says(t, warnings, `Role 2 ("1234")`, `Role 4 ("Twin")`, "not a whole number", `User group 6 ("Same")`, `"Admins" is therefore not exclusive`, `"adrift"`)
}
