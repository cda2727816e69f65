// Package tfcli runs a real Terraform CLI for the demo, the benchmark and the
// tests. Nothing under internal/dev is part of the released binary.
package tfcli

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/hashicorp/go-version"
	"github.com/hashicorp/hc-install/product"
	"github.com/hashicorp/hc-install/releases"

	"terraform-provider-unifiedassurance/internal/release"
)

const (
	fetchedVersion = "1.14.0"
	// builtVersion is the version under which the CLI finds the provider that Prepare builds.
	builtVersion = "0.0.1"
)

// Find returns the CLI that TF_ACC_TERRAFORM_PATH names, or else terraform or tofu from PATH.
// If there is none, it downloads Terraform into dir.
func Find(ctx context.Context, dir string) (string, error) {
	chosen := os.Getenv("TF_ACC_TERRAFORM_PATH")
	if chosen != "" {
		path, err := exec.LookPath(chosen)
		if err != nil {
			return "", fmt.Errorf("TF_ACC_TERRAFORM_PATH does not name a program; correct or unset it: %w", err)
		}
		return filepath.Abs(path)
	}
	for _, name := range []string{"terraform", "tofu", filepath.Join(dir, "terraform")} {
		path, err := exec.LookPath(name)
		if err == nil {
			return filepath.Abs(path)
		}
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	download := releases.ExactVersion{Product: product.Terraform, Version: version.Must(version.NewVersion(fetchedVersion)), InstallDir: dir}
	path, err := download.Install(ctx)
	if err != nil {
		return "", fmt.Errorf("neither terraform nor tofu is on PATH, and Terraform could not be fetched; install one of them: %w", err)
	}
	return filepath.Abs(path)
}

// Tools are a CLI, and a provider built from this checkout that the CLI can install.
type Tools struct {
	CLI, Provider string
	// Dir is temporary, and holds everything that was built or fetched.
	Dir string
}

// ShortWaits is a linker flag for Prepare that makes the provider's waits a third as long. Shorter
// ones would let a resource stop waiting for another before a busy machine has started that one.
const ShortWaits = "-X=" + release.Name + "/internal/retry.FirstWaitSetting=100ms"

// Prepare builds the provider. The caller removes Dir, even after an error.
//
// The build has no flag that affects the compiler, so that it reuses what go build and go test have cached.
func Prepare(ctx context.Context, linkerFlags string) (tools Tools, err error) {
	tools.Dir, err = os.MkdirTemp("", "unifiedassurance-")
	if err != nil {
		return tools, err
	}
	tools.CLI, err = Find(ctx, tools.Dir)
	if err != nil {
		return tools, err
	}

	tools.Provider = filepath.Join(tools.mirror(), release.Address, builtVersion, runtime.GOOS+"_"+runtime.GOARCH, release.Name)
	if runtime.GOOS == "windows" {
		tools.Provider += ".exe"
	}
	build := exec.CommandContext(ctx, "go", "build", "-ldflags=-s -w "+linkerFlags, "-o", tools.Provider, release.Name)
	output, err := build.CombinedOutput()
	if err != nil {
		return tools, fmt.Errorf("building the provider: %w\n%s", err, output)
	}
	return tools, WriteMirrorConfig(tools.cliConfig(), tools.mirror())
}

func (t Tools) mirror() string { return filepath.Join(t.Dir, "mirror") }

func (t Tools) cliConfig() string { return filepath.Join(t.Dir, "cli.tfrc") }

// WriteMirrorConfig writes a CLI configuration that installs from one folder, and from nowhere else.
func WriteMirrorConfig(file, mirror string) error {
	return os.WriteFile(file, fmt.Appendf(nil, "provider_installation {\n  filesystem_mirror {\n    path = %s\n  }\n}\n", Quote(mirror)), 0o600)
}
