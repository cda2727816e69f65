package check

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

const (
	maxShapeDepth = 6
	maxShapeKeys  = 20
)

var identifier = regexp.MustCompile(`^[A-Za-z_][A-Za-z_]{0,39}$`)

// object is a JSON object whose values are not decoded.
type object = map[string]json.RawMessage

// shapeOf describes a reply by its status, keys and types. It shows none of the values.
func (s *site) shapeOf(reply api.Reply) string {
	body := bytes.TrimSpace(reply.Body)
	switch {
	case len(body) == 0:
		return fmt.Sprintf("HTTP %d, no body", reply.Status)
	case !json.Valid(body):
		return fmt.Sprintf("HTTP %d, not JSON", reply.Status)
	}
	return fmt.Sprintf("HTTP %d, %s", reply.Status, s.shape(body, "", maxShapeDepth))
}

// shape describes a JSON value that is stored under the given key. For an array, it describes the first element.
func (s *site) shape(value json.RawMessage, under string, depth int) string {
	kind := typeOf(value)
	switch {
	case depth > 0 && kind == "array":
		elements := elementsOf(value)
		if len(elements) == 0 {
			return "[]"
		}
		return "[" + s.shape(elements[0], "", depth-1) + "]"
	case depth > 0 && kind == "object":
		var parts []string
		fields := fieldsOf(value)
		for _, key := range slices.Sorted(maps.Keys(fields)) {
			shown := key
			// An object may be keyed by names. Usernames cannot be recognized if the account may not list users.
			if !identifier.MatchString(key) || s.hidden[access.FoldName(key)] || under == "Users" {
				shown = "(name)"
			}
			parts = append(parts, shown+": "+s.shape(fields[key], key, depth-1))
		}
		parts = slices.Compact(parts)
		if len(parts) > maxShapeKeys {
			parts = append(parts[:maxShapeKeys], "...")
		}
		return "{" + strings.Join(parts, ", ") + "}"
	default:
		return kind
	}
}

// typeOf looks only at the first byte, so that a password is never decoded.
func typeOf(value json.RawMessage) string {
	if len(value) == 0 {
		return "absent"
	}
	names := map[byte]string{'{': "object", '[': "array", '"': "string", 't': "boolean", 'f': "boolean", 'n': "null"}
	return cmp.Or(names[value[0]], "number")
}

// fieldsOf returns nil for anything but an object.
func fieldsOf(value json.RawMessage) (fields object) {
	_ = json.Unmarshal(value, &fields)
	return fields
}

// elementsOf returns nil for anything but an array.
func elementsOf(value json.RawMessage) (elements []json.RawMessage) {
	_ = json.Unmarshal(value, &elements)
	return elements
}

func recordsOf(reply api.Reply) []json.RawMessage { return elementsOf(fieldsOf(reply.Body)["data"]) }

// firstRecord returns nil if the reply has no record.
func firstRecord(reply api.Reply) object {
	records := recordsOf(reply)
	if len(records) > 0 {
		return fieldsOf(records[0])
	}
	return nil
}

// numberOf accepts 7 and "7", and returns zero for anything else.
func numberOf(value json.RawMessage) int {
	number, _ := strconv.Atoi(strings.Trim(string(value), `"`))
	return number
}
