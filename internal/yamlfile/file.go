// Package yamlfile reads the YAML files that people edit: the team file and the policy.
//
// It is stricter than a general YAML reader, because a line that is silently ignored can give someone
// access. It keeps every value as the text that was written, and collects all mistakes with their lines.
//
// The package does no I/O, and imports only package access.
package yamlfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"terraform-provider-unifiedassurance/internal/access"
)

// MaxBytes is the size of the largest file. A team of 20,000 people takes about one MiB.
const MaxBytes = 8 << 20

// File is a parsed file, and the mistakes that have been found in it so far.
type File struct {
	// Path names the file in its mistakes. It may be empty.
	Path string
	// Root is nil if the file is empty.
	Root *Value

	lines []string
	// hasNoBreakSpace has the numbers of the lines that have one.
	hasNoBreakSpace map[int]bool
	mistakes        Mistakes
}

// Parse returns an error only if the text cannot be read at all. Other mistakes are kept for Err, so
// that the caller can add its own to them.
func Parse(path, text string) (*File, error) {
	f := &File{Path: path, hasNoBreakSpace: map[int]bool{}}
	if len(text) > MaxBytes {
		return nil, f.fatal(0, "It is larger than %d MiB. Check that this is the right file, or split it.", MaxBytes>>20)
	}
	// Windows programs begin a file with a byte order mark, and some write UTF-16.
	text, _, err := transform.String(unicode.BOMOverride(transform.Nop), text)
	if err != nil || !utf8.ValidString(text) {
		return nil, f.fatal(0, "It is not UTF-8 text. Save it as UTF-8.")
	}
	for i, line := range SplitLines(text) {
		f.lines = append(f.lines, WithoutLineEnd(line))
		if strings.ContainsAny(line, noBreakSpaces) {
			f.hasNoBreakSpace[i+1] = true
		}
	}

	f.refuseHiddenLineEnds()
	f.findOnEachLine(conflictMarker, "This line is left over from a merge conflict. Resolve the conflict, and delete its markers.")
	if f.mistakes != nil {
		return nil, f.Err()
	}

	decoder := yaml.NewDecoder(strings.NewReader(text))
	var document, second yaml.Node
	err = decoder.Decode(&document)
	if errors.Is(err, io.EOF) {
		return f, nil
	}
	if err == nil {
		err = decoder.Decode(&second)
	}
	if err == nil {
		f.Addf(second.Line, "A second document begins here, and would be ignored. Delete the ---, and keep each section once.")
	} else if !errors.Is(err, io.EOF) {
		f.addSyntaxError(err)
		return nil, f.Err()
	}

	f.Root, err = newResolver(f).resolve(document.Content[0])
	if err != nil {
		return nil, err
	}
	return f, nil
}

var (
	conflictMarker   = regexp.MustCompile(`^(<{7}|={7}|>{7}|\|{7})(\s|$)`)
	tabInIndentation = regexp.MustCompile(`^[ -]*\t\s*[^\s#]`)
	syntaxErrorLine  = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
)

func (f *File) findOnEachLine(pattern *regexp.Regexp, mistake string) {
	for i, line := range f.lines {
		if pattern.MatchString(line) {
			f.Addf(i+1, "%s", mistake)
		}
	}
}

// addSyntaxError adds the parser's complaint. The parser's words and its line are often little help,
// so the characters that commonly cause one, and that an editor does not show, are listed too.
func (f *File) addSyntaxError(err error) {
	f.findOnEachLine(tabInIndentation, "The indentation has a tab, which YAML forbids. Indent with spaces.")
	f.findOnEachLine(noBreakSpaceInSyntax, noBreakSpaceMistake)

	line := 0
	prefix := syntaxErrorLine.FindStringSubmatch(err.Error())
	if prefix != nil {
		line, _ = strconv.Atoi(prefix[1]) // Without a line, the mistake is one of the whole file.
	}
	f.Addf(line, "This is not valid YAML (%s). Check the indentation and the brackets from here on, and put text that has punctuation in quotes.",
		syntaxErrorLine.ReplaceAllString(err.Error(), ""))
}

// Addf adds a mistake. It shortens the text at once, so that thousands of long ones do not fill the memory.
func (f *File) Addf(line int, format string, args ...any) {
	f.mistakes = append(f.mistakes, Mistake{Path: f.Path, Line: line, Text: shorten(fmt.Sprintf(format, args...))})
}

// fatal returns the error for a mistake after which the file cannot be read any further.
func (f *File) fatal(line int, format string, args ...any) error {
	return Mistakes{{Path: f.Path, Line: line, Text: fmt.Sprintf(format, args...)}}
}

// Suggest is like access.Suggest. It gives up on a file that has very many mistakes or very long words,
// where looking for suggestions would take long.
func (f *File) Suggest(text string, candidates []string) string {
	const maxWordBytes = 200
	if len(f.mistakes) >= MaxMistakesShown || len(text) > maxWordBytes {
		return ""
	}
	return access.Suggest(text, slices.DeleteFunc(slices.Clone(candidates), func(word string) bool { return len(word) > maxWordBytes }))
}

// Err returns the mistakes as a Mistakes error, or nil if there are none.
func (f *File) Err() error {
	if len(f.mistakes) == 0 {
		return nil
	}
	// A value that aliases use several times has its mistakes found several times.
	slices.SortFunc(f.mistakes, func(a, b Mistake) int { return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Text, b.Text)) })
	return slices.Compact(slices.Clone(f.mistakes))
}
