package team_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/team"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

const everyField = `fallback_group: Leavers
exclusive: true
skip_missing_users: yes
roles:
  - key: noc
    name: 2027-01-15
    description: |
      Watches
      events
    permissions:
      device/Devices: [read, update]
      global/SUPER: []
groups:
  - &defaults { key: admins, name: no, existing_role: Administrator, restrictions: { RestrictiveDeviceGroupID: 007 } }
  - key: 007
    name: "Night\u00a0shift"
    existing_role: Operator
    <<: *defaults
  - { <<: [{ exclusive: false }, { exclusive: true }], key: day, name: Day, role: noc, existing_role: null, restrictions: { RestrictiveDeviceGroupID: "04", Site: 1.50 } }
  - { key: out, existing_group: Leavers }
people:
  - { username: 007, group: 007 }
`

func TestDecode_TakesTextAsWritten(t *testing.T) {
	restricted := access.Properties{"RestrictiveDeviceGroupID": "7"}
	want := team.Team{
		FallbackGroup:    "Leavers",
		SkipMissingUsers: true,
		Roles: map[string]team.Role{
			"noc": {Name: "2027-01-15", Description: "Watches\nevents\n", Permissions: testbed.Grants(sandbox.Grants{"device/Devices": "ru", "global/SUPER": ""})},
		},
		Groups: map[string]team.Group{
			"admins": {Name: "no", ExistingRole: "Administrator", Restrictions: restricted, IsExclusive: true},
			"007":    {Name: "Night\u00a0shift", ExistingRole: "Operator", Restrictions: restricted, IsExclusive: true},
			"day":    {Name: "Day", Role: "noc", Restrictions: access.Properties{"RestrictiveDeviceGroupID": "04", "Site": "1.50"}},
			"out":    {ExistingGroup: "Leavers", Restrictions: access.Properties{}},
		},
		People:          map[string]string{"007": "007"},
		TemporaryPeople: map[string]team.TemporaryLine{},
	}

	for name, text := range map[string]string{
		"plain":                 everyField,
		"saved on Windows":      "\ufeff" + strings.ReplaceAll(everyField, "\n", "\r\n"),
		"with document markers": "---\n" + everyField + "...\n",
	} {
		got, err := team.Decode(text)
		testbed.Must(t, err)
		testbed.Equal(t, name, got, want)
	}
}

func TestDecode_NamesEachMistakeAndItsLine(t *testing.T) {
	const head = "fallback_group: Leavers\ngroups:\n  - { key: day, name: Day, existing_role: Operator }\n"
	for text, want := range map[string]string{
		"":                     "line 1: The file needs a fallback_group",
		"- a":                  "line 1: The file must be a map",
		"fallback_group: [a]":  "line 1: The fallback_group must be text",
		"fallback_group: \xff": "not UTF-8",

		head + "people: []\npeople: []":                                                `line 5: "people" is repeated from line 4`,
		head + "people:\n  - username: a\n    group: day\n    username: b":             `line 7: "username" is repeated from line 5, so one of the two would be ignored. If this line begins a new entry, put a dash`,
		head + "roles: [{ key: a, name: A, permissions: { a/B: [read], a/B: [] } }]":   `line 4: "a/B" is repeated`,
		head + "---\npeople: []":                                                       "line 4: A second document",
		head + "peple: []":                                                             `line 4: The file has the unknown field "peple". Did you mean "people"?`,
		head + "exclusive: ture":                                                       `line 4: exclusive is "ture". Write true or false`,
		head + "people: { ana: day }":                                                  "line 4: people must be a list",
		head + "people: [ana]":                                                         "line 4: This person must be a map",
		head + "people:\n  -":                                                          "line 5: This person must be a map",
		head + "people: [{ group: day }]":                                              "line 4: This person needs a username",
		head + "people: [{ username: a, group: dya }]":                                 `line 4: The group "dya" is not a key in groups. Did you mean "day"?`,
		head + "people:\n- { username: a, group: day }\n- { username: A, group: day }": `line 6: The username "A" is in the file already, as "a" on line 5`,

		head + "  - { key: DAY, name: B, existing_role: X }":                                      `line 4: The group key "DAY" is in the file already`,
		head + "  - { key: b, name: day, existing_role: X }":                                      `line 4: The user group name "day" is in the file already`,
		head + "  - { key: b, existing_group: Day }":                                              `line 4: The user group name "Day" is in the file already`,
		head + "  - { key: b, name: B }":                                                          "line 4: This group needs either a role or an existing_role",
		head + "  - { key: b, name: B, role: noc }":                                               `line 4: The role "noc" is not a key in roles`,
		head + "  - { key: b, name: leavers, existing_role: X }":                                  "line 4: This group is the fallback_group",
		head + "  - { key: b, name: 1234, existing_role: X }":                                     `line 4: "1234" is an integer`,
		head + "  - { key: b, name: B, existing_role: X, restriction: {} }":                       `Did you mean "restrictions"?`,
		head + "  - { key: b, name: B, existing_role: X, restrictions: [4] }":                     "line 4: restrictions must be a map",
		head + "  - { key: b, name: B, existing_role: X, restrictions: { RestrictiveXID: } }":     "line 4: RestrictiveXID has no value",
		head + "  - { key: b, name: B, existing_role: X, restrictions: { RestrictiveXID: 4.5 } }": `line 4: RestrictiveXID is "4.5", but must be a whole number`,
		head + "  - { key: b, existing_group: B, role: noc }":                                     `line 4: The file manages only the members of an existing_group, so this group cannot have "role"`,
		head + "  - { key: b, existing_group: Leavers, exclusive: true }":                         "line 4: The fallback_group receives everyone",

		head + "roles: [{ key: a, name: A, permissions: { a/B: read } }]":    "line 4: a/B needs a list of operations",
		head + "roles: [{ key: a, name: A, permissions: { a/B: [updte] } }]": `Did you mean "update"?`,
		head + "roles: [{ key: a, name: A, permissions: { B: [] } }]":        `line 4: "B" is not of the form`,
		head + "roles: [{ key: a, name: !A }, { key: b, name: !B b }]":       `line 4: YAML takes "!B" for a tag`,
		head + "roles: [{ <<: text }]":                                       "line 4: << takes the alias of a map",
		head + "roles: &a [*a]":                                              "line 4: The alias *a is inside",

		head + "  - { key: b, name: Night\u00a0shift, existing_role: X }": `line 4: "Night\u00a0shift" has a no-break space`,
		head + "people\u00a0: []":                                  `line 4: "people\u00a0" has a no-break space`,
		head + "people:\n  -\u00a0{ username: a, group: day }":     "no-break space",
		head + "people:\n\t- { username: a, group: day }":          "line 5: The indentation has a tab",
		head + "<<<<<<< HEAD\npeople: []\n=======\n>>>>>>> theirs": "line 4: This line is left over from a merge conflict",
		head + "people: [":                                         "This is not valid YAML",
	} {
		_, err := team.Decode(text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("for\n%s\ngot %v\nwant %s", text, err, want)
		}
	}
}

func TestDecode_ListsEveryMistakeInTheOrderOfTheLines(t *testing.T) {
	_, err := team.Decode("people:\n  - { username: a, group: x }\n  - { username: b, group: y }\nrole: []\nfallback_group: L\nrole: []\n")

	mistakes, _ := errors.AsType[yamlfile.Mistakes](err)
	var lines []int
	for _, mistake := range mistakes {
		lines = append(lines, mistake.Line)
	}
	testbed.Equal(t, "lines", lines, []int{2, 3, 4, 6})
}

func TestDecode_Limits(t *testing.T) {
	var large strings.Builder
	large.WriteString("fallback_group: L\ngroups: [{ key: g, existing_group: G }]\npeople:\n")
	for n := range 50_000 {
		fmt.Fprintf(&large, "  - { username: firstname.lastname%d, group: g }\n", n)
	}
	decoded, err := team.Decode(large.String())
	testbed.Must(t, err)
	testbed.Equal(t, "people", len(decoded.People), 50_000)

	_, err = team.Decode(strings.Repeat("#", yamlfile.MaxBytes+1))
	testbed.Fails(t, err, "larger than 8 MiB")

	laughs := "a0: &a0 [x, x]\n"
	for n := range 60 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", n+1, n)
	}
	_, err = team.Decode(laughs)
	testbed.Fails(t, err, "more than 1000000 values")

	_, err = team.Decode("a: &a " + strings.Repeat("x", 1<<20) + "\nb: [" + strings.Repeat("*a, ", 40) + "]")
	testbed.Fails(t, err, "32 MiB of text")
}

func FuzzDecode(f *testing.F) {
	sample, err := os.ReadFile("../../examples/modules/team-access/access.yaml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(sample))
	f.Add(everyField)

	f.Fuzz(func(t *testing.T, text string) {
		decoded, err := team.Decode(text)
		if err != nil {
			mistakes, _ := errors.AsType[yamlfile.Mistakes](err)
			testbed.Equal(t, "the error lists mistakes", len(mistakes) > 0, true)
			return
		}
		for username, key := range decoded.People {
			group := decoded.Groups[key]
			testbed.Equal(t, "a person has a username and a group", username != "" && (group.Name == "") != (group.ExistingGroup == ""), true)
		}
		for _, group := range decoded.Groups {
			testbed.Equal(t, "a group's role exists", group.Role == "" || decoded.Roles[group.Role].Name != "", true)
		}
	})
}
