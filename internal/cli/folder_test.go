package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/cli"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// folder is a user's repository, and the server that it is about.
type folder struct {
	*testbed.Bed
	t   *testing.T
	dir string
}

func newFolder(t *testing.T, bed *testbed.Bed) *folder {
	return &folder{Bed: bed, t: t, dir: t.TempDir()}
}

func (f *folder) path(name string) string {
	return filepath.Join(f.dir, filepath.FromSlash(name))
}

func (f *folder) write(name, text string) {
	testbed.Must(f.t, os.MkdirAll(filepath.Dir(f.path(name)), 0o700))
	testbed.Must(f.t, os.WriteFile(f.path(name), []byte(text), 0o600))
}

func (f *folder) read(name string) string {
	text, err := os.ReadFile(f.path(name))
	testbed.Must(f.t, err)
	return string(text)
}

// command runs a command against the server, and returns all that it printed.
func (f *folder) command(status int, args ...string) string {
	f.t.Helper()
	environment := map[string]string{
		"UNIFIEDASSURANCE_ENDPOINT":    f.URL,
		"UNIFIEDASSURANCE_USERNAME":    sandbox.Username,
		"UNIFIEDASSURANCE_PASSWORD":    sandbox.Password,
		"UNIFIEDASSURANCE_MAX_RETRIES": "0",
		"HOME":                         f.dir,
	}
	var output strings.Builder
	console := cli.Console{Out: &output, Err: &output, Getenv: func(variable string) string { return environment[variable] }}
	if got := cli.Run(f.t.Context(), console, args); got != status {
		f.t.Fatalf("%v exited with %d, not %d:\n%s", args, got, status, &output)
	}
	return strings.ReplaceAll(output.String(), f.dir+string(filepath.Separator), "")
}

func (f *folder) drift(status int, flags ...string) string {
	f.t.Helper()
	return f.command(status, append(append([]string{"drift"}, flags...), f.dir)...)
}
