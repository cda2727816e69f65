// Package yamledit writes YAML, and changes a person's YAML file without touching the rest of it.
//
// The YAML library's encoder drops blank lines and restyles text. This package uses the library only to
// parse, and then replaces bytes by their position. The caller should parse the result again to check it.
//
// The package does no I/O, and imports only yamlfile.
package yamledit

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// ErrShared means that a value also belongs to another entry, through an anchor.
var ErrShared = errors.New("the value is shared with another entry through an anchor")

// Editor collects the changes to one file. All of them refer to the file as it was read.
type Editor struct {
	source
	original string
	encoding encoding.Encoding
	// hasFinalLineEnd is false if the source has added one.
	hasFinalLineEnd bool
	root            *yaml.Node
	// aliasesOf has, for each node that an alias stands for, the maps that merge it. A nil entry is any other use.
	aliasesOf map[*yaml.Node][]*yaml.Node

	replacements []replacement
	entryEdits   []entryEdit
}

// replacement replaces the bytes from start up to end.
type replacement struct {
	start, end int
	text       string
	// depth is the indentation of the lines that it inserts. Deeper ones go first, since they continue the entry above.
	depth int
}

// NewEditor takes a file that yamlfile.Parse accepts, and whose top level is a map.
func NewEditor(original string) (*Editor, error) {
	e := &Editor{original: original, encoding: encodingOf(original), aliasesOf: map[*yaml.Node][]*yaml.Node{}}
	text, err := e.encoding.NewDecoder().String(original)
	if err != nil {
		return nil, err
	}
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		return nil, err
	}
	if len(document.Content) == 0 || document.Content[0].Kind != yaml.MappingNode {
		return nil, errors.New("the top level of the file is not a map")
	}

	e.source = newSource(text)
	e.hasFinalLineEnd = e.text == text
	e.root = document.Content[0]
	e.findAliases(e.root, nil)
	return e, nil
}

// encodingOf goes by the byte order mark, which the encoding removes and adds again.
func encodingOf(text string) encoding.Encoding {
	switch {
	case strings.HasPrefix(text, "\ufeff"):
		return unicode.UTF8BOM
	case strings.HasPrefix(text, "\xff\xfe"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(text, "\xfe\xff"):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return encoding.Nop
	}
}

// findAliases fills in aliasesOf. merger is the map whose << has the node as its value, or in its list.
func (e *Editor) findAliases(node, merger *yaml.Node) {
	if node.Kind == yaml.AliasNode {
		e.aliasesOf[node.Alias] = append(e.aliasesOf[node.Alias], merger)
	}
	for i, child := range node.Content {
		switch {
		case node.Kind == yaml.SequenceNode:
			e.findAliases(child, merger)
		case i%2 == 1 && isMergeKey(node.Content[i-1]):
			e.findAliases(child, node)
		default:
			e.findAliases(child, nil)
		}
	}
}

func isMergeKey(key *yaml.Node) bool {
	return key.ShortTag() == "!!merge"
}

// hasUsedAnchor reports whether an alias stands for the node, or for anything in it.
func (e *Editor) hasUsedAnchor(node *yaml.Node) bool {
	return len(e.aliasesOf[node]) > 0 || slices.ContainsFunc(node.Content, e.hasUsedAnchor)
}

// Root returns the top level of the file.
func (e *Editor) Root() Map {
	return Map{editor: e, node: e.root}
}

// Try keeps the changes that a function makes only if it succeeds.
func (e *Editor) Try(change func() error) error {
	replacements, entryEdits := len(e.replacements), len(e.entryEdits)
	err := change()
	if err != nil {
		e.replacements, e.entryEdits = e.replacements[:replacements], e.entryEdits[:entryEdits]
	}
	return err
}

// Text returns the file with all the changes made, in its own encoding.
func (e *Editor) Text() (string, error) {
	replacements := slices.Concat(e.replacements, e.layOutEntries())
	if len(replacements) == 0 {
		return e.original, nil
	}
	slices.SortStableFunc(replacements, func(a, b replacement) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end), cmp.Compare(b.depth, a.depth))
	})

	var text strings.Builder
	copied := 0
	for _, r := range replacements {
		// Two removals may both take the spaces between them.
		text.WriteString(e.text[copied:max(copied, r.start)])
		text.WriteString(r.text)
		copied = max(copied, r.end)
	}
	text.WriteString(e.text[copied:])

	result := text.String()
	lastLineIsRemoved := slices.ContainsFunc(replacements, func(r replacement) bool { return r.end == len(e.text) && r.start < r.end })
	if !e.hasFinalLineEnd && !lastLineIsRemoved {
		result = strings.TrimSuffix(result, e.lineEnd)
	}
	return e.encoding.NewEncoder().String(result)
}

func (e *Editor) replace(start, end int, text string) {
	e.replacements = append(e.replacements, replacement{start: start, end: end, text: text})
}
