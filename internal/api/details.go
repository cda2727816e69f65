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

// The shape of a failure's errors is not documented, so this file reads any JSON.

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

func decodeLoosely(raw json.RawMessage) any {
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
	if extra := len(details) - maxDetails; extra > 0 {
		details = append(details[:maxDetails], transport.Detail{Text: fmt.Sprintf("and %d more", extra)})
	}
	for i := range details {
		details[i].Text = clean(details[i].Text)
	}
	return details
}

// splitEntry finds the field in {"RoleName": "..."} and in {"field": "RoleName", ...}.
func splitEntry(entry any) []transport.Detail {
	object, isObject := entry.(map[string]any)
	if !isObject {
		return []transport.Detail{{Text: flatten(entry)}}
	}
	var details []transport.Detail
	var named string
	for _, key := range slices.Sorted(maps.Keys(object)) {
		if field := fieldNamed(key); field != "" {
			details = append(details, transport.Detail{Field: string(field), Text: flatten(object[key])})
			delete(object, key)
		} else if name, isText := object[key].(string); isText && fieldNamed(name) == Field(name) && name != "" && len(object) > 1 {
			named = name
			delete(object, key)
		}
	}
	return append(details, transport.Detail{Field: named, Text: flatten(object)})
}

// fieldNamed also takes a path into a field, such as Permissions[0].ReadFlag.
func fieldNamed(name string) Field {
	if end := strings.IndexAny(name, ".["); end >= 0 {
		name = name[:end]
	}
	if field := Field(name); slices.Contains(fields, field) {
		return field
	}
	return ""
}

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
