//go:build dist

package acceptance

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/release"
)

const testVersion = "9.8.7"

func runProgram(t *testing.T, name string, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, output)
	}
	return string(output)
}

// usesInstalledProvider is a new user's first init and apply, outside the checkout.
func usesInstalledProvider(t *testing.T, env ...string) {
	bed := testbed.New(t)
	workspace := &tfcli.Workspace{CLI: tools.CLI, Dir: t.TempDir(), Env: slices.Concat(tfcli.CleanEnv(), tfcli.SandboxEnv(bed.URL), env)}
	p := &project{Bed: bed, Workspace: workspace, t: t}
	p.configure(tfcli.RequiredProviders, noc).run("init").says("v" + testVersion)
	p.apply()
	p.RequireGrants("NOC", rows{"device/Devices": "r"})
	testbed.Says(t, p.TakeRequests()[0].UserAgent, release.Name+"/"+testVersion)

	installed, _ := filepath.Glob(filepath.Join(p.Dir, ".terraform/providers", release.Address, testVersion, "*", release.Name+"_v"+testVersion))
	testbed.Equal(t, "binaries", len(installed), 1)
	testbed.Says(t, runProgram(t, installed[0], "version"), testVersion)
}

func TestMakeInstall_LetsInitFindTheProvider(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	args := []string{"-C", checkout, "install", "VERSION=" + testVersion, "HOME=" + home}
	// Go keeps its caches and settings, although make sees another home.
	for _, variable := range []string{"GOCACHE", "GOPATH", "GOMODCACHE", "GOENV"} {
		args = append(args, variable+"="+strings.TrimSpace(runProgram(t, "go", "env", variable)))
	}
	runProgram(t, "make", args...)
	usesInstalledProvider(t, "HOME="+home)
}
