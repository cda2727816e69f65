package yamlfile

import (
	"regexp"
	"strings"
)

// SplitLines splits a text as an editor does. Each line keeps its line end.
// A carriage return by itself ends a line only in a file that has no other line ends.
func SplitLines(text string) []string {
	if !strings.Contains(text, "\n") {
		return strings.SplitAfter(text, "\r")
	}
	return strings.SplitAfter(text, "\n")
}

// WithoutLineEnd returns the content of a line from SplitLines.
func WithoutLineEnd(line string) string {
	return strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
}

// hiddenLineEnd matches the characters at which the YAML library ends a line, and so a comment, while
// editors and diffs show none. What follows would be a live line that no reviewer can see.
var hiddenLineEnd = regexp.MustCompile("[\r\u0085\u2028\u2029]")

func (f *File) refuseHiddenLineEnds() {
	for i, line := range f.lines {
		if found := hiddenLineEnd.FindString(line); found != "" {
			f.Addf(i+1, "This line has the invisible character %U, where YAML begins a new line and an editor does not. "+
				"Delete it, and check what follows it. If a value really has it, write it in double quotes as %+q.", []rune(found)[0], found)
		}
	}
}
