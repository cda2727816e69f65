package yamledit

import (
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// source finds the bytes of a node in the text that it was parsed from. The parser gives only the line
// and the column where a node begins.
type source struct {
	// text always ends with a line end.
	text, lineEnd string
	// lineStarts has the offset of each line, and isASCII says whether its columns are its bytes.
	lineStarts []int
	isASCII    []bool
}

func newSource(text string) source {
	lines := yamlfile.SplitLines(text)
	s := source{text: text, lineEnd: "\n"}
	if end := strings.TrimPrefix(lines[0], yamlfile.WithoutLineEnd(lines[0])); end != "" {
		s.lineEnd = end
	}
	if lines[len(lines)-1] != "" {
		s.text += s.lineEnd
	}
	offset := 0
	for _, line := range lines {
		s.lineStarts = append(s.lineStarts, offset)
		s.isASCII = append(s.isASCII, utf8.RuneCountInString(line) == len(line))
		offset += len(line)
	}
	return s
}

// start returns where a node begins, including its anchor and tag.
func (s source) start(node *yaml.Node) int {
	if node.Line > len(s.lineStarts) {
		return len(s.text)
	}
	offset := s.lineStarts[node.Line-1]
	if s.isASCII[node.Line-1] {
		return offset + node.Column - 1
	}
	for range node.Column - 1 {
		_, size := utf8.DecodeRuneInString(s.text[offset:])
		offset += size
	}
	return offset
}

// afterProperties returns where a node's anchor and tag end. That is its start if it has neither.
func (s source) afterProperties(node *yaml.Node) int {
	offset := s.start(node)
	for _, hasOne := range []bool{node.Anchor != "", node.Style&yaml.TaggedStyle != 0} {
		if hasOne {
			offset = s.skipBlank(offset)
			offset += strings.IndexAny(s.text[offset:], " \t\r\n,]}")
		}
	}
	return offset
}

// contentStart returns where a node begins, after its anchor and tag.
func (s source) contentStart(node *yaml.Node) int {
	return s.skipBlank(s.afterProperties(node))
}

// isEmpty reports whether a node is a value that is not written at all, as in "people:".
func isEmpty(node *yaml.Node) bool {
	return node.Kind == yaml.ScalarNode && node.Value == "" && node.Style&^yaml.TaggedStyle == 0
}

func isFlow(node *yaml.Node) bool {
	return node.Style&yaml.FlowStyle != 0
}

func isBlockScalar(node *yaml.Node) bool {
	return node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0
}

// end returns the offset just after a node that is not empty.
func (s source) end(node *yaml.Node) int {
	switch {
	case node.Kind == yaml.AliasNode:
		return s.start(node) + len("*") + len(node.Value)
	case isEmpty(node):
		return s.afterProperties(node)
	case node.Kind == yaml.ScalarNode:
		return s.endOfScalar(node)
	case !isFlow(node):
		return s.endOfEntry(node, entryCount(node)-1)
	}

	offset := s.contentStart(node) + len("[")
	if len(node.Content) > 0 {
		offset = s.endOfEntry(node, entryCount(node)-1)
	}
	if comma, exists := s.commaAfter(offset); exists {
		offset = comma + 1
	}
	return s.skipBlank(offset) + len("]")
}

func (s source) endOfScalar(node *yaml.Node) int {
	offset := s.contentStart(node)
	switch {
	case node.Style&yaml.DoubleQuotedStyle != 0:
		for offset++; s.text[offset] != '"'; offset++ {
			if s.text[offset] == '\\' {
				offset++
			}
		}
		return offset + 1
	case node.Style&yaml.SingleQuotedStyle != 0:
		for offset++; s.text[offset] != '\'' || s.text[offset+1] == '\''; offset++ {
			if s.text[offset] == '\'' {
				offset++
			}
		}
		return offset + 1
	case isBlockScalar(node):
		offset = s.endOfLine(offset)
	}

	// The remaining styles have no escapes, so the text has the value's words as they are.
	for word := range strings.FieldsSeq(node.Value) {
		offset += strings.Index(s.text[offset:], word) + len(word)
	}
	if isBlockScalar(node) {
		offset = s.endOfLine(offset)
		// With the indicator +, the blank lines after the text are part of the value.
		for range strings.Count(node.Value[len(strings.TrimRight(node.Value, " \t\n")):], "\n") - 1 {
			offset = s.endOfLine(s.nextLine(offset))
		}
	}
	return offset
}

// entryCount returns the number of items of a list, or of fields of a map.
func entryCount(collection *yaml.Node) int {
	if collection.Kind == yaml.MappingNode {
		return len(collection.Content) / 2
	}
	return len(collection.Content)
}

// startOfEntry returns where a field or an item begins. In a list with dashes, that is the dash.
func (s source) startOfEntry(collection *yaml.Node, index int) int {
	switch {
	case collection.Kind == yaml.MappingNode:
		return s.start(collection.Content[2*index])
	case isFlow(collection):
		return s.start(collection.Content[index])
	case index == 0:
		return s.contentStart(collection)
	default:
		return s.skipBlank(s.endOfEntry(collection, index-1))
	}
}

func (s source) endOfEntry(collection *yaml.Node, index int) int {
	if collection.Kind != yaml.MappingNode {
		return s.end(collection.Content[index])
	}
	key, value := collection.Content[2*index], collection.Content[2*index+1]
	if isEmpty(value) && value.Anchor == "" && value.Style == 0 {
		return s.afterColon(key)
	}
	return s.end(value)
}

// afterColon returns where the colon after a key ends. In braces, a key without a value may lack it.
func (s source) afterColon(key *yaml.Node) int {
	end := s.end(key)
	if colon := s.skipBlank(end); strings.HasPrefix(s.text[colon:], ":") {
		return colon + 1
	}
	return end
}

// commaAfter finds the comma that follows an entry in braces or brackets.
func (s source) commaAfter(endOfEntry int) (offset int, exists bool) {
	offset = s.skipBlank(endOfEntry)
	return offset, strings.HasPrefix(s.text[offset:], ",")
}

// skipBlank passes over spaces, line ends and comments.
func (s source) skipBlank(offset int) int {
	for offset < len(s.text) {
		switch s.text[offset] {
		case ' ', '\t', '\r', '\n':
			offset++
		case '#':
			offset = s.endOfLine(offset)
		default:
			return offset
		}
	}
	return offset
}

func (s source) skipSpaces(offset int) int {
	return len(s.text) - len(strings.TrimLeft(s.text[offset:], " \t"))
}

// skipSpacesBack returns where the spaces before an offset begin.
func (s source) skipSpacesBack(offset int) int {
	return len(strings.TrimRight(s.text[:offset], " \t"))
}

func (s source) startOfLine(offset int) int {
	return strings.LastIndexAny(s.text[:offset], "\r\n") + 1
}

// endOfLine returns the offset of the line end.
func (s source) endOfLine(offset int) int {
	return offset + max(strings.IndexAny(s.text[offset:], "\r\n"), 0)
}

// nextLine returns where the line after an offset begins.
func (s source) nextLine(offset int) int {
	end := s.endOfLine(offset)
	if strings.HasPrefix(s.text[end:], "\r\n") {
		return end + 2
	}
	return min(end+1, len(s.text))
}

func (s source) column(offset int) int {
	return utf8.RuneCountInString(s.text[s.startOfLine(offset):offset])
}

// beginsLine reports whether only spaces come before an offset on its line.
func (s source) beginsLine(offset int) bool {
	before := s.skipSpacesBack(offset)
	return before == 0 || strings.ContainsRune("\r\n", rune(s.text[before-1]))
}

// endsLine reports whether only spaces and a comment come after an offset on its line.
func (s source) endsLine(offset int) bool {
	return strings.ContainsRune("#\r\n", rune(s.text[s.skipSpaces(offset)]))
}

// commentAfter returns the comment, without its #, that ends the line of an offset.
func (s source) commentAfter(offset int) string {
	offset = s.skipSpaces(offset)
	if s.text[offset] != '#' {
		return ""
	}
	return s.text[offset+1 : s.endOfLine(offset)]
}

// joinLines returns the lines with the text's own line ends.
func (s source) joinLines(lines []string) string {
	return strings.Join(lines, s.lineEnd) + s.lineEnd
}
