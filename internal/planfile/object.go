package planfile

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// object is a JSON object of a plan: a resource's values, or the marks on them.
type object map[string]any

// asObject returns an empty object for any value that is not an object.
func asObject(value any) object {
	o, _ := value.(map[string]any)
	return o
}

func (o object) text(name string) string {
	text, _ := o[name].(string)
	return text
}

// texts returns the strings in a list or a set. An element that is unknown is null there, and is left out.
func (o object) texts(name string) []string {
	elements, _ := o[name].([]any)
	var texts []string
	for _, element := range elements {
		if text, isText := element.(string); isText {
			texts = append(texts, text)
		}
	}
	return texts
}

func (o object) id(name string) access.ID {
	return parseID(o.text(name))
}

// parseID returns zero for anything that is not an ID.
func parseID(text string) access.ID {
	if !access.IsID(text) {
		return 0
	}
	id, _ := access.RoleKind.ParseID(text)
	return id
}

// hasMark reports whether a tree of marks has any mark.
func hasMark(marks any) bool {
	switch marks := marks.(type) {
	case bool:
		return marks
	case []any:
		return slices.ContainsFunc(marks, hasMark)
	case map[string]any:
		for _, mark := range marks {
			if hasMark(mark) {
				return true
			}
		}
	}
	return false
}

// flagsOf reads five flags or their marks. A single true marks all five.
func flagsOf(value any) access.Grant {
	var grant access.Grant
	for _, op := range access.Operations {
		grant[op] = value == true || asObject(value)[op.String()] == true
	}
	return grant
}
