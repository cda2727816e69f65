package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

// newTeamAccessProject returns a project that uses the team-access module, and the module's sample file.
func newTeamAccessProject(t *testing.T) (p *project, sample string) {
	p = newProject(t)
	p.AddGroup("Leavers", 2)
	p.addUsers("day1", "day2", "night1", "night2")

	module := glob(t, "examples/modules/team-access")[0]
	testbed.Must(t, os.CopyFS(filepath.Join(p.Dir, "team-access"), os.DirFS(module)))
	p.configure("module \"team\" {\nsource = \"./team-access\"\nfile = \"access.yaml\"\n}").run("get")
	return p, read(t, filepath.Join(module, "access.yaml"))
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
	p.withAccessFile(`
fallback_group: Leavers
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
	p.inGroup("Leavers", "night2")
	p.RequireNoRole("NOC Operator")
	p.plansNothing()

	p.destroy().omits("Warning")
	p.inGroup("Leavers", "day1", "day2", "night1", "night2")
}

func TestTeamAccessModule_NamesEveryEntryAtFault(t *testing.T) {
	p, _ := newTeamAccessProject(t)
	p.withAccessFile(`
fallback_group: Leavers
peple: []
roles:
  - { key: noc, name: NOC, permissions: { device/Zones: read } }
  - { key: noc, name: Other, permissions: [device/Zones] }
groups:
  - { key: night, name: Night, role: nocc, restriction: { RestrictiveDeviceGroupID: 4 } }
  - { key: out, name: leavers }
people:
  - { username: night1, group: night }
  - { username: Night1, group: dusk }
  - { username: 007, group: night }
  - day1
`).fails("plan").says(
		`unknown section "peple"`,
		"roles entry 1 (noc): device/Zones needs a list of operations",
		"roles entry 2 (noc): the permissions must be a map",
		"roles entry 1 (noc) and roles entry 2 (noc)",
		`groups entry 1 (night) has the role "nocc", which is not a key in roles`,
		`groups entry 1 (night) has the unknown field "restriction"`,
		"groups entry 2 (out) needs either a role or an existing_role",
		"groups entry 2 (out) is the fallback_group",
		"people entry 1 (night1) and people entry 2 (Night1)",
		`people entry 2 (Night1) has the group "dusk"`,
		"people entry 3 (7): the username is not text",
		"people entry 4 needs a username",
	).omits("Invalid index", "Duplicate object key")

	p.withAccessFile("people: { day1: day }").fails("plan").says(`"people" must be a list`, "needs a fallback_group")
}

func TestTeamAccessModule_ChecksAFileOfManyPeople(t *testing.T) {
	p, file := newTeamAccessProject(t)
	for n := range 1100 {
		file += fmt.Sprintf("  - { username: user%d, group: day }\n", n%1099)
	}
	p.withAccessFile(file).fails("plan").says("people entry 4 (user0) and people entry 1103 (user0)")
}
