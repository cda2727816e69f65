package cli_test

import (
	"encoding/json"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const nightFile = `fallback_group: Leavers
exclusive: true
roles:
  - key: noc
    name: NOC
    permissions:
      device/Devices: [read] # approved
groups:
  - { key: night, name: Night, role: noc, restrictions: { RestrictiveDeviceGroupID: 4 } }
people:
  - { username: ana, group: night }
  - { username: bo, group: night }
`

// newNightShift returns a server and a file that agree, apart from the built-in records.
func newNightShift(t *testing.T, dialect ...dialects.Answer) *folder {
	f := newFolder(t, testbed.New(t, dialect...))
	f.AddGroup("Leavers", f.SaveRole(sandbox.Role{Name: "No Access"}))
	role := f.SaveRole(sandbox.Role{Name: "NOC", Grants: sandbox.Grants{"device/Devices": "r"}})
	night := f.SaveGroup(sandbox.Group{Name: "Night", RoleID: role, Properties: sandbox.Restricted(map[string]string{"RestrictiveDeviceGroupID": "4"})})
	f.SaveUser(sandbox.User{Username: "ana", Group: night})
	f.SaveUser(sandbox.User{Username: "bo", Group: night})
	f.write("access.yaml", nightFile)
	return f
}

func (f *folder) user(username string) sandbox.User {
	return f.Users()[slices.IndexFunc(f.Users(), func(user sandbox.User) bool { return user.Username == username })]
}

func (f *folder) move(username, groupName string) {
	user := f.user(username)
	user.Group = f.Group(groupName).ID
	f.SaveUser(user)
}

func TestDrift_NamesEachDifferenceWithItsLineInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 3, func(t *testing.T, dialect dialects.Dialect) {
		f := newNightShift(t, dialect...)
		testbed.Says(t, f.drift(0, "-listed-only"), "The files describe the server.")

		f.EditRole("NOC", func(role *sandbox.Role) { role.Grants["device/Devices"] = "rd" })
		night := f.Group("Night")
		night.Properties = ""
		f.SaveGroup(night)
		f.move("ana", "Administrators")
		f.RemoveUser(f.user("bo").ID)
		f.move("operator", "Night")
		f.move("api", "Night")

		testbed.Says(t, f.drift(3, "-listed-only"), "Found 5 differences",
			"`access.yaml, line 4`: Role `NOC` also grants `device/Devices` (delete)",
			"`access.yaml, line 9`: Group `Night` lacks the restriction `RestrictiveDeviceGroupID`",
			"`access.yaml, line 11`: User `ana` is in `Administrators`, not in `Night`",
			"`access.yaml, line 12`: User `bo` has no account",
			"User `operator` is in the exclusive group `Night` without being listed",
			"To undo the differences, apply", "run `drift -write`")
		testbed.Says(t, f.drift(3), "Role `Operator` is in no file", "Group `Administrators` is in no file", "User `Administrator` is in `Administrators`")
		testbed.Equal(t, "writes", f.Writes(), 0)
		testbed.Equal(t, "the file", f.read("access.yaml"), nightFile)
	})
}

func TestDrift_AsJSON(t *testing.T) {
	type difference struct {
		Kind, Name string
		File       *string
		Line       *int
	}
	f := newNightShift(t)
	f.move("bo", "Leavers")
	f.move("operator", "Night")

	var report struct {
		FormatVersion string `json:"format_version"`
		Differences   []difference
	}
	testbed.Must(t, json.Unmarshal([]byte(f.drift(3, "-listed-only", "-format", "json")), &report))

	testbed.Equal(t, "version", report.FormatVersion, "1")
	testbed.Equal(t, "differences", report.Differences, []difference{{"person", "bo", new("access.yaml"), new(12)}, {"person", "operator", nil, nil}})
}

func TestDrift_FailsOnWhatItCannotRead(t *testing.T) {
	for _, path := range []string{sandbox.RolesPath, sandbox.UserGroupsPath, sandbox.UsersPath} {
		for _, fault := range []sandbox.Fault{
			{Status: 403},
			{Effect: sandbox.Empty},
			{Effect: sandbox.Page},
			{Effect: sandbox.Page, Body: `{"success": true, "data": [], "total": 0}`},
		} {
			f := newNightShift(t)
			fault.Path = path
			f.Inject(fault)

			testbed.Says(t, f.drift(1, "-write"), "Error")
			testbed.Equal(t, "the file", f.read("access.yaml"), nightFile)
		}
	}
}

func TestDriftWrite_AddsAnImportForEachNewRecord(t *testing.T) {
	f := newNightShift(t)
	f.write("imports.tf", "# mine")
	f.drift(0, "-write")

	testbed.Says(t, f.read("imports.tf"), "# mine", `to = module.access.unifiedassurance_user_group.this["operators"] id = "3"`)
	testbed.Omits(t, f.read("access.yaml"), "No Access")
	f.drift(0)
}

func TestDriftWrite_ChangesNothingWhileANameIsMissing(t *testing.T) {
	f := newNightShift(t)
	f.EditRole("NOC", func(role *sandbox.Role) { role.Name = "Renamed" })
	f.move("bo", "Leavers")

	testbed.Says(t, f.drift(3, "-write"), "Nothing was written", "Correct or delete that entry first")
	testbed.Equal(t, "the file", f.read("access.yaml"), nightFile)
}

func TestDriftWrite_LeavesDatedLinesAndSharedValues(t *testing.T) {
	f := newNightShift(t)
	f.SaveRole(sandbox.Role{Name: "Twin", Grants: sandbox.Grants{"device/Devices": "r"}})
	shared := strings.NewReplacer(
		"permissions:", "permissions: &both",
		"groups:", "  - { key: twin, name: Twin, permissions: *both }\ngroups:",
		"ana, group: night", "ana, group: night, until: 2999-01-31",
	).Replace(nightFile)
	f.write("access.yaml", shared)
	f.move("ana", "Leavers")
	f.move("bo", "Leavers")

	for _, name := range []string{"NOC", "Twin"} {
		f.EditRole(name, func(role *sandbox.Role) { role.Grants["device/Devices"] = "ru" })
		testbed.Says(t, f.drift(3, "-write", "-listed-only"), "Role `"+name+"` also grants", "through an anchor", "has a line with until")
		testbed.Equal(t, "the file", f.read("access.yaml"), strings.Replace(shared, "  - { username: bo, group: night }\n", "", 1))
		f.EditRole(name, func(role *sandbox.Role) { role.Grants["device/Devices"] = "r" })
	}
}

func TestDriftWrite_FollowsALinkAndKeepsPermissions(t *testing.T) {
	f := newNightShift(t)
	testbed.Must(t, os.Rename(f.path("access.yaml"), f.path("real")))
	testbed.Must(t, os.Chmod(f.path("real"), 0o640))
	testbed.Must(t, os.Symlink("real", f.path("access.yaml")))
	f.EditRole("NOC", func(role *sandbox.Role) { role.Grants["device/Devices"] = "ru" })

	f.drift(0, "-write", "-listed-only")

	testbed.Equal(t, "the file", f.read("real"), strings.Replace(nightFile, "[read]", "[read, update]", 1))
	info, err := os.Lstat(f.path("real"))
	testbed.Must(t, err)
	testbed.Equal(t, "permissions", info.Mode(), 0o640)
}

func TestDriftWrite_SavesNoFileIfOneWasEditedMeanwhile(t *testing.T) {
	f := newNightShift(t)
	f.write("imports.tf", "# mine")
	f.write("teams/admins.yaml", "groups: [{ key: admins, existing_group: Administrators }]")
	f.move("ana", "Administrators")
	f.URL = f.Through(func(*http.Request) { f.write("teams/admins.yaml", "# saved by an editor") })

	testbed.Says(t, f.drift(1, "-write"), "no file was changed", "has changed in the meantime")
	testbed.Equal(t, "the files", f.read("access.yaml")+f.read("imports.tf"), nightFile+"# mine")
}
