package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// exportNightShift replaces the typed file by an export.
func exportNightShift(f *folder) (output string) {
	testbed.Must(f.t, os.Remove(f.path("access.yaml")))
	return f.command(0, "export", "-team", f.dir, "-fallback-group", "Leavers")
}

func TestExportTeam_WritesAPolicyThatFitsInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 3, func(t *testing.T, dialect dialects.Dialect) {
		f := newNightShift(t, dialect...)
		f.AddGroup("Empty", 1)
		crowd := f.AddGroup("Crowd", 1)
		for n := range 21 {
			f.SaveUser(sandbox.User{Username: fmt.Sprint("crowd", n), Group: crowd})
		}
		bo := f.user("bo")
		bo.Subgroups = []int{sandbox.OperatorsGroup}
		f.SaveUser(bo)

		exportNightShift(f)

		policy := f.read("policy.yaml")
		testbed.Says(t, policy, "{ user: Administrator,", "{ group: Crowd,", "{ group: Empty,", "{ user: bo, reason: Had the subgroup Operators", "only_groups: [Leavers]")
		testbed.Omits(t, policy, "crowd0")
		if dialect.Has(dialects.RowsCatalogue) {
			testbed.Says(t, policy, "ignore_hidden_permissions: true")
		} else {
			testbed.Omits(t, policy, "ignore_hidden_permissions")
		}
		testbed.Omits(t, f.command(0, "audit", "-policy", f.path("policy.yaml")), "Warning")
		f.drift(0)

		f.move("ana", "Administrators")
		f.EditRole("No Access", func(role *sandbox.Role) { role.Grants = sandbox.Grants{"device/Devices": "d"} })
		testbed.Says(t, f.command(3, "audit", "-policy", f.path("policy.yaml")), "Only administrators and Terraform may change access", "Leavers have nothing")
	})
}

func TestExportTeam_LeavesOutARuleThatIsUntrueOrUseless(t *testing.T) {
	f := newNightShift(t)
	f.EditRole("No Access", func(role *sandbox.Role) { role.Grants = sandbox.Grants{"device/Devices": "r"} })
	night := f.Group("Night")
	night.Properties = ""
	f.SaveGroup(night)

	exportNightShift(f)

	testbed.Says(t, f.read("policy.yaml"), "# The rule Leavers have nothing is left out", "# The rule Everyone sees only their region is left out")
	testbed.Omits(t, f.command(0, "audit", "-policy", f.path("policy.yaml")), "Warning")
}

func TestExportTeam_KeepsTheFilesThatAreThere(t *testing.T) {
	f := newNightShift(t)
	f.write("README.md", "mine")
	f.write("LICENSE", "mine too")

	testbed.Says(t, exportNightShift(f), "Kept your own README.md", "Kept what else was there: LICENSE")

	testbed.Equal(t, "the files", f.read("README.md")+f.read("LICENSE"), "minemine too")
	testbed.Says(t, f.command(1, "export", "-team", f.dir, "-fallback-group", "Leavers"), "has access.yaml already", "drift -write")
}

func TestInstall_CopiesTheRunningProgram(t *testing.T) {
	f := newFolder(t, testbed.New(t))
	self, err := os.Executable()
	testbed.Must(t, err)
	program, err := os.Stat(self)
	testbed.Must(t, err)

	f.command(0, "install")
	f.command(0, "install", "-dir", f.path("mirror"))

	for _, pluginDir := range []string{".terraform.d/plugins", "mirror"} {
		copies, _ := filepath.Glob(f.path(pluginDir + "/" + release.Address + "/*/*_*/" + release.Name + "_v*"))
		testbed.Equal(t, "copies", len(copies), 1)
		installed, err := os.Stat(copies[0])
		testbed.Must(t, err)
		testbed.Equal(t, "size", installed.Size(), program.Size())
		testbed.Equal(t, "permissions", installed.Mode(), 0o755)
	}
}
