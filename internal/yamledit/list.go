package yamledit

import (
	"regexp"

	"go.yaml.in/yaml/v3"
)

// List is a list in a file that is being edited. Its methods return ErrShared instead of changing another entry too.
type List struct {
	editor *Editor
	node   *yaml.Node
}

// Len returns the number of items that the list had when it was read.
func (l List) Len() int {
	return len(l.node.Content)
}

// Text returns an item that is a scalar.
func (l List) Text(index int) string {
	return resolved(l.node.Content[index]).Value
}

// Map returns an item that is a map.
func (l List) Map(index int) (Map, error) {
	item := l.node.Content[index]
	if item.Kind == yaml.AliasNode {
		return Map{}, ErrShared
	}
	return Map{editor: l.editor, node: item}, nil
}

// IsInline reports whether an item is written in braces or brackets.
func (l List) IsInline(index int) bool {
	return isFlow(resolved(l.node.Content[index]))
}

// Comment returns the comment, without its #, that follows an item on its last line.
func (l List) Comment(index int) string {
	end := l.editor.endOfEntry(l.node, index)
	if comma, exists := l.editor.commaAfter(end); exists && isFlow(l.node) {
		end = comma + 1
	}
	return l.editor.commentAfter(end)
}

// Remove removes an item, with the comments on its lines.
func (l List) Remove(index int) error {
	if l.editor.hasUsedAnchor(l.node.Content[index]) {
		return ErrShared
	}
	l.editor.entryEdits = append(l.editor.entryEdits, entryEdit{collection: l.node, index: index, isRemoval: true})
	return nil
}

// InsertAfter adds an item after the one at an index. In brackets, it goes to the end.
func (l List) InsertAfter(index int, item Content) {
	lines := item.ItemLines()
	if !item.IsOneLine() && l.hasBlankLinesBetweenItems() {
		lines = append([]string{""}, lines...)
	}
	l.editor.entryEdits = append(l.editor.entryEdits, entryEdit{collection: l.node, index: index, lines: lines, flow: item.flow()})
}

var blankLine = regexp.MustCompile(`(?m)^[ \t]*[\r\n]`)

func (l List) hasBlankLinesBetweenItems() bool {
	if l.Len() < 2 || isFlow(l.node) {
		return false
	}
	e, last := l.editor, l.Len()-1
	return blankLine.MatchString(e.text[e.nextLine(e.endOfEntry(l.node, last-1)):e.startOfEntry(l.node, last)])
}
