package acceptance

import (
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func (p *project) export(flags ...string) (configuration, warnings string, err error) {
	var stderr strings.Builder
	command := exec.CommandContext(p.t.Context(), tools.Provider, append([]string{"export"}, flags...)...)
	command.Env, command.Stderr = p.Env, &stderr
	output, err := command.Output()
	return string(output), stderr.String(), err
}

func TestExport_PlansNoChange(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		for _, name := range []string{"1234", "operator", "Operator 2", "24/7", "!!!", "運用", "Cafe\u0301", "say \"${hi}\"\n%{ if x }\\ $${y}"} {
			p.AddGroup(name+" group", p.SaveRole(sandbox.Role{Name: name, Description: name + "\r\n\t\x07", Grants: rows{"device/Zones": "r", "AAA/Tenant": ""}}))
		}
		p.SaveRole(sandbox.Role{Name: "Empty"})
		configuration, warnings, err := p.export()
		testbed.Must(t, err)
		testbed.Says(t, warnings, `Role 6 ("1234") is left out`, "is an integer")
		testbed.Equal(t, "lines on standard error", strings.Count(warnings, "\n"), 1)
		testbed.Equal(t, "lists of groups", p.Count("GET", sandbox.UserGroupsPath), 0)
		withGroups, _, err := p.export("-user-groups")
		testbed.Must(t, err)
		testbed.Equal(t, "the roles of a second run", withGroups[:len(configuration)], configuration)
		testbed.Says(t, withGroups, "role_id = unifiedassurance_role.administrator.id", `role_id = "6"`)

		p.configure(withGroups).run("fmt", "-check")
		p.apply().says("24 imported, 0 added, 0 changed, 0 destroyed")
		p.plansNothing()
		testbed.Equal(t, "writes", p.Writes(), 0)
	})
}

func TestExport_PrintsNoConfigurationAfterAFailure(t *testing.T) {
	p := newProject(t, dialects.ListRowsAbsent)
	p.Break("status=403,path=" + sandbox.RolePath(5))
	configuration, complaint, err := p.export()
	testbed.Fails(t, err, "exit status 1")
	testbed.Says(t, complaint, "read on AAA/Roles")
	testbed.Equal(t, "output", configuration, "")

	p.ClearFaults()
	p.Break("status=403,path=" + sandbox.UserGroupsPath)
	configuration, complaint, err = p.export("-user-groups")
	testbed.Fails(t, err, "exit status 1")
	testbed.Says(t, complaint, "read on AAA/UserGroups")
	testbed.Equal(t, "output", configuration, "")
}

// filesIn returns the content of every file below a folder, by its path.
func filesIn(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	testbed.Must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = read(t, filepath.Join(dir, path))
		}
		return err
	}))
	return files
}

func TestExportTeam_TakesOverTheServerWithoutAWrite(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		p.needsTeamModule()
		p.SaveUser(sandbox.User{Username: "gone", Group: p.AddGroup("Leavers", 2)})
		for i, name := range []string{"1234", "operator", "no", "24/7", "運用", "Cafe\u0301", "a\u00a0b", "say \"${hi}\"\n%{ if x }\\ #: *"} {
			role := p.SaveRole(sandbox.Role{Name: name, Description: name + "\r\n\t\x07", Grants: rows{"device/Zones": "r", "AAA/Tenant": ""}})
			group := p.SaveGroup(sandbox.Group{Name: name, RoleID: role, Properties: restriction})
			p.SaveUser(sandbox.User{Username: name + "!", Group: group, Disabled: i == 0})
		}
		before := p.Contents()

		p.Dir = filepath.Join(t.TempDir(), "new", "team")
		summary, warnings, err := p.export("-team", p.Dir, "-fallback-group", "Leavers")
		testbed.Must(t, err)
		testbed.Says(t, summary, "8 roles, 11 user groups and 11 users", "terraform init terraform apply terraform apply -refresh-only")
		testbed.Says(t, warnings, `"Leavers" has the role "Anonymous", which grants 1 permission`, `Role 6 ("1234") is left to the server`)
		again := t.TempDir()
		_, _, err = p.export("-team", again, "-fallback-group", "Leavers")
		testbed.Must(t, err)
		testbed.Equal(t, "a second export", filesIn(t, again), filesIn(t, p.Dir))

		p.commandExits(0, "drift")
		p.commandExits(0, "audit", "-policy", "policy.yaml").omits("Warning")

		p.run("init")
		p.run("fmt", "-check", "-recursive")
		p.apply().says("18 imported, 1 added").omits("Warning")
		p.plansNothing()
		testbed.Equal(t, "writes", p.Writes(), 0)
		testbed.Equal(t, "the server", p.Contents(), before)

		p.moveUser("gone", "Administrators")
		p.plansChanges().says(`"gone" = "Administrators" -> null`)
	})
}

func TestExportTeam_WritesNothingAfterAFailure(t *testing.T) {
	p := newProject(t)
	parent := t.TempDir()
	fails := func(dir, fallback string, phrases ...string) {
		_, complaint, err := p.export("-team", dir, "-fallback-group", fallback)
		testbed.Fails(t, err, "exit status 1")
		testbed.Says(t, complaint, phrases...)
	}

	fails(filepath.Join(parent, "team"), "operators", `Did you mean "Operators"?`, "To create it")
	p.Break("status=403,times=1,path=" + sandbox.UsersPath)
	fails(filepath.Join(parent, "team"), "Operators", "read on AAA/Users")

	// Someone makes one of the files while the export is reading the server.
	p.pointAt(p.Through(func(*http.Request) { _ = os.WriteFile(filepath.Join(parent, "main.tf"), []byte("mine"), 0o600) }))
	fails(parent, "Operators", "none of it was kept")
	fails(parent, "Operators", "has main.tf already")
	testbed.Equal(t, "files", filesIn(t, parent), map[string]string{"main.tf": "mine"})
}
