package yamledit

import (
	"strings"

	"go.yaml.in/yaml/v3"
)

// This file turns the removals and the additions of entries into replacements. It takes all those of
// one map or list together, because in braces and brackets they decide together where the commas go.

// entryEdit removes a field or an item, or adds one.
type entryEdit struct {
	collection *yaml.Node
	// index is that of the entry to remove, or of the one to add after.
	index     int
	isRemoval bool
	// lines and flow are the new entry, for a collection without and with braces or brackets.
	lines []string
	flow  string
}

func (e *Editor) layOutEntries() []replacement {
	var replacements []replacement
	var flowCollections []*yaml.Node
	flowEdits := map[*yaml.Node][]entryEdit{}
	for _, edit := range e.entryEdits {
		if !isFlow(edit.collection) {
			replacements = append(replacements, e.layOutBlockEntry(edit))
			continue
		}
		if flowEdits[edit.collection] == nil {
			flowCollections = append(flowCollections, edit.collection)
		}
		flowEdits[edit.collection] = append(flowEdits[edit.collection], edit)
	}
	for _, collection := range flowCollections {
		replacements = append(replacements, e.layOutFlow(collection, flowEdits[collection])...)
	}
	return replacements
}

// layOutBlockEntry removes or inserts whole lines.
func (e *Editor) layOutBlockEntry(edit entryEdit) replacement {
	start := e.startOfEntry(edit.collection, edit.index)
	nextLine := e.nextLine(e.endOfEntry(edit.collection, edit.index))
	if edit.isRemoval {
		return replacement{start: e.startOfLine(start), end: nextLine}
	}

	column := e.column(start)
	lines := Indent(edit.lines, column)
	lines[0] = strings.TrimRight(lines[0], " ") // A blank line gets no indentation.

	// A list may have its dashes in the column of its own key, and still lies deeper than the keys of that map.
	depth := column
	if edit.collection.Kind == yaml.SequenceNode {
		depth++
	}
	return replacement{start: nextLine, end: nextLine, text: e.joinLines(lines), depth: depth}
}

func (e *Editor) layOutFlow(collection *yaml.Node, edits []entryEdit) []replacement {
	var replacements []replacement
	var added []string
	isRemoved := map[int]bool{}
	for _, edit := range edits {
		if edit.isRemoval {
			isRemoved[edit.index] = true
			replacements = append(replacements, e.removeFlowEntry(collection, edit.index)...)
		} else {
			added = append(added, edit.flow)
		}
	}

	last := entryCount(collection) - 1
	lastKept := last
	for isRemoved[lastKept] {
		lastKept--
	}
	if lastKept < 0 {
		afterBracket := e.contentStart(collection) + len("[")
		return append(replacements, replacement{start: afterBracket, end: afterBracket, text: strings.Join(added, ", ")})
	}
	_, hasTrailingComma := e.commaAfter(e.endOfEntry(collection, last))
	return append(replacements, e.finishFlow(collection, lastKept, added, hasTrailingComma)...)
}

// removeFlowEntry removes an entry and the comma after it. If they have their lines to themselves, it removes those.
func (e *Editor) removeFlowEntry(collection *yaml.Node, index int) []replacement {
	start, end := e.startOfEntry(collection, index), e.endOfEntry(collection, index)
	var replacements []replacement
	comma, hasComma := e.commaAfter(end)
	switch {
	case hasComma && comma == e.skipSpaces(end):
		end = comma + 1
	case hasComma:
		replacements = append(replacements, replacement{start: comma, end: comma + 1})
	}

	switch {
	case e.beginsLine(start) && e.endsLine(end):
		start, end = e.startOfLine(start), e.nextLine(end)
	case hasComma && !e.endsLine(end):
		end = e.skipSpaces(end)
	case !e.beginsLine(start):
		start = e.skipSpacesBack(start)
	}
	return append(replacements, replacement{start: start, end: end})
}

// finishFlow adds entries after the last one that stays. The collection then ends with a comma only if it did before.
func (e *Editor) finishFlow(collection *yaml.Node, lastKept int, added []string, hasTrailingComma bool) []replacement {
	start, end := e.startOfEntry(collection, lastKept), e.endOfEntry(collection, lastKept)
	comma, hasComma := e.commaAfter(end)
	afterComma := end
	if hasComma {
		afterComma = comma + 1
	}

	hasOwnLine := e.beginsLine(start) && e.endsLine(afterComma)
	if len(added) == 0 || !hasOwnLine {
		replacements := []replacement{{start: end, end: end, text: strings.Join(append([]string{""}, added...), ", ")}}
		if hasComma && !hasTrailingComma {
			replacements = append(replacements, replacement{start: comma, end: afterComma})
		}
		return replacements
	}

	lines := Indent(added, e.column(start))
	for i := range lines {
		if i < len(lines)-1 || hasTrailingComma {
			lines[i] += ","
		}
	}
	nextLine := e.nextLine(afterComma)
	replacements := []replacement{{start: nextLine, end: nextLine, text: e.joinLines(lines)}}
	if !hasComma {
		replacements = append(replacements, replacement{start: end, end: end, text: ","})
	}
	return replacements
}
