package tfcli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
)

// RequiredProviders is the block that every configuration needs.
const RequiredProviders = `terraform {
  required_providers {
    unifiedassurance = { source = "` + release.Address + `" }
  }
}
`

// Quote writes text as an HCL string.
func Quote(text string) string { return string(hclwrite.TokensForValue(cty.StringVal(text)).Bytes()) }

// SandboxEnv points the provider at a sandbox.
func SandboxEnv(endpoint string) []string {
	return []string{
		settings.Endpoint.Variable() + "=" + endpoint,
		settings.Username.Variable() + "=" + sandbox.Username,
		settings.Password.Variable() + "=" + sandbox.Password,
	}
}

// CleanEnv returns the environment without the variables that configure the CLI or could point the
// provider at a real server.
func CleanEnv() []string {
	env := slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "TF_") || strings.HasPrefix(entry, "UNIFIEDASSURANCE_")
	})
	return append(env, "CHECKPOINT_DISABLE=1", "TF_IN_AUTOMATION=1", "TF_INPUT=0")
}

// Workspace is a folder to run the CLI in.
type Workspace struct {
	CLI, Dir string
	Env      []string
}

// NewWorkspace makes a folder below Dir that installs the provider from these tools.
func (t Tools) NewWorkspace(env ...string) (*Workspace, error) {
	dir, err := os.MkdirTemp(t.Dir, "workspace-")
	return &Workspace{CLI: t.CLI, Dir: dir, Env: slices.Concat(CleanEnv(), []string{"TF_CLI_CONFIG_FILE=" + t.cliConfig()}, env)}, err
}

// Write replaces a file.
func (w *Workspace) Write(name, content string) error {
	return os.WriteFile(filepath.Join(w.Dir, name), []byte(content), 0o600)
}

// Init requires the provider and installs it.
func (w *Workspace) Init(ctx context.Context) error {
	if err := w.Write("versions.tf", RequiredProviders); err != nil {
		return err
	}
	_, err := w.Expect(ctx, 0, "init")
	return err
}

// SkipInit leaves a workspace as Init would, but without starting the CLI. The lock file has no checksum,
// which saves every later command from reading the whole provider.
func (t Tools) SkipInit(w *Workspace) error {
	inMirror, err := filepath.Rel(t.mirror(), filepath.Dir(t.Provider))
	if err != nil {
		return err
	}
	installed := filepath.Join(w.Dir, ".terraform", "providers", inMirror)
	return errors.Join(
		w.Write("versions.tf", RequiredProviders),
		w.Write(".terraform.lock.hcl", fmt.Sprintf("provider %q {\n  version = %q\n}\n", release.Address, builtVersion)),
		os.MkdirAll(filepath.Dir(installed), 0o700),
		os.Symlink(filepath.Dir(t.Provider), installed),
	)
}

// Command returns a command that runs a subcommand of the CLI without colours.
func (w *Workspace) Command(ctx context.Context, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, w.CLI, slices.Insert(slices.Clone(args), 1, "-no-color")...)
	command.Dir = w.Dir
	command.Env = w.Env
	return command
}

// Expect runs a subcommand and returns all that it printed. Any other exit status is an error.
func (w *Workspace) Expect(ctx context.Context, status int, args ...string) (string, error) {
	command := w.Command(ctx, args...)
	output, err := command.CombinedOutput()
	if err != nil && !errors.As(err, new(*exec.ExitError)) {
		return "", err
	}
	got := command.ProcessState.ExitCode()
	if got != status {
		return string(output), fmt.Errorf("%s exited with %d, not %d:\n%s", strings.Join(args, " "), got, status, output)
	}
	return string(output), nil
}

// FastEnv has the settings that cut the processor time of a small CLI command by more than half. Most of
// that time goes to making certificates for the local connection to the provider, and to garbage collection.
var FastEnv = []string{"TF_DISABLE_PLUGIN_TLS=1", "GOGC=off", "GOMEMLIMIT=512MiB"}
