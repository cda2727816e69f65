package acceptance

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/go-version"
	"github.com/hashicorp/hcl/v2/hclwrite"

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

// isTerraformFrom is false for OpenTofu, whose version numbers mean other things.
func (p *project) isTerraformFrom(least string) bool {
	var reported struct {
		Version string `json:"terraform_version"`
	}
	testbed.Must(p.t, json.Unmarshal([]byte(p.run("version", "-json").text), &reported))
	return strings.HasPrefix(p.run("version").text, "Terraform") &&
		version.Must(version.NewVersion(reported.Version)).GreaterThanOrEqual(version.Must(version.NewVersion(least)))
}

// applyExample copies a folder's configuration, without its imports, and applies it.
func applyExample(t *testing.T, dir string) *project {
	p := newProject(t)
	files, _ := filepath.Glob(filepath.Join(dir, "*.tf"))
	for _, file := range files {
		content := strings.ReplaceAll(read(t, file), "https://assurance.example.com", p.URL)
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

func TestExamples(t *testing.T) {
	t.Parallel()
	for _, dir := range glob(t, "examples/provider", "examples/data-sources/*", "examples/functions/*") {
		t.Run(filepath.Base(dir), func(t *testing.T) { applyExample(t, dir) })
	}
	t.Run("module", func(t *testing.T) {
		applyExample(t, glob(t, "examples/modules/team-roles")[0]).Holds("Provisioning",
			rows{"AAA/Preferences": "ru", "navigation/Bookmarks": "crud", "device/Devices": "crud", "device/Zones": "cru"})
	})
}

func TestResourceExamplesAndTheirImports(t *testing.T) {
	t.Parallel()
	for _, dir := range glob(t, "examples/resources/*") {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			p := applyExample(t, dir)
			forget := func() { testbed.Must(t, os.Remove(filepath.Join(p.Dir, "terraform.tfstate"))) }

			forget()
			_, command, _ := strings.Cut(read(t, filepath.Join(dir, "import.sh")), "terraform ")
			p.run(strings.Fields(command)...)
			p.plansNothing()

			forms := []string{"import-by-string-id.tf"}
			if p.isTerraformFrom("1.12") {
				forms = append(forms, "import-by-identity.tf")
			}
			for _, form := range forms {
				forget()
				p.configure(read(t, filepath.Join(dir, form))).apply().says("1 imported, 0 added, 0 changed")
			}
		})
	}
}

func TestListExample(t *testing.T) {
	p := newProject(t)
	example := read(t, glob(t, "examples/list-resources/*/*.tfquery.hcl")[0])
	testbed.Equal(t, "formatted", string(hclwrite.Format([]byte(example))), example)
	if p.isTerraformFrom("1.14") {
		p.Save(sandbox.Role{Name: "NOC Operator"})
		testbed.Must(t, p.Write("main.tfquery.hcl", example))
		p.run("query").says("NOC Operator").omits("Administrator")
	}
}

func TestExamplesAreFormatted(t *testing.T) {
	examples, err := filepath.Abs(glob(t, "examples")[0])
	testbed.Must(t, err)
	p := newProject(t)
	p.Dir = examples
	p.run("fmt", "-check", "-recursive")
}
