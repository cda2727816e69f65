package settings

import (
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const maxFileBytes = 8 << 20

// fileForms maps each setting that takes PEM text to its twin that takes a path.
var fileForms = map[Name]Name{
	ClientCertificate: ClientCertificateFile,
	ClientKey:         ClientKeyFile,
	CACertificate:     CACertificateFile,
}

// pemSetting is the value of a certificate or key setting.
type pemSetting struct {
	// from is the form of the setting that was given.
	from Name
	// blocks is nil if the setting is unset or invalid.
	blocks []pem.Block
}

// pemSetting reads whichever form of a setting is given. If the configuration has either form,
// both forms in the environment are ignored.
func (r *resolver) pemSetting(inline Name) pemSetting {
	file := fileForms[inline]
	text := r.explicit[inline]
	path := r.explicit[file]
	if text == "" && path == "" {
		text = r.value(inline)
		path = r.value(file)
	}

	var setting pemSetting
	var err error
	switch {
	case text != "" && path != "":
		r.fail(file, "Conflicting settings", "%s and %s are two forms of one value, and both are set. Keep one.", inline.withVariable(), file.withVariable())
	case text != "":
		setting.from = inline
		setting.blocks, err = decodePEM([]byte(text))
		if errors.Is(err, errNoPEM) && looksLikePath(text) {
			err = fmt.Errorf("it looks like a path, but PEM text belongs here; put a path in %s", file.withVariable())
		}
	case path != "":
		setting.from = file
		if strings.Contains(path, "-----") {
			err = fmt.Errorf("it is PEM text, but a path belongs here; put PEM text in %s", inline.withVariable())
		} else {
			setting.blocks, err = readPEM(strings.TrimSpace(path))
		}
	}
	if err != nil {
		r.invalid(setting.from, err)
	}
	return setting
}

// looksLikePath returns false for any text that could be a key, so that an error may quote whatever passes.
func looksLikePath(text string) bool {
	text = strings.TrimSpace(text)
	if text == "" || strings.Contains(text, "\n") || strings.Contains(text, "-----") || len(text) > 1024 {
		return false
	}
	return len(text) < 60 || strings.ContainsAny(text, `.\~`) || text[0] == '/'
}

func readPEM(path string) ([]pem.Block, error) {
	content, err := readFile(path)
	if err != nil {
		// A PathError quotes the path, which may be a key that was put in the wrong setting.
		pathError, hasPath := errors.AsType[*fs.PathError](err)
		if hasPath {
			err = pathError.Err
		}
		shown := "that it names"
		if looksLikePath(path) {
			shown = fmt.Sprintf("%q", path)
		}
		return nil, fmt.Errorf("the file %s cannot be read (%w); check the path, which is relative to the working directory", shown, err)
	}
	return decodePEM(content)
}

func readFile(path string) ([]byte, error) {
	rest, isInHome := strings.CutPrefix(filepath.ToSlash(path), "~/")
	if isInHome {
		home, err := os.UserHomeDir()
		if err != nil {
			return nil, err
		}
		path = filepath.Join(home, rest)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if len(content) > maxFileBytes {
		return nil, errors.New("it is too large to be a certificate or a key")
	}
	return content, err
}

// MayHoldSecret reports whether a setting's value must not be shown. That includes a secret that was
// put in the wrong setting, such as a password inside the endpoint.
func (v Values) MayHoldSecret(name Name) bool {
	value := v[name]
	_, isPEM := fileForms[name]
	switch {
	case name == Password || name == Headers:
		return true
	case name == Username:
		return strings.Contains(value, ":")
	case name == Endpoint || name == TLSServerName:
		return strings.ContainsAny(value, "@?")
	case isPEM || strings.HasSuffix(string(name), "_file"):
		return !looksLikePath(value)
	}
	return false
}
