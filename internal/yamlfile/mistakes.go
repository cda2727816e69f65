package yamlfile

import (
	"errors"
	"fmt"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Aliases can repeat one mistake thousands of times, each with a very long value. These keep the error readable.
const (
	// MaxMistakesShown is the number of mistakes that an error lists. It counts the others.
	MaxMistakesShown = 100
	maxMistakeRunes  = 500
)

// Mistake is something wrong in a file. Its text says what is wrong, and what to write instead.
type Mistake struct {
	// Path is empty unless the caller has named the file.
	Path string
	// Line is zero for a mistake of the whole file.
	Line int
	Text string
}

// Mistakes is the error for files that have any. It is sorted by file and line.
type Mistakes []Mistake

func (m Mistakes) Error() string {
	var text strings.Builder
	subject := "the file has"
	if m[0].Path != m[len(m)-1].Path {
		subject = "the files have"
	}
	fmt.Fprintf(&text, "%s %s:\n", subject, access.Count(len(m), "mistake"))

	for _, mistake := range m[:min(len(m), MaxMistakesShown)] {
		text.WriteString("\n- ")
		if place := Place(mistake.Path, mistake.Line); place != "" {
			text.WriteString(place + ": ")
		}
		text.WriteString(shorten(mistake.Text))
	}
	if len(m) > MaxMistakesShown {
		fmt.Fprintf(&text, "\n- and %d more. Correct these first.", len(m)-MaxMistakesShown)
	}
	return text.String()
}

// JoinMistakes returns the mistakes of several files as one error, or nil if there are none.
// Each of the errors is nil, or comes from Parse or File.Err.
func JoinMistakes(errs []error) error {
	var all Mistakes
	for _, err := range errs {
		mistakes, _ := errors.AsType[Mistakes](err)
		all = append(all, mistakes...)
	}
	if len(all) == 0 {
		return nil
	}
	return all
}

// Place returns words such as "access.yaml, line 7". The path may be empty, and the line zero.
func Place(path string, line int) string {
	switch {
	case line == 0:
		return path
	case path == "":
		return fmt.Sprint("line ", line)
	default:
		return fmt.Sprint(path, ", line ", line)
	}
}

// shorten cuts the middle out of a long text, because the advice is at its end.
func shorten(text string) string {
	if len(text) <= maxMistakeRunes {
		return text
	}
	runes := []rune(text)
	if len(runes) <= maxMistakeRunes {
		return text
	}
	const kept = maxMistakeRunes/2 - 1
	return string(runes[:kept]) + "…" + string(runes[len(runes)-kept:])
}
