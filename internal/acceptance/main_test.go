package acceptance

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const checkout = "../.."

var tools tfcli.Tools

type rows = sandbox.Grants

func TestMain(m *testing.M) {
	flag.Parse()
	// Only make testacc may reach the server that a developer's shell points at.
	for _, entry := range os.Environ() {
		variable, _, _ := strings.Cut(entry, "=")
		if strings.HasPrefix(variable, "UNIFIEDASSURANCE_") && !*live {
			_ = os.Unsetenv(variable)
		}
	}
	var err error
	tools, err = tfcli.Prepare(context.Background(), tfcli.ShortWaits)
	defer os.RemoveAll(tools.Dir)
	if err != nil {
		panic(err)
	}
	providertest.UseCLI(tools.CLI)
	m.Run()
}

// project is a user's folder, with the built provider installed, and a sandbox.
type project struct {
	*testbed.Bed
	*tfcli.Workspace
	t *testing.T
}

// newProject makes the test parallel.
func newProject(t *testing.T, dialect ...dialects.Answer) *project {
	t.Parallel()
	return projectOn(t, testbed.New(t, dialect...))
}

func projectOn(t *testing.T, bed *testbed.Bed) *project {
	workspace, err := tools.NewWorkspace(slices.Concat(tfcli.SandboxEnv(bed.URL), tfcli.FastEnv)...)
	testbed.Must(t, err)
	testbed.Must(t, tools.SkipInit(workspace))
	return &project{Bed: bed, Workspace: workspace, t: t}
}

func (p *project) configure(blocks ...string) *project {
	p.t.Helper()
	p.needsWhatIsIn(strings.Join(blocks, "\n"))
	testbed.Must(p.t, p.Write("main.tf", strings.Join(blocks, "\n")))
	return p
}

func (p *project) exits(status int, args ...string) printed {
	p.t.Helper()
	output, err := p.Expect(p.t.Context(), status, args...)
	testbed.Must(p.t, err)
	return printed{p.t, output}.omits("inconsistent", "bug in the provider", "problem with the provider")
}

func (p *project) run(args ...string) printed   { p.t.Helper(); return p.exits(0, args...) }
func (p *project) fails(args ...string) printed { p.t.Helper(); return p.exits(1, args...) }
func (p *project) apply() printed               { p.t.Helper(); return p.run("apply", "-auto-approve") }
func (p *project) applyFails() printed          { p.t.Helper(); return p.fails("apply", "-auto-approve") }
func (p *project) destroy() printed             { p.t.Helper(); return p.run("destroy", "-auto-approve") }
func (p *project) plansNothing()                { p.t.Helper(); p.run("plan", "-detailed-exitcode") }
func (p *project) plansChanges() printed {
	p.t.Helper()
	return p.exits(2, "plan", "-detailed-exitcode")
}

// forget takes a resource out of state.
func (p *project) forget(address string) {
	p.t.Helper()
	command := p.Command(p.t.Context(), "state")
	command.Args = []string{p.CLI, "state", "rm", address}
	testbed.Must(p.t, command.Run())
}

// printed is a command's output.
type printed struct {
	t    *testing.T
	text string
}

func (o printed) says(phrases ...string) printed {
	o.t.Helper()
	testbed.Says(o.t, o.text, phrases...)
	return o
}

func (o printed) omits(phrases ...string) printed {
	o.t.Helper()
	testbed.Omits(o.t, o.text, phrases...)
	return o
}

// role is a resource block. Its permissions are HCL, without the outer braces.
func role(label, name, permissions string) string {
	return fmt.Sprintf("resource \"unifiedassurance_role\" %q {\n  name = %s\n  permissions = {\n%s\n  }\n}\n", label, tfcli.Quote(name), permissions)
}

func importing(address, id string) string {
	return fmt.Sprintf("import {\n  to = %s\n  id = %s\n}\n", address, tfcli.Quote(id))
}

const (
	readDevices = `"device/Devices" = { read = true }`
	nocAddress  = "unifiedassurance_role.noc"
)

var noc = role("noc", "NOC", readDevices)
