package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func read(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	testbed.Must(t, err)
	return string(content)
}

func glob(t *testing.T, patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, _ := filepath.Glob(filepath.Join(checkout, pattern))
		if len(found) == 0 {
			t.Fatalf("nothing matches %s", pattern)
		}
		paths = append(paths, found...)
	}
	return paths
}

// applyExample copies a folder's configuration, without its imports, and applies it.
func applyExample(t *testing.T, dir string) *project {
	p := newProject(t)
	files, _ := filepath.Glob(filepath.Join(dir, "*.*"))
	for _, file := range files {
		content := strings.ReplaceAll(read(t, file), "https://assurance.example.com", p.URL)
		p.needsWhatIsIn(content)
		if strings.Contains(content, "required_providers") {
			testbed.Must(t, p.Write("versions.tf", content))
		} else if !strings.HasPrefix(filepath.Base(file), "import") {
			testbed.Must(t, p.Write(filepath.Base(file), content))
		}
	}
	p.apply().omits("Warning", "No changes")
	p.plansNothing()
	return p
}

func TestExamples_ApplyWithoutWarnings(t *testing.T) {
	t.Parallel()
	for _, dir := range glob(t, "examples/provider", "examples/data-sources/*", "examples/functions/*", "examples/patterns/shared-role", "examples/patterns/leavers-group",
		"examples/patterns/people-from-csv", "examples/resources/unifiedassurance_memberships") {
		t.Run(filepath.Base(dir), func(t *testing.T) { applyExample(t, dir) })
	}
	t.Run("module", func(t *testing.T) {
		applyExample(t, glob(t, "examples/modules/team-roles")[0]).RequireGrants("Help Desk", rows{"AAA/Preferences": "crud"})
	})
}

func TestAccessReviewModule_FindsWhoCanChangeRoles(t *testing.T) {
	p := newProject(t).needs("1.5", "1.6")
	testbed.Must(t, os.CopyFS(filepath.Join(p.Dir, "examples"), os.DirFS(filepath.Join(checkout, "examples"))))
	p.SaveUser(sandbox.User{Username: "retired", Group: 1, Disabled: true})
	p.SaveUser(sandbox.User{Username: "restricted", Group: 3, Subgroups: []int{1}})
	p.SaveRole(sandbox.Role{Name: "Reader", Grants: rows{"AAA/Roles": "r"}})
	p.configure(`
		module "check" { source = "./examples/patterns/who-can-change-roles" }
		module "review" { source = "./examples/modules/access-review" }
		module "flagless" {
			source     = "./examples/modules/access-review"
			permission = "global/PUBLISHER"
			operation  = "any"
		}
		output "review" { value = replace(jsonencode([module.review, module.flagless.roles]), "\"", "") }
	`).run("get")
	p.apply().says("can change roles: API Users.", "[{groups:[API Users,Administrators],roles:[API,Administrator],users:[Administrator,api]},[Administrator,Publisher]]")

	p.EditRole("API", func(r *sandbox.Role) { r.Grants["AAA/Roles"] = "r" })
	p.Break("status=403,path=" + sandbox.UsersPath)
	p.apply().says("{groups:[Administrators],roles:[Administrator],users:null}").omits("Warning")
}

func TestResourceExamples_ApplyAndImport(t *testing.T) {
	t.Parallel()
	for _, script := range glob(t, "examples/resources/*/import.sh") {
		dir := filepath.Dir(script)
		t.Run(filepath.Base(dir), func(t *testing.T) {
			p := applyExample(t, dir)
			_, command, _ := strings.Cut(read(t, script), "terraform ")
			address := strings.Fields(command)[1]
			p.forget(address)
			p.run(strings.Fields(command)...)
			// An import fills in only the IDs of references, so the first apply adds their names to state.
			changed := "1 changed"
			if strings.HasSuffix(dir, "_role") {
				changed = "0 changed"
			}
			p.TakeRequests()
			p.apply().says(changed)
			testbed.Equal(t, "writes", p.Writes(), 0)
			p.plansNothing()

			var forms []string
			if p.isFrom("1.5", "1.6") {
				forms = append(forms, "import-by-string-id.tf")
			}
			if p.isFrom("1.12", "1.12") {
				forms = append(forms, "import-by-identity.tf")
			}
			for _, form := range forms {
				p.forget(address)
				p.configure(read(t, filepath.Join(dir, form))).apply().says("1 imported, 0 added, " + changed)
			}
		})
	}
}

func TestListExamples_GenerateConfiguration(t *testing.T) {
	p := newProject(t)
	if !p.isFrom("1.14", "") {
		t.Skip("terraform query needs Terraform 1.14")
	}
	p.AddGroup("NOC night shift", p.SaveRole(sandbox.Role{Name: "NOC Operator", Grants: rows{"device/Zones": "r"}}))
	for i, example := range glob(t, "examples/list-resources/*/*.tfquery.hcl") {
		testbed.Must(t, p.Write(fmt.Sprint(i, ".tfquery.hcl"), read(t, example)))
	}
	p.run("query", "-generate-config-out=generated.tf").says("NOC Operator", "NOC night shift").omits("Administrator")
	p.apply().says("2 imported, 0 added, 0 changed")
}

func TestExamples_AreFormatted(t *testing.T) {
	examples, err := filepath.Abs(glob(t, "examples")[0])
	testbed.Must(t, err)
	p := newProject(t).needs("1.8", "1.7")
	p.Dir = examples
	p.run("fmt", "-check", "-recursive")
}
