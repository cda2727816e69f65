package planfile

import (
	"cmp"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-unifiedassurance/internal/review"
)

// object is a JSON object of a plan. Anything else reads as an empty one.
type object map[string]any

func objectOf(value any) object {
	o, _ := value.(map[string]any)
	return o
}

func (o object) text(name string) string {
	text, _ := o[name].(string)
	return text
}

func (o object) id(name string) access.ID {
	id, _ := access.RoleKind.ParseID(o.text(name)) // zero is unknown
	return id
}

// isMarked reports whether a tree of unknown or sensitive marks has one.
func isMarked(marks any) bool {
	switch marks := marks.(type) {
	case bool:
		return marks
	case []any:
		return slices.ContainsFunc(marks, isMarked)
	case map[string]any:
		for _, mark := range marks {
			if isMarked(mark) {
				return true
			}
		}
	}
	return false
}

// refAttributes has the attribute by which each type names a role or a group.
var refAttributes = map[string]string{
	access.GrantResource: "role_id", access.GroupKind.Resource: "role_id", access.MemberResource: "user_group_id",
}

// flagsOf reads five booleans, or a mark that stands for them all.
func flagsOf(value any) (grant access.Grant) {
	for _, op := range access.Operations {
		grant[op] = value == true || objectOf(value)[op.String()] == true
	}
	return grant
}

func valuesOf(resourceType string, known, unknown object) *review.Values {
	v := &review.Values{
		ID: known.id("id"), Name: cmp.Or(known.text("name"), known.text("username")), Fallback: known.id("fallback_user_group_id"),
		Grants: access.Grants{}, Pending: access.Grants{}, HasOpenKeys: unknown["permissions"] == true || unknown["permission"] == true,
	}
	if id := known.id(refAttributes[resourceType]); id != 0 {
		v.Ref.IDs = []access.ID{id}
	}
	for key, flags := range objectOf(known["permissions"]) {
		v.Grants[access.Key(key)] = flagsOf(flags)
	}
	for key, marks := range objectOf(unknown["permissions"]) {
		if isMarked(marks) {
			v.Pending[access.Key(key)] = flagsOf(marks)
		}
	}
	if key := access.Key(known.text("permission")); key != "" {
		v.Grants[key], v.Pending[key] = flagsOf(map[string]any(known)), flagsOf(map[string]any(unknown))
	}
	if properties := objectOf(known["properties"]); properties != nil {
		v.Properties = access.Properties{}
		for name := range objectOf(unknown["properties"]) {
			v.Properties[name] = ""
		}
		for name := range properties {
			v.Properties[name] = properties.text(name)
		}
	}
	for _, name := range []string{"name", "username", "permission", "permissions", "properties", "create", "read", "update", "delete", "execute"} {
		if isMarked(unknown[name]) {
			v.Unknown = append(v.Unknown, name)
		}
	}
	return v
}

// noteSensitive collects the names, keys and values that a change marks. What is marked on one side is hidden on both.
func noteSensitive(into map[string]bool, change *tfjson.Change) {
	for _, marks := range []any{change.BeforeSensitive, change.AfterSensitive} {
		isHidden := func(name, key string) bool {
			return marks == true || objectOf(marks)[name] == true || isMarked(objectOf(objectOf(marks)[name])[key])
		}
		if !isMarked(marks) {
			continue
		}
		for _, values := range []object{objectOf(change.Before), objectOf(change.After)} {
			for _, name := range []string{"name", "username", "permission"} {
				if isHidden(name, "") || name == "permission" && !flagsOf(marks).IsBlank() {
					into[access.FoldName(values.text(name))] = true
				}
			}
			for key := range objectOf(values["permissions"]) {
				if isHidden("permissions", key) {
					into[access.FoldName(key)] = true
				}
			}
			properties := objectOf(values["properties"])
			for name := range properties {
				if isHidden("properties", name) {
					into[access.FoldName(properties.text(name))] = true
				}
			}
		}
	}
	delete(into, "")
}
