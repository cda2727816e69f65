package access

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxListedWords keeps a message readable when a list is very long.
const maxListedWords = 20

// JoinWords returns a list as prose, such as "a, b and c". It cuts a long list short and counts the rest.
func JoinWords(words []string) string {
	if len(words) > maxListedWords {
		rest := fmt.Sprintf("%d more", len(words)-maxListedWords)
		words = append(slices.Clone(words[:maxListedWords]), rest)
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

func quoteEach(names []string) []string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return quoted
}

// JoinQuoted is like JoinWords, but quotes each name.
func JoinQuoted(names []string) string {
	return JoinWords(quoteEach(names))
}

// Count returns a number with its noun, such as "1 member" or "2 members".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// ListQuoted is like JoinQuoted, for a list that the user needs in full.
func ListQuoted(names []string) string {
	return strings.Join(quoteEach(names), ", ")
}
