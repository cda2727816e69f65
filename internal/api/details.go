package api

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/transport"
)

// Oracle does not document the shape of a failure's errors array, so this file accepts any JSON.

const maxDetails = 8

// Field is a part of a record that the server can reject, or filter by.
type Field string

// The fields, as the server spells them.
const (
	FieldRoleName    Field = "RoleName"
	FieldDescription Field = "Description"
	FieldPermissions Field = "Permissions"
	FieldGroupName   Field = "UserGroupName"
	FieldRoleID      Field = "RoleID"
	FieldProperties  Field = GroupProperties
	FieldUsers       Field = "Users"
)

var fields = []Field{FieldRoleName, FieldDescription, FieldPermissions, FieldGroupName, FieldRoleID, FieldProperties, FieldUsers}

func decodeAny(raw json.RawMessage) any {
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	var value any
	if decoder.Decode(&value) != nil {
		return nil
	}
	return value
}

func detailsOf(errors any, clean func(string) string) []transport.Detail {
	entries, isList := errors.([]any)
	if !isList {
		entries = []any{errors}
	}
	var details []transport.Detail
	for _, entry := range entries {
		details = append(details, splitEntry(entry)...)
	}
	details = slices.DeleteFunc(details, func(d transport.Detail) bool { return d.Text == "" })
	extra := len(details) - maxDetails
	if extra > 0 {
		details = append(details[:maxDetails], transport.Detail{Text: fmt.Sprintf("and %d more", extra)})
	}
	for i := range details {
		details[i].Text = clean(details[i].Text)
	}
	return details
}

// splitEntry turns one entry of the errors array into details. It recognizes the field that an entry
// is about both as a key, as in {"RoleName": "..."}, and as a value, as in {"field": "RoleName", ...}.
func splitEntry(entry any) []transport.Detail {
	object, isObject := entry.(map[string]any)
	if !isObject {
		return []transport.Detail{{Text: flatten(entry)}}
	}
	var details []transport.Detail
	var named string
	for _, key := range slices.Sorted(maps.Keys(object)) {
		field := fieldNamed(key)
		value, _ := object[key].(string)
		if field != "" {
			details = append(details, transport.Detail{Field: string(field), Text: flatten(object[key])})
			delete(object, key)
		} else if slices.Contains(fields, Field(value)) && len(object) > 1 {
			named = value
			delete(object, key)
		}
	}
	return append(details, transport.Detail{Field: named, Text: flatten(object)})
}

// fieldNamed returns the field with that name, or "". It also accepts a path into a field, such as
// Permissions[0].ReadFlag.
func fieldNamed(name string) Field {
	end := strings.IndexAny(name, ".[")
	if end >= 0 {
		name = name[:end]
	}
	if slices.Contains(fields, Field(name)) {
		return Field(name)
	}
	return ""
}

// flatten turns any JSON value into one line of text, with its message first.
func flatten(value any) string {
	var parts []string
	switch value := value.(type) {
	case nil:
	case []any:
		for _, element := range value {
			parts = append(parts, flatten(element))
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			if key == "message" || key == "msg" {
				parts = slices.Insert(parts, 0, flatten(value[key]))
			} else {
				parts = append(parts, key+": "+flatten(value[key]))
			}
		}
	default:
		return fmt.Sprint(value)
	}
	return strings.Join(parts, "; ")
}
