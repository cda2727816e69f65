package team_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/team"
)

const mainFile = `fallback_group: Leavers
exclusive: true
roles: [{ key: noc, name: NOC }]
groups: [{ key: admins, existing_group: Administrators }]
people:
  - { username: zoë, group: admins, until: 2027-01-31 }
`

func TestDecodeFiles_ReadsThemAsOne(t *testing.T) {
	files, err := team.DecodeFiles(map[string]string{
		"access.yaml": mainFile,
		"a.yaml":      "groups: [{ key: day, name: Day, role: noc }]\npeople: [{ username: zoë, group: day }]",
		"empty.yaml":  "# nobody yet",
	})
	testbed.Must(t, err)

	testbed.Equal(t, "people", files.People, map[string]string{"zoë": "day"})
	testbed.Equal(t, "the dated line", files.TemporaryPeople["zoë"].Group+" "+files.TemporaryPeople["zoë"].Until.String(), "admins 2027-01-31")
	testbed.Equal(t, "exclusive", files.Groups["day"].IsExclusive, true)
}

func TestDecodeFiles_NamesTheFileAndLineOfEachMistake(t *testing.T) {
	const day = "groups: [{ key: day, name: Day, role: noc }]\n"
	for text, phrase := range map[string]string{
		"\nfallback_group: Leavers":                   "fallback_group",
		"\nexclusive: false":                          "main file",
		"\nskip_missing_users: true":                  "main file",
		"\nroles: [{ key: noc, name: Other }]":        "access.yaml, line 3",
		"\nroles: [{ key: other, name: NOC }]":        "access.yaml, line 3",
		"\npeople: [{ username: bo, group: admins }]": "access.yaml",
		"\npeople: [{ username: bo, group: day }":     "",

		day + "people: [{ username: zoe\u0308, group: day, until: 2027-02-01 }]":         "access.yaml, line 6",
		day + "people: [{ username: bo, group: day }, { username: BO, group: day }]":     "BO",
		day + "people: [{ username: bo, group: day, until: }]":                           "until",
		day + "people: [{ username: bo, group: day, until: null }]":                      "until",
		day + "people: [{ username: bo, group: day, until: 2027-02-30 }]":                "until",
		day + "people: [{ username: bo, group: day, unti: 2027-01-31 }]":                 `Did you mean "until"`,
		day + "# old\u2028people: [{ username: bo, group: day }]":                        "U+2028",
		day + "people: [{ username: é, group: day }, { username: e\u0301, group: day }]": "username",
	} {
		_, err := team.DecodeFiles(map[string]string{"access.yaml": mainFile, "teams/b.yaml": text})
		testbed.Fails(t, err, "teams/b.yaml", phrase)
	}
}

func TestDecodeFiles_NeedsAMainFile(t *testing.T) {
	_, err := team.DecodeFiles(map[string]string{"a.yaml": "people: []", "b.yaml": ""})
	testbed.Fails(t, err, "fallback_group")
}
