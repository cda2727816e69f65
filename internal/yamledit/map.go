package yamledit

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"

	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// Map is a map in a file that is being edited. Its methods return ErrShared instead of changing another entry too.
type Map struct {
	editor *Editor
	node   *yaml.Node
}

// indexOf returns the index of a field that a map has by itself, or -1.
func indexOf(node *yaml.Node, key string) int {
	for i := range entryCount(node) {
		if norm.NFC.String(resolved(node.Content[2*i]).Value) == key {
			return i
		}
	}
	return -1
}

func resolved(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// inherits reports whether a map's << brings in a field, whether or not the map overrides it.
func inherits(node *yaml.Node, key string) bool {
	merge := indexOf(node, "<<")
	if merge < 0 {
		return false
	}
	sources := []*yaml.Node{resolved(node.Content[2*merge+1])}
	if sources[0].Kind == yaml.SequenceNode {
		sources = sources[0].Content
	}
	return slices.ContainsFunc(sources, func(source *yaml.Node) bool {
		return indexOf(resolved(source), key) >= 0 || inherits(resolved(source), key)
	})
}

// value returns the value of a field that only this map has. It is nil if the field is not written.
func (m Map) value(key string) (*yaml.Node, error) {
	passesItOn := slices.ContainsFunc(m.editor.aliasesOf[m.node], func(merger *yaml.Node) bool { return merger == nil || indexOf(merger, key) < 0 })
	index := indexOf(m.node, key)
	switch {
	case passesItOn || index < 0 && inherits(m.node, key):
		return nil, ErrShared
	case index < 0:
		return nil, nil
	case m.node.Content[2*index+1].Kind == yaml.AliasNode:
		return nil, ErrShared
	default:
		return m.node.Content[2*index+1], nil
	}
}

// isWorthKeeping reports whether a value is a collection to add to, rather than an empty one to replace.
// An empty one that spans lines may have comments in it.
func (m Map) isWorthKeeping(value *yaml.Node, kind yaml.Kind) bool {
	if value == nil || value.Kind != kind {
		return false
	}
	return len(value.Content) > 0 || strings.ContainsAny(m.editor.text[m.editor.start(value):m.editor.end(value)], "\r\n")
}

// Map returns a field that is a map. It returns false if the field is absent or empty. Use Set for such a field.
func (m Map) Map(key string) (Map, bool, error) {
	value, err := m.value(key)
	return Map{editor: m.editor, node: value}, m.isWorthKeeping(value, yaml.MappingNode), err
}

// List is like Map, for a field that is a list.
func (m Map) List(key string) (List, bool, error) {
	value, err := m.value(key)
	if len(m.editor.aliasesOf[value]) > 0 {
		err = ErrShared
	}
	return List{editor: m.editor, node: value}, m.isWorthKeeping(value, yaml.SequenceNode), err
}

// Has reports whether the map itself has a field, with or without a value.
func (m Map) Has(key string) bool {
	return indexOf(m.node, key) >= 0
}

// Set replaces the value of a field, or adds the field at the end.
func (m Map) Set(key string, content Content) error {
	e := m.editor
	value, err := m.value(key)
	switch {
	case err != nil:
		return err
	case value == nil:
		field := Field{Key: key, Value: content}
		e.entryEdits = append(e.entryEdits, entryEdit{collection: m.node, index: entryCount(m.node) - 1, lines: field.Lines(), flow: field.flow()})
		return nil
	case e.hasUsedAnchor(value):
		return ErrShared
	}

	index := indexOf(m.node, key)
	keyNode := m.node.Content[2*index]
	colon, end := e.afterColon(keyNode), e.endOfEntry(m.node, index)
	switch {
	case !content.IsOneLine() && !isFlow(m.node):
		e.replace(colon, end, "")
		depth := e.column(e.start(keyNode)) + indentation
		at := e.nextLine(end)
		e.replacements = append(e.replacements, replacement{start: at, end: at, text: e.joinLines(Indent(content.lines(), depth)), depth: depth})
	case isBlockScalar(value):
		// The line with the | or > may end with a comment.
		start := e.contentStart(value)
		afterIndicators := start + strings.IndexAny(e.text[start:], " \t\r\n")
		e.replace(start, end, content.flow()+e.text[afterIndicators:e.endOfLine(start)])
	case value.Kind == yaml.ScalarNode && !isEmpty(value):
		e.replace(e.contentStart(value), end, content.flow())
	default:
		e.replace(e.end(keyNode), end, ": "+content.flow())
	}
	return nil
}

// Rename gives a field that the map has another key, and a new value.
func (m Map) Rename(key, newKey string, content Content) error {
	_, err := m.value(newKey)
	switch {
	case err != nil || inherits(m.node, key):
		return ErrShared
	case m.Has(newKey):
		// The other key is written already, without a value.
		if err := m.Remove(key); err != nil {
			return err
		}
		return m.Set(newKey, content)
	}
	if err := m.Set(key, content); err != nil {
		return err
	}
	keyNode := m.node.Content[2*indexOf(m.node, key)]
	if m.editor.hasUsedAnchor(keyNode) {
		return ErrShared
	}
	m.editor.replace(m.editor.start(keyNode), m.editor.end(keyNode), yamlfile.Scalar(newKey))
	return nil
}

// Remove removes a field. The first field of an item shares its line with the dash, so it only loses its value.
func (m Map) Remove(key string) error {
	e := m.editor
	value, err := m.value(key)
	if err != nil || value == nil {
		return err
	}
	index := indexOf(m.node, key)
	switch {
	case inherits(m.node, key) || e.hasUsedAnchor(value) || e.hasUsedAnchor(m.node.Content[2*index]):
		return ErrShared
	case !isFlow(m.node) && !e.beginsLine(e.startOfEntry(m.node, index)):
		return m.Set(key, Text(""))
	}
	e.entryEdits = append(e.entryEdits, entryEdit{collection: m.node, index: index, isRemoval: true})
	return nil
}
