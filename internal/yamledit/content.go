package yamledit

import (
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// Content is a value that is to be written: a scalar, a map or a list.
// It lays itself out, because the YAML library cannot keep blank lines or choose a style for each entry.
type Content struct {
	// scalar is YAML already. It is empty for a map or a list.
	scalar string
	fields []Field
	items  []Content
	isList bool
	// isInline means that the value goes on one line, in braces or brackets.
	isInline bool
	comment  string
}

// Field is one entry of a map.
type Field struct {
	Key   string
	Value Content
}

// Text is a scalar that is meant as text.
func Text(text string) Content {
	return Content{scalar: yamlfile.Scalar(text)}
}

// Literal is a scalar that needs no quotes, such as a number or false.
func Literal(yaml string) Content {
	return Content{scalar: yaml}
}

// MapOf is a map with one field on each line.
func MapOf(fields ...Field) Content {
	return Content{fields: fields}
}

// ListOf is a list with one item on each line.
func ListOf(items ...Content) Content {
	return Content{items: items, isList: true}
}

// Inline returns a copy that is written on one line if isInline is true, and with one entry to a line otherwise.
func (c Content) Inline(isInline bool) Content {
	c.isInline = isInline
	return c
}

// WithComment adds a comment, without its #, to the value's first line. Inside braces or brackets it is left out.
func (c Content) WithComment(comment string) Content {
	c.comment = comment
	return c
}

// IsOneLine reports whether the value needs no lines of its own.
func (c Content) IsOneLine() bool {
	return c.isInline || len(c.fields)+len(c.items) == 0
}

// flow returns the value on one line, without any comment.
func (c Content) flow() string {
	var parts []string
	for _, field := range c.fields {
		parts = append(parts, field.flow())
	}
	for _, item := range c.items {
		parts = append(parts, item.flow())
	}
	switch {
	case c.scalar != "":
		return c.scalar
	case c.isList:
		return "[" + strings.Join(parts, ", ") + "]"
	case len(parts) == 0:
		return "{}"
	default:
		return "{ " + strings.Join(parts, ", ") + " }"
	}
}

func (f Field) flow() string {
	return yamlfile.Scalar(f.Key) + ": " + f.Value.flow()
}

// lines returns the value without any indentation of its own.
func (c Content) lines() []string {
	var lines []string
	if c.IsOneLine() {
		lines = []string{c.flow()}
	} else {
		for _, field := range c.fields {
			lines = append(lines, field.Lines()...)
		}
		for _, item := range c.items {
			lines = append(lines, item.ItemLines()...)
		}
	}
	if c.comment != "" {
		lines[0] += " #" + c.comment
	}
	return lines
}

// Lines returns the field as the lines of a map.
func (f Field) Lines() []string {
	key := yamlfile.Scalar(f.Key) + ":"
	if f.Value.IsOneLine() {
		return []string{key + " " + f.Value.lines()[0]}
	}
	return slices.Concat([]string{key}, Indent(f.Value.lines(), indentation))
}

// ItemLines returns the value as the lines of an item in a list.
func (c Content) ItemLines() []string {
	lines := Indent(c.lines(), len("- "))
	lines[0] = "-" + lines[0][1:]
	return lines
}

// indentation is the number of spaces for each level of new lines.
const indentation = 2

// Indent puts spaces before each line.
func Indent(lines []string, spaces int) []string {
	indented := make([]string, len(lines))
	for i, line := range lines {
		indented[i] = strings.Repeat(" ", spaces) + line
	}
	return indented
}
