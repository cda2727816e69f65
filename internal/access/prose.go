package access

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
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

// QuoteEach returns the names with a function such as strconv.Quote or CodeSpan applied to each.
func QuoteEach(names []string, quote func(string) string) []string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = quote(name)
	}
	return quoted
}

// JoinQuoted is like JoinWords, but quotes each name.
func JoinQuoted(names []string) string {
	return JoinWords(QuoteEach(names, strconv.Quote))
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
	return strings.Join(QuoteEach(names, strconv.Quote), ", ")
}

// maxCodeSpanRunes keeps one very long name from crowding out the rest of a report.
const maxCodeSpanRunes = 160

// CodeSpan returns a Markdown code span in which no text can act as Markdown, mention someone or control a terminal.
func CodeSpan(text string) string {
	runes := []rune(text)
	var shown strings.Builder
	for _, r := range runes[:min(len(runes), maxCodeSpanRunes)] {
		if unicode.IsPrint(r) && r != '`' {
			shown.WriteRune(r)
		} else {
			fmt.Fprintf(&shown, `\u%04x`, r)
		}
	}
	if len(runes) > maxCodeSpanRunes {
		shown.WriteRune('…')
	}
	return "`" + cmp.Or(shown.String(), " ") + "`"
}
