// Package prose builds the sentences of reports, which are printed both as plain text and as Markdown.
//
// A Text knows which of its parts are names from a server, a plan or a file. That keeps a name from
// acting as Markdown, and lets a report hide the names that a plan marks as sensitive.
//
// The package does no I/O, and imports only access.
package prose

import (
	"fmt"
	"strconv"

	"terraform-provider-unifiedassurance/internal/access"
)

// Text is a word, a name or a sentence. The zero value is empty.
type Text struct {
	form form
	// text is the content of a leaf, or the format of a sentence.
	text  string
	parts []Text
	// source is the value that the text shows, if a plan can mark that value as sensitive.
	source   Source
	isHidden bool
}

type form int

const (
	words form = iota
	name
	code
	sentence
	list
)

// Words is for our own text, which must not contain anything from a server, a plan or a file.
func Words(text string) Text {
	return Text{form: words, text: text}
}

// Name is for a name that is shown in quotes. Use Role, Group or User for the name of a record.
func Name(text string) Text {
	return Text{form: name, text: text}
}

// Code is for a resource's address, an attribute or a line of a file. Plain text shows it without quotes.
func Code(text string) Text {
	return Text{form: code, text: text}
}

// Sentence fills the %s verbs of a format.
func Sentence(format string, parts ...Text) Text {
	return Text{form: sentence, text: format, parts: parts}
}

// List joins texts as in "a, b and c". It cuts a long list short and counts the rest.
func List(parts []Text) Text {
	return Text{form: list, parts: parts}
}

// ListOf is List for values that convert turns into texts.
func ListOf[T any](values []T, convert func(T) Text) Text {
	parts := make([]Text, len(values))
	for i, value := range values {
		parts[i] = convert(value)
	}
	return List(parts)
}

// IsEmpty reports whether the text has no content.
func (t Text) IsEmpty() bool {
	return t.text == "" && len(t.parts) == 0
}

// Plain returns the text with each name in quotes.
func (t Text) Plain() string {
	return t.render(strconv.Quote, asWritten)
}

// Markdown returns the text with each name in a code span.
func (t Text) Markdown() string {
	return t.render(CodeSpan, CodeSpan)
}

// Bare returns the text without quotes, for a field that holds one name.
func (t Text) Bare() string {
	return t.render(asWritten, asWritten)
}

func asWritten(text string) string {
	return text
}

func (t Text) render(showName, showCode func(string) string) string {
	switch t.form {
	case name:
		return showName(t.text)
	case code:
		return showCode(t.text)
	case sentence:
		arguments := make([]any, len(t.parts))
		for i, part := range t.parts {
			arguments[i] = part.render(showName, showCode)
		}
		return fmt.Sprintf(t.text, arguments...)
	case list:
		items := make([]string, len(t.parts))
		for i, part := range t.parts {
			items[i] = part.render(showName, showCode)
		}
		return access.JoinWords(items)
	default:
		return t.text
	}
}
