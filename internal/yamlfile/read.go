package yamlfile

import (
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"terraform-provider-unifiedassurance/internal/access"
)

// The methods in this file read a value of the expected shape. For any other shape they add a mistake
// and return an empty result, so that the caller can go on and find the file's other mistakes.

// Object is a map that may have only certain fields.
type Object struct {
	// Line is where the map begins.
	Line int

	file *File
	// noun names the map in messages, as in "This role".
	noun   string
	fields map[string]Entry
}

// Object reads a map, and adds a mistake for each field that is not among the given ones.
// It returns false if the value is not a map.
func (f *File) Object(item Item, noun string, fields ...string) (Object, bool) {
	object := Object{Line: item.Line, file: f, noun: noun, fields: map[string]Entry{}}
	if item.Value == nil || item.Value.kind != yaml.MappingNode {
		f.Addf(item.Line, "%s must be a map, with one \"name: value\" for each field. Its fields are %s.", noun, access.JoinWords(fields))
		f.explainNoBreakSpace(item.Line)
		return object, false
	}
	for _, entry := range item.Value.entries {
		object.fields[entry.Key] = entry
		if !slices.Contains(fields, entry.Key) {
			f.Addf(entry.Line, "%s has the unknown field %q.%s Its fields are %s.", noun, entry.Key, f.Suggest(entry.Key, fields), access.JoinWords(fields))
		}
	}
	return object, true
}

// Has reports whether the field has a value. An empty value, "" and null are all absent.
func (o Object) Has(field string) bool {
	value := o.fields[field].Value
	return value != nil && (value.kind != yaml.ScalarNode || value.Text != "")
}

// IsWritten reports whether the field is there at all, with or without a value.
func (o Object) IsWritten(field string) bool {
	_, isWritten := o.fields[field]
	return isWritten
}

// LineOf returns the line of a field, or of the whole map if the field is not written.
func (o Object) LineOf(field string) int {
	entry, isWritten := o.fields[field]
	if !isWritten {
		return o.Line
	}
	return entry.Line
}

// Require adds a mistake for each of the fields that is absent.
func (o Object) Require(fields ...string) {
	for _, field := range fields {
		if !o.Has(field) {
			o.file.Addf(o.LineOf(field), "%s needs a %s. Add \"%[2]s:\" with a value.", o.noun, field)
		}
	}
}

// Text returns a field exactly as it was written, or "" if it is absent.
func (o Object) Text(field string) string {
	return o.file.Text(o.fields[field].Value, "The "+field)
}

// Name is like Text, for a value that must match something else exactly.
func (o Object) Name(field string) string {
	o.file.refuseNoBreakSpace(o.fields[field].Value)
	return o.Text(field)
}

// Bool returns a field's value, or the default if it is absent.
func (o Object) Bool(field string, byDefault bool) bool {
	text := o.Text(field)
	switch strings.ToLower(text) {
	case "":
		return byDefault
	case "true", "yes", "on":
		return true
	case "false", "no", "off":
		return false
	}
	o.file.Addf(o.LineOf(field), "%s is %q. Write true or false.", field, text)
	return byDefault
}

// LastDay returns a date, or no end if the field is not written. An empty date is a mistake,
// because it would make something last for ever.
func (o Object) LastDay(field string) access.LastDay {
	if !o.IsWritten(field) {
		return access.LastDay{}
	}
	day, isDate := access.ParseLastDay(o.Text(field))
	if !isDate {
		o.file.Addf(o.LineOf(field), "%s is %q. Write the last day as year-month-day, such as 2027-01-31.", field, o.Text(field))
	}
	return day
}

// List returns the items of a field.
func (o Object) List(field string) []Item {
	if !o.Has(field) {
		return nil
	}
	items, isList := o.fields[field].Value.List()
	if !isList {
		o.file.Addf(o.LineOf(field), "%s must be a list. Put a dash before each entry, or write the entries in square brackets.", field)
		o.file.explainNoBreakSpace(o.fields[field].Value.Line)
	}
	return items
}

// Map returns the entries of a field that can have any keys.
func (o Object) Map(field string) []Entry {
	if !o.Has(field) {
		return nil
	}
	value := o.fields[field].Value
	if value.kind != yaml.MappingNode {
		o.file.Addf(o.LineOf(field), "%s must be a map, with one \"name: value\" on each line.", field)
		o.file.explainNoBreakSpace(value.Line)
	}
	return value.entries
}

// List returns the items of a list, and false for any other value.
func (v *Value) List() (items []Item, isList bool) {
	if v == nil || v.kind != yaml.SequenceNode {
		return nil, false
	}
	return v.items, true
}

// Text returns a scalar, or "" if it is absent. The subject begins the message about any other value.
func (f *File) Text(value *Value, subject string) string {
	if value == nil {
		return ""
	}
	if value.kind != yaml.ScalarNode {
		f.Addf(value.Line, "%s must be text, not a list or a map. Put text that has brackets or a colon in quotes.", subject)
	}
	return value.Text
}

// A no-break space looks like a space, and comes with text that was copied from a web page or a chat.
const (
	noBreakSpaces       = "\u00a0\u2007\u202f\ufeff"
	noBreakSpaceMistake = "This line has a no-break space, which only looks like a space. Type an ordinary space instead."
)

var noBreakSpaceInSyntax = regexp.MustCompile(`(^\s*|[:,-])[` + noBreakSpaces + `]`)

// refuseNoBreakSpace allows one that is written as an escape, because a name on the server may really have it.
func (f *File) refuseNoBreakSpace(value *Value) {
	if value != nil && strings.ContainsAny(value.Text, noBreakSpaces) && f.hasNoBreakSpace[value.Line] {
		f.Addf(value.Line, `%q has a no-break space, which only looks like a space. Type an ordinary space instead. `+
			`If the name really has one, write it in double quotes as it is shown here.`, value.Text)
	}
}

// explainNoBreakSpace adds the likely cause of a value that has the wrong shape.
func (f *File) explainNoBreakSpace(line int) {
	if f.hasNoBreakSpace[line] {
		f.Addf(line, noBreakSpaceMistake)
	}
}
