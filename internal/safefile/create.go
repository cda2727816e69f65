// Package safefile writes several files so that a failure leaves none of them changed.
//
// It imports no other package of this project.
package safefile

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// CreateAll writes new files below a folder, all or none. It never overwrites one.
// After a failure, it removes the files and folders that it has made.
func CreateAll(dir string, files map[string]string) error {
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
