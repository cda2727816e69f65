package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// These tests follow the guide "Running a team file over time".

func readPattern(t *testing.T, path string) string {
	return read(t, glob(t, "examples/patterns/"+path)[0])
}

func TestTeamAccessModule_TakesATemplateAndAnEndpointForEachServer(t *testing.T) {
	p, file := newTeamAccessProject(t)
	testbed.Must(t, p.Write("access.yaml.tftpl", strings.Replace(file, deviceGroup+": 4", deviceGroup+": ${south}", 1)))
	p.Dir = filepath.Join(p.Dir, "production")
	testbed.Must(t, os.Mkdir(p.Dir, 0o700))
	testbed.Must(t, p.Write("versions.tf", read(t, filepath.Join(p.Dir, "..", "versions.tf"))))
	other := testbed.New(t)
	p.Env = append(p.Env, "UNIFIEDASSURANCE_ENDPOINT="+other.URL)

	p.configure(strings.ReplaceAll(readPattern(t, "several-servers/main.tf"), "https://assurance.example.com", p.URL)).run("init")
	p.apply()

	testbed.Equal(t, "restrictions", p.Group("Night shift").Restrictions(), map[string]string{deviceGroup: "7"})
	testbed.Equal(t, "requests to the environment's server", len(other.TakeRequests()), 0)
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
