package cli

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/hashicorp/go-version"

	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/safefile"
)

const installHelp = `Copies this program to the folder where terraform init and tofu init look for
providers without being told to. It needs no network.
`

// unreleasedVersion stands in for the version of a plain go build, because Terraform needs a number.
const unreleasedVersion = "0.0.1"

func runInstall(console Console, args []string) error {
	flags := flag.NewFlagSet("install", flag.ContinueOnError)
	dir := flags.String("dir", "", "install into this plugin `folder` instead, for terraform init -plugin-dir or a filesystem mirror")
	if err := parseFlags(console, flags, installHelp, args); err != nil {
		return err
	}
	if isSet(flags, "dir") && *dir == "" {
		return usageError{errors.New("-dir takes a folder; see install -help")}
	}

	pluginDir, nextStep := *dir, "terraform init -plugin-dir finds it in "+*dir+"."
	if pluginDir == "" {
		var err error
		if pluginDir, err = defaultPluginDir(console.Getenv); err != nil {
			return err
		}
		nextStep = "terraform init now finds it."
	}

	target := installedPath(pluginDir)
	if err := copySelf(target); err != nil {
		return fmt.Errorf("could not install the provider: %w; choose a folder that you may write to with -dir", err)
	}
	_, err := fmt.Fprintf(console.Out, "Installed %s\n\n%s In a folder that has used another build, delete .terraform.lock.hcl first.\n", target, nextStep)
	return err
}

func defaultPluginDir(getenv func(string) string) (string, error) {
	variable, folder := "HOME", ".terraform.d"
	if runtime.GOOS == "windows" {
		variable, folder = "APPDATA", "terraform.d"
	}
	if getenv(variable) == "" {
		return "", fmt.Errorf("%s is not set, so Terraform's plugin folder is unknown; set it, or name a folder with -dir", variable)
	}
	return filepath.Join(getenv(variable), folder, "plugins"), nil
}

// installedPath follows the layout that Terraform expects of a plugin folder.
func installedPath(pluginDir string) string {
	number := release.Version
	if _, err := version.NewSemver(number); err != nil {
		number = unreleasedVersion
	}
	name := release.Name + "_v" + number
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(pluginDir, filepath.FromSlash(release.Address), number, runtime.GOOS+"_"+runtime.GOARCH, name)
}

func copySelf(target string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
		return err
	}
	return safefile.Replace(target, program, 0o755)
}
