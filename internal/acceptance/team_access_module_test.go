package acceptance

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const teamModuleCall = "module \"team\" {\nsource = \"./team-access\"\nfile = \"access.yaml\"\n}"

// newTeamAccessProject returns a project that uses the team-access module, and the module's sample file.
func newTeamAccessProject(t *testing.T) (p *project, sample string) {
	p = newProject(t).needsTeamModule()
	return p, p.useTeamModule(glob(t, "examples/modules/team-access")[0])
}

func (p *project) needsTeamModule() *project { return p.needs("1.9", "1.10") }

// useTeamModule copies a version of the module into the project, and returns that version's sample file.
func (p *project) useTeamModule(module string) (sample string) {
	if len(p.Groups()) == 3 {
		p.AddGroup("Leavers", 2)
		p.addUsers("day1", "day2", "night1", "night2")
	}
	p.copyTeamModule(module)
	p.configure(teamModuleCall).run("get")
	return read(p.t, filepath.Join(module, "access.yaml"))
}

func (p *project) copyTeamModule(module string) {
	testbed.Must(p.t, os.RemoveAll(filepath.Join(p.Dir, "team-access")))
	testbed.Must(p.t, os.CopyFS(filepath.Join(p.Dir, "team-access"), os.DirFS(module)))
}

func (p *project) withAccessFile(text string) *project {
	p.t.Helper()
	testbed.Must(p.t, p.Write("access.yaml", text))
	return p
}

func TestTeamAccessModule_TakesATeamThroughItsLife(t *testing.T) {
	p, file := newTeamAccessProject(t)
	p.withAccessFile(file).apply().omits("Warning")
	p.RequireGrants("NOC Operator", rows{"device/Devices": "ru", "device/Zones": "r"})
	p.inGroup("Night shift", "night1", "night2")
	testbed.Equal(t, "restrictions", p.Group("Night shift").Restrictions(), map[string]string{deviceGroup: "4"})
	testbed.Equal(t, "role of Watchers", p.Group("Watchers").RoleID, p.Role("Operator").ID)

	// Windows editors add a byte-order mark and carriage returns.
	p.withAccessFile("\ufeff" + strings.ReplaceAll(file, "\n", "\r\n")).plansNothing()

	// One edit has a joiner, a leaver, a merge of two groups, a rename and a retired role.
	// The group that is renamed has an intruder.
	p.moveUser("operator", "Day shift")
	p.withAccessFile(`
fallback_group: Leavers
exclusive: true
roles:
  - { key: lead, name: Lead, permissions: { global/PUBLISHER: [] } }
groups:
  - { key: day, name: All shifts, role: lead, restrictions: }
people:
  - { username: DAY1, group: day }
  - { username: day2, group: day }
  - { username: night1, group: day }
`)
	p.review(0, p.planJSON(), "-strict", "-forbid", "AAA/Roles:update").omits("Unknown")
	p.run("apply", "saved")
	p.inGroup("All shifts", "day1", "day2", "night1")
	p.inGroup("Leavers", "operator", "night2")
	p.RequireNoRole("NOC Operator")
	p.plansNothing()

	p.destroy().omits("Warning")
	p.inGroup("Leavers", "operator", "day1", "day2", "night1", "night2")
}

func TestTeamAccessModule_ListsEveryMistakeWithoutPrintingTheFile(t *testing.T) {
	p, file := newTeamAccessProject(t)
	p.configure("module \"team\" {\nsource = \"./team-access\"\ncontent = file(\"access.yaml\")\n}")

	p.withAccessFile(file+"  - { username: Night1, group: dusk }\npeople: []\n").fails("plan").
		says("3 mistakes", `line 36: The group "dusk"`, `line 36: The username "Night1"`, `line 37: "people" is repeated`).
		omits("Watches events")
}

func TestTeamAccessModule_MergeThatTakesTheOtherGroupsNameSaysToUseTwoApplies(t *testing.T) {
	const (
		apart = `fallback_group: Leavers
groups: [{ key: a, name: A, existing_role: API }, { key: b, name: B, existing_role: API }]
people: [{ username: night1, group: a }, { username: night2, group: b }]`
		merged = `fallback_group: Leavers
groups: [{ key: a, name: B, existing_role: API }]
people: [{ username: night1, group: a }, { username: night2, group: a }]`
	)
	p, _ := newTeamAccessProject(t)
	p.withAccessFile(apart).apply()

	p.withAccessFile(merged).applyFails().says("as a merge does, use two applies")
	p.inGroup("A", "night1")
	p.inGroup("B", "night2")

	p.withAccessFile(strings.Replace(merged, "name: B", "name: A", 1)).apply()
	p.withAccessFile(merged).apply()
	p.inGroup("B", "night1", "night2")
}

// Commit 27d9cb3 released the module in testdata/team0, and wrote the state there. Neither may ever be edited.
func TestTeamAccessModule_ReleasedCopyWorksAndItsStateUpgradesWithoutAWrite(t *testing.T) {
	p := newProject(t)
	file := p.useTeamModule("testdata/team0/team-access")
	p.withAccessFile(file).apply().omits("Warning")
	p.inGroup("Night shift", "night1", "night2")

	p.loadReleasedTeam()
	p.plansNothing()

	p.needsTeamModule().useTeamModule(glob(t, "examples/modules/team-access")[0])
	p.TakeRequests()
	p.review(0, p.planJSON()).says("nobody gains or loses")
	p.run("apply", "saved").says("1 added, 0 changed, 0 destroyed")
	testbed.Equal(t, "writes", p.Writes(), 0)
	p.plansNothing()

	p.withAccessFile(strings.Replace(file, "  - { username: night2, group: night }\n", "", 1)).apply()
	p.inGroup("Leavers", "night2")
}

// loadReleasedTeam replaces the state with the released one, and gives the groups the IDs that it has.
func (p *project) loadReleasedTeam() {
	testbed.Must(p.t, p.Write("terraform.tfstate", read(p.t, "testdata/team0/state.json")))
	releasedIDs := map[string]int{"Day shift": 6, "Night shift": 7, "Watchers": 5}
	contents := p.Contents()
	newIDs := map[int]int{}
	for i, group := range contents.Groups {
		newIDs[group.ID] = cmp.Or(releasedIDs[group.Name], group.ID)
		contents.Groups[i].ID = newIDs[group.ID]
	}
	for i, user := range contents.Users {
		contents.Users[i].Group = newIDs[user.Group]
	}
	p.Reset(contents)
}

// Commit aff1720 released the module in testdata/team1, and wrote the state there. Neither may ever be edited.
func TestTeamAccessModule_ReleasedCopyWithMembershipsOpensWithAnEmptyPlan(t *testing.T) {
	p := newProject(t).needsTeamModule()
	file := p.useTeamModule("testdata/team1/team-access")
	testbed.Must(t, p.withAccessFile(file).Write("terraform.tfstate", read(t, "testdata/team1/state.json")))
	role := p.SaveRole(sandbox.Role{Name: "NOC Operator", Description: "Watches events and edits devices", Grants: rows{"device/Devices": "ru", "device/Zones": "r"}})
	p.AddGroup("Watchers", p.Role("Operator").ID)
	p.AddGroup("Day shift", role)
	p.SaveGroup(sandbox.Group{Name: "Night shift", RoleID: role, Properties: sandbox.Restricted(map[string]string{deviceGroup: "4"})})
	p.moveUser("day1", "Day shift")
	p.moveUser("night1", "Night shift")
	p.moveUser("night2", "Night shift")

	p.run("plan", "-detailed-exitcode", "-refresh=false")
	p.run("plan", "-refresh-only").says("No changes")

	// The released copy would ignore the date, and so grant the access for ever.
	p.withAccessFile(file + "  - { username: day2, group: day, until: 2999-01-31 }\n").fails("plan").says("Update your copy of the module")

	p.withAccessFile(file).useTeamModule(glob(t, "examples/modules/team-access")[0])
	p.plansNothing()

	p.moveUser("day2", "Day shift")
	p.withAccessFile(strings.Replace(file, "exclusive: true", "exclusive: false", 1)).apply().says("Unlisted users stay", `"day2"`)
	p.inGroup("Day shift", "day1", "day2")
}

func TestTeamAccessModule_LeadsFromATaintedGroupToUntaint(t *testing.T) {
	p := newFailingProject(t).needsTeamModule()
	p.useTeamModule(glob(t, "examples/modules/team-access")[0])
	p.withAccessFile("fallback_group: Leavers\ngroups: [{ key: a, name: A, existing_role: API, restrictions: { " + deviceGroup + ": 4 } }]")
	p.Break("method=GET,status=503,path=" + sandbox.GroupPath(5))

	p.applyFails().says("is tainted", "terraform untaint")
	p.ClearFaults()
	p.applyFails().says("already exists", "terraform untaint")

	p.run("untaint", `module.team.unifiedassurance_user_group.this["a"]`)
	p.apply()
	testbed.Equal(t, "restrictions", p.Group("A").Restrictions(), map[string]string{deviceGroup: "4"})
}

func TestTeamAccessModule_ShowsReviewThatARoleGetsItsNameFirst(t *testing.T) {
	p, _ := newTeamAccessProject(t)
	p.withAccessFile("fallback_group: Leavers\nroles: [{ key: old, name: Ops, permissions: { AAA/Roles: [update] } }]").apply()

	p.withAccessFile(`
fallback_group: Leavers
roles: [{ key: old, name: Ops admin, permissions: { AAA/Roles: [update] } }, { key: new, name: Ops }]
groups: [{ key: day, name: Day, role: new }]
people: [{ username: day1, group: day }]`)
	p.review(0, p.planJSON(), "-strict", "-forbid", "AAA/Roles:update")

	p.run("apply", "saved")
	testbed.Equal(t, "the group's role", p.Group("Day").RoleID, p.Role("Ops").ID)
}
