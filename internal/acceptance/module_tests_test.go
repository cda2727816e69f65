package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestExampleModules_PassTheirOwnTests(t *testing.T) {
	t.Parallel()
	for module, result := range map[string]string{"team-roles": "2 passed, 0 failed", "team-access": "4 passed, 0 failed"} {
		t.Run(module, func(t *testing.T) {
			p := newProject(t).needs("1.9", "1.11")
			testbed.Must(t, os.Remove(filepath.Join(p.Dir, "versions.tf")))
			testbed.Must(t, os.CopyFS(p.Dir, os.DirFS(glob(t, "examples/modules/"+module)[0])))
			p.run("init")
			p.run("test").says(result)
			testbed.Equal(t, "requests", len(p.TakeRequests()), 0)
		})
	}
}

func TestExamples_RunUnderMockProvider(t *testing.T) {
	t.Parallel()
	_, readme, _ := strings.Cut(read(t, glob(t, "README.md")[0]), "```hcl\n")
	readme, _, _ = strings.Cut(readme, "```")
	examples := map[string]string{"README": readme}
	for _, file := range glob(t, "examples/resources/*/resource.tf", "examples/data-sources/*/*.tf", "examples/patterns/shared-role/*.tf") {
		examples[strings.TrimPrefix(filepath.Dir(file), checkout)] = read(t, file)
	}
	for name, example := range examples {
		t.Run(name, func(t *testing.T) {
			p := newProject(t).needs("1.8", "1.11").configure(example)
			testbed.Must(t, p.Write("mock.tftest.hcl", "mock_provider \"unifiedassurance\" {}\nrun \"apply\" {}\n"))
			p.run("test").says("1 passed")
		})
	}
}
