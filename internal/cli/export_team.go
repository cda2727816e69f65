package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/session"
)

// exportTeam writes a configuration for the whole server into a new or empty folder.
func exportTeam(ctx context.Context, console Console, server *session.Session, status *progress, dir, fallbackGroup string) error {
	if err := requireEmptyFolder(dir); err != nil {
		return err
	}
	contents, unreadable, err := readForTeam(ctx, server)
	status.show("")
	if err != nil {
		return err
	}
	team, err := export.NewTeam(contents, fallbackGroup)
	if err != nil {
		return err
	}
	files, err := team.Files()
	if err != nil {
		return err
	}
	if err := writeNewFiles(dir, files); err != nil {
		return fmt.Errorf("could not write the configuration, so none of it was kept: %w", err)
	}

	for _, warning := range slices.Concat(unreadable, team.Warnings) {
		console.printErr("Warning: %s\n", warning)
	}
	_, err = fmt.Fprintf(console.Out, "Exported %s to %s.\n\nTo take the server over without changing it, run these in %s:\n\n  terraform init\n  terraform apply\n",
		team.Summary(), filepath.Join(dir, "access.yaml"), dir)
	return err
}

func requireEmptyFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; give -team a new or empty folder", err)
	}
	if len(entries) > 0 {
		return fmt.Errorf("%s is not empty, and export never overwrites a file; give -team a new or empty folder", dir)
	}
	return nil
}

func readForTeam(ctx context.Context, server *session.Session) (contents export.Server, warnings []string, err error) {
	contents.Roles, contents.Groups, err = readAll(ctx, server, true)
	if err != nil {
		return contents, nil, err
	}
	directory, err := server.Groups.Users(ctx)
	if err = cmp.Or(err, directory.Denial); err != nil {
		return contents, nil, fmt.Errorf("could not read the server's users: %w", err)
	}
	contents.Users = directory.All()
	if directory.Warning != nil {
		warnings = append(warnings, directory.Warning.Detail)
	}
	return contents, warnings, nil
}

// writeNewFiles writes all the files or none. After a failure, it removes the files and folders that it has made.
func writeNewFiles(dir string, files map[string]string) error {
	var made madePaths
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := made.writeFile(filepath.Join(dir, filepath.FromSlash(name)), files[name]); err != nil {
			for _, path := range slices.Backward(made) {
				err = errors.Join(err, os.Remove(path))
			}
			return err
		}
	}
	return nil
}

// madePaths has the files and folders that have been made, each after its parent.
type madePaths []string

func (m *madePaths) writeFile(path, content string) error {
	if err := m.makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	*m = append(*m, path)
	_, err = file.WriteString(content)
	return errors.Join(err, file.Close())
}

func (m *madePaths) makeFolder(path string) error {
	_, err := os.Stat(path)
	if !errors.Is(err, fs.ErrNotExist) || path == filepath.Dir(path) {
		return err
	}
	if err := m.makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	if err := os.Mkdir(path, 0o755); err != nil {
		return err
	}
	*m = append(*m, path)
	return nil
}
