package prose

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
)

// maxCodeSpanRunes keeps one very long name from crowding out the rest of a report.
const maxCodeSpanRunes = 160

// CodeSpan returns a Markdown code span in which no text can act as Markdown, mention someone or control a terminal.
func CodeSpan(text string) string {
	runes := []rune(text)
	var shown strings.Builder
	for i, r := range runes[:min(len(runes), maxCodeSpanRunes)] {
		// A browser drops a space at either end, and shows two as one. " Admins" would look like "Admins".
		isUnseenSpace := r == ' ' && (i == 0 || i == len(runes)-1 || runes[i-1] == ' ')
		if unicode.IsPrint(r) && r != '`' && !isUnseenSpace {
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

// Section returns a heading with a list under it, or "" if there are no items. toMarkdown gives the text of one item.
func Section[Item any](title string, items []Item, toMarkdown func(Item) string) string {
	if len(items) == 0 {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\n## %s\n\n", title)
	for _, item := range items {
		fmt.Fprintf(&text, "- %s\n", toMarkdown(item))
	}
	return text.String()
}

// CodeSpans returns each of the texts in a code span.
func CodeSpans(texts []string) []string {
	spans := make([]string, len(texts))
	for i, text := range texts {
		spans[i] = CodeSpan(text)
	}
	return spans
}
