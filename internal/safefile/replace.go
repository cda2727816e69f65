package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Change gives one file a new content.
type Change struct {
	Path string
	// Before is the content that the change was worked out from. It is empty for a file that does not exist.
	Before, After string
}

// ReplaceAll makes all the changes or none. It follows symbolic links, and keeps each file's permissions.
// It refuses if a file no longer has the content that its change was worked out from.
func ReplaceAll(changes []Change) error {
	// Step 1: write each new content beside its file. A full disk or a closed folder fails here.
	var staged []stagedFile
	defer func() {
		for _, file := range staged {
			_ = os.Remove(file.temporary) // After a success, it has been renamed.
		}
	}()
	for _, change := range changes {
		file, err := stage(change)
		if err != nil {
			return err
		}
		staged = append(staged, file)
	}

	// Step 2: put them in place.
	for i, file := range staged {
		if err := os.Rename(file.temporary, file.Path); err != nil {
			for _, done := range staged[:i] {
				err = errors.Join(err, done.undo())
			}
			return err
		}
	}
	return nil
}

// stagedFile is a change whose Path has no symbolic link, and whose new content is in a temporary file.
type stagedFile struct {
	Change
	temporary string
	mode      fs.FileMode
	isNew     bool
}

func stage(change Change) (stagedFile, error) {
	file := stagedFile{Change: change, mode: 0o644}
	info, err := os.Stat(change.Path)
	file.isNew = errors.Is(err, fs.ErrNotExist)
	if err != nil && !file.isNew {
		return file, err
	}

	var current []byte
	if !file.isNew {
		file.mode = info.Mode().Perm()
		if file.Path, err = filepath.EvalSymlinks(change.Path); err != nil {
			return file, err
		}
		if current, err = os.ReadFile(file.Path); err != nil {
			return file, err
		}
	}
	if string(current) != change.Before {
		return file, fmt.Errorf("%s has changed in the meantime", change.Path)
	}

	file.temporary, err = writeBeside(file.Path, []byte(change.After), file.mode)
	return file, err
}

func (f stagedFile) undo() error {
	if f.isNew {
		return os.Remove(f.Path)
	}
	return Replace(f.Path, []byte(f.Before), f.mode)
}

// Replace writes one file in a single step. That also works for a program that is running.
func Replace(path string, content []byte, mode fs.FileMode) error {
	temporary, err := writeBeside(path, content, mode)
	if err != nil {
		return err
	}
	if err := os.Rename(temporary, path); err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	return nil
}

// writeBeside writes a temporary file into the folder of a path, and returns its name.
func writeBeside(path string, content []byte, mode fs.FileMode) (string, error) {
	file, err := os.CreateTemp(filepath.Dir(path), ".unifiedassurance-*.tmp")
	if err != nil {
		return "", err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Chmod(mode), file.Sync(), file.Close()); err != nil {
		return "", errors.Join(err, os.Remove(file.Name()))
	}
	return file.Name(), nil
}
