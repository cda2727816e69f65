package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// readTeamFiles returns the content of each team file by its path. Without paths, it reads the conventional files.
func readTeamFiles(paths []string) (map[string]string, error) {
	if len(paths) == 0 {
		paths = []string{export.MainFile}
		if _, err := os.Lstat(export.TeamsFolder); !errors.Is(err, fs.ErrNotExist) {
			paths = append(paths, export.TeamsFolder)
		}
	}

	texts := map[string]string{}
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err != nil && strings.HasPrefix(path, "-"):
			return nil, usageError{fmt.Errorf("%s must come before the first PATH; see drift -help", path)}
		case err != nil:
			return nil, fmt.Errorf("%w; run drift in the folder that has %s, or name the team files", err, export.MainFile)
		case info.IsDir():
			err = readTeamFolder(path, texts)
		default:
			texts[filepath.Clean(path)], err = readYAML(path)
		}
		if err != nil {
			return nil, err
		}
	}
	return texts, nil
}

// readTeamFolder adds the YAML files at any depth. Like Terraform's fileset, it follows symbolic links.
func readTeamFolder(dir string, texts map[string]string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	// The root of a repository also has YAML files that are no team files: the policy, and the workflows.
	_, err = os.Stat(filepath.Join(dir, export.MainFile))
	isRoot := err == nil && !strings.Contains("/"+filepath.ToSlash(dir)+"/", "/"+export.TeamsFolder+"/")

	for _, entry := range entries {
		name := entry.Name()
		if isRoot && (name == export.PolicyFile || name == export.ModuleDir || strings.HasPrefix(name, ".")) {
			continue
		}
		path := filepath.Join(dir, name)
		isYAML := strings.HasSuffix(name, ".yaml") || strings.HasSuffix(name, ".yml")
		info, err := os.Stat(path)
		switch {
		case err != nil:
			return err
		case info.IsDir():
			err = readTeamFolder(path, texts)
		case isYAML:
			texts[path], err = readYAML(path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readYAML reads just enough of a file for the decoder to tell that it is too large.
func readYAML(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, yamlfile.MaxBytes+1))
	return string(text), err
}
