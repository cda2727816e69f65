//go:build dist

package acceptance

import (
	"archive/zip"
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/release"
)

func TestDist_InstallsFromAMirror(t *testing.T) {
	dist := filepath.Join(t.TempDir(), "dist")
	runProgram(t, "make", "-C", checkout, "dist", "VERSION="+testVersion, "DIST="+dist)
	prefix := release.Name + "_" + testVersion + "_"
	archive, manifest, sums := prefix+runtime.GOOS+"_"+runtime.GOARCH+".zip", prefix+"manifest.json", prefix+"SHA256SUMS"
	content := func(name string) string { return read(t, filepath.Join(dist, name)) }

	files, err := os.ReadDir(dist)
	testbed.Must(t, err)
	testbed.Equal(t, "files", len(files), 3)
	testbed.Says(t, content(manifest), `"protocol_versions": ["6.0"]`)
	for _, name := range []string{archive, manifest} {
		testbed.Says(t, content(sums), fmt.Sprintf("%x  %s", sha256.Sum256([]byte(content(name))), name))
	}

	zipped, err := zip.OpenReader(filepath.Join(dist, archive))
	testbed.Must(t, err)
	defer zipped.Close()
	binary, err := fs.ReadFile(zipped, release.Name+"_v"+testVersion)
	testbed.Must(t, err)
	built, err := buildinfo.Read(strings.NewReader(string(binary)))
	testbed.Must(t, err)
	testbed.Says(t, built.String(), "CGO_ENABLED=0")
	testbed.Omits(t, built.String(), "hc-install", "terraform-plugin-testing", "rapid")

	mirror, config := t.TempDir(), filepath.Join(t.TempDir(), "cli.tfrc")
	testbed.Must(t, os.CopyFS(filepath.Join(mirror, release.Address), os.DirFS(dist)))
	testbed.Must(t, tfcli.WriteMirrorConfig(config, mirror))
	usesInstalledProvider(t, "TF_CLI_CONFIG_FILE="+config)
}
