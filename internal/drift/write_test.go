package drift_test

import (
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/drift"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/team"
)

// The other tests of this package are in package cli, where they have a server and real files.

func TestWrite_RefusesTextThatSaysSomethingElseThanWasMeant(t *testing.T) {
	const text = `fallback_group: Leavers
groups: [{ key: day, existing_group: Day }]
people:
  - { username: ana, group: day }
  - { username: bo, group: day }
`
	files, err := team.DecodeFiles(map[string]string{"access.yaml": text})
	testbed.Must(t, err)
	server := export.NewTeam(access.Snapshot{
		Roles:  map[access.ID]access.Role{1: {ID: 1, Name: "Administrator"}},
		Groups: map[access.ID]access.Group{1: {ID: 1, Name: "Leavers", RoleID: 1}, 2: {ID: 2, Name: "Day", RoleID: 1}},
		Users:  map[access.ID]access.User{1: {ID: 1, Username: "ana", Group: 1}, 2: {ID: 2, Username: "bo", Group: 2}},
	}, "Leavers")
	write := func(text string) (drift.Edits, error) {
		return drift.Write(map[string]string{"access.yaml": text}, "", files, server, drift.Options{})
	}

	edits, err := write(text)
	testbed.Must(t, err)
	testbed.Omits(t, edits.Texts["access.yaml"], "ana")

	// With the two lines swapped, the edit removes the wrong one, as a fault in the editor might.
	_, err = write(strings.NewReplacer("ana", "bo", "bo", "ana").Replace(text))
	testbed.Fails(t, err, "did not pass their check, so nothing was written")
}
