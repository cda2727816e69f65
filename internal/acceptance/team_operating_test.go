package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// These tests follow the patterns of the guide "Running a team".

func readPattern(t *testing.T, path string) string {
	return read(t, glob(t, "examples/patterns/"+path)[0])
}

func TestTeamAccessModule_SharesRolesBetweenServersThatDiffer(t *testing.T) {
	root, _ := newTeamAccessProject(t)
	testbed.Must(t, root.Write("roles.yaml", "roles: [{ key: noc, name: NOC, permissions: { device/Devices: [read] } }]"))

	for name, deviceGroupID := range map[string]string{"production": "4", "staging": "7"} {
		bed := testbed.New(t)
		bed.AddGroup("Leavers", 2)
		bed.SaveUser(sandbox.User{Username: name + "-admin", Group: 1})
		bed.SaveUser(sandbox.User{Username: name + "-user", Group: sandbox.OperatorsGroup})

		// The environment still points at the root's server, and the provider block wins.
		p := &project{Bed: bed, Workspace: &tfcli.Workspace{CLI: root.CLI, Dir: filepath.Join(root.Dir, name), Env: root.Env}, t: t}
		testbed.Must(t, os.Mkdir(p.Dir, 0o700))
		p.configure(tfcli.RequiredProviders, strings.ReplaceAll(readPattern(t, "several-servers/main.tf"), "https://assurance.example.com", bed.URL))
		p.withAccessFile(fmt.Sprintf(`
fallback_group: Leavers
exclusive: true
groups:
  - { key: admins, existing_group: Administrators }
  - { key: night, name: Night, role: noc, restrictions: { RestrictiveDeviceGroupID: %s } }
people:
  - { username: Administrator, group: admins }
  - { username: %[2]s-admin, group: admins }
  - { username: %[2]s-user, group: night }
`, deviceGroupID, name)).run("init")
		p.apply()

		p.RequireGrants("NOC", rows{"device/Devices": "r"})
		testbed.Equal(t, "restrictions", p.Group("Night").Restrictions(), map[string]string{deviceGroup: deviceGroupID})
		p.inGroup("Night", name+"-user")
		p.inGroup("Leavers")
		p.pointAt(bed.URL)
		p.commandExits(0, "drift", "-listed-only", "access.yaml", "../roles.yaml")
	}
	testbed.Equal(t, "requests to the environment's server", len(root.TakeRequests()), 0)
}

func TestTeamAccessModule_EndsAccessAtTheFirstApplyAfterItsDay(t *testing.T) {
	p, _ := newTeamAccessProject(t)
	p.configure("module \"team\" {\nsource = \"./team-access\"\nfiles = [\"access.yaml\", \"admins.yaml\"]\n}")
	p.withAccessFile("fallback_group: Leavers\ngroups: [{ key: day, name: Day, existing_role: Operator }]\npeople: [{ username: day1, group: day }]")
	lastDayIs := func(day string) {
		testbed.Must(t, p.Write("admins.yaml", fmt.Sprintf(`groups: [{ key: admins, existing_group: Administrators }]
people:
  - { username: day1, group: admins, until: %s }
  - { username: day2, group: admins, until: %[1]s }`, day)))
	}

	lastDayIs("2999-01-31")
	p.run("validate")
	p.AddGroup("Day", p.Role("Operator").ID)
	p.run("import", `module.team.unifiedassurance_user_group.this["day"]`, "Day")
	p.review(3, p.planJSON(), "-strict", "-forbid", "AAA/Roles:update").says("`day1`", "`day2`").omits("Unknown")
	p.run("apply", "saved")
	p.inGroup("Administrators", "Administrator", "day1", "day2")

	lastDayIs("")
	p.fails("plan").says("admins.yaml, line 3", "until")

	lastDayIs("2020-01-31")
	p.commandExits(3, "drift", "-listed-only", "access.yaml", "admins.yaml").says("`day2` is still in `Administrators`", "first apply after its last day")
	p.apply()
	p.inGroup("Day", "day1")
	p.inGroup("Leavers", "day2")
	p.commandExits(0, "drift", "-listed-only", "access.yaml", "admins.yaml").says("has expired")

	p.destroy()
	p.inGroup("Leavers", "day1", "day2")
}

func TestTeamAccessModule_TakesPeopleFromAnHRExport(t *testing.T) {
	p, file := newTeamAccessProject(t)
	p.addUsers("007", `o'neil, <"jr">`)
	withoutPeople, _, _ := strings.Cut(file, "people:")
	p.withAccessFile(withoutPeople + "skip_missing_users: true")
	testbed.Must(t, p.Write("people.csv", "\ufeffusername,group\r\n007, night\r\n\"o'neil, <\"\"jr\"\">\",night\r\nnewcomer,day\r\n"))

	p.configure(readPattern(t, "people-from-hr/main.tf")).run("get")
	p.apply().says("Warning", "newcomer")

	p.inGroup("Night shift", "007", `o'neil, <"jr">`)
}

func TestTeamAccessModule_RecoversFromARestoreThroughFreshState(t *testing.T) {
	p, file := newTeamAccessProject(t)
	p.withAccessFile(file).configure(strings.Replace(teamModuleCall, `"team"`, `"access"`, 1)).run("get")
	p.apply()

	// After the restore, the ID of Watchers means another team's group, and Watchers has been made again.
	p.editGroup("Watchers", func(g *sandbox.Group) { g.Name = "Billing" })
	p.AddGroup("Watchers", p.Role("Operator").ID)
	p.review(3, p.planJSON()).says("user group `Billing` becomes `Watchers`")

	testbed.Must(t, os.Remove(filepath.Join(p.Dir, "terraform.tfstate")))
	p.review(3, p.planJSON()).says("4 refusals", "`NOC Operator` already exists")

	testbed.Must(t, p.Write("imports.tf", readPattern(t, "lost-state/imports.tf")))
	p.TakeRequests()
	p.apply().says("4 imported, 1 added, 3 changed")
	testbed.Equal(t, "writes", p.Writes(), 0)
	p.plansNothing()
}
