package planfile

import (
	"cmp"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/review"
)

// object is a JSON object of a plan: a resource's values, or the marks on them. A plan has the same
// shape three times over, with values, with true for what is unknown, and with true for what is sensitive.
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

// referenceStem is what the names of a reference's two attributes begin with, such as "role" for
// role_id and role_name.
type referenceStem string

const (
	roleStem     referenceStem = "role"
	groupStem    referenceStem = "user_group"
	fallbackStem referenceStem = "fallback_user_group"
)

func (s referenceStem) id() string   { return string(s) + "_id" }
func (s referenceStem) name() string { return string(s) + "_name" }

// targetStem returns the main reference of a resource type. A role has none.
func targetStem(resourceType string) referenceStem {
	if resourceType == access.MemberResource {
		return groupStem
	}
	return roleStem
}

func convertReference(stem referenceStem, known, unknown object) review.Reference {
	reference := review.Reference{ID: known.id(stem.id()), Name: known.text(stem.name())}
	switch {
	case reference.ID != 0 || reference.Name != "":
		// The reference is exact.
	case unknown[stem.name()] == true:
		reference.UnknownAttribute = stem.name()
	case unknown[stem.id()] == true:
		reference.UnknownAttribute = stem.id()
	}
	return reference
}

// accessAttributes are the attributes, apart from references, that decide what a resource grants.
var accessAttributes = []string{"name", "username", "permission", "permissions", "properties", "members", "create", "read", "update", "delete", "execute"}

func convertValues(resourceType string, knownValues, unknownMarks, sensitiveMarks any) review.Values {
	if knownValues == nil {
		return review.Values{}
	}
	known := asObject(knownValues)
	unknown := asObject(unknownMarks)

	values := review.Values{
		ID:                   known.id("id"),
		Name:                 cmp.Or(known.text("name"), known.text("username")),
		Target:               convertReference(targetStem(resourceType), known, unknown),
		Fallback:             convertReference(fallbackStem, known, unknown),
		AssignedGroup:        known.id("assigned_user_group_id"),
		HasUnknownKeys:       unknown["permissions"] == true || unknown["permission"] == true,
		Properties:           convertProperties(known, unknown),
		HasUnknownProperties: unknown["properties"] == true,
		Members:              convertMembers(known, unknown),
		HasUnknownMembers:    unknown["members"] == true,
		MaySkipMissingUsers:  known["skip_missing_users"] == true || unknown["skip_missing_users"] == true,
	}
	values.Grants, values.UnknownFlags = convertGrants(known, unknown)
	for _, name := range accessAttributes {
		if hasMark(unknown[name]) {
			values.UnknownAttributes = append(values.UnknownAttributes, name)
		}
	}
	if hasMark(sensitiveMarks) {
		values.Sensitive = convertSensitivity(resourceType, values, sensitiveMarks)
	}
	return values
}

func convertGrants(known, unknown object) (grants, unknownFlags access.Grants) {
	permissions := asObject(known["permissions"])
	grants = make(access.Grants, len(permissions))
	unknownFlags = access.Grants{}
	for key, flags := range permissions {
		grants[access.Key(key)] = flagsOf(flags)
	}
	for key, marks := range asObject(unknown["permissions"]) {
		unknownFlags[access.Key(key)] = flagsOf(marks)
	}

	// A single grant has its flags as attributes of its own.
	key := access.Key(known.text("permission"))
	if key != "" {
		grants[key] = flagsOf(map[string]any(known))
		unknownFlags[key] = flagsOf(map[string]any(unknown))
	}
	return grants, unknownFlags.WithoutBlanks()
}

func convertProperties(known, unknown object) access.Properties {
	values := asObject(known["properties"])
	if values == nil {
		return nil
	}
	properties := access.Properties{}
	for name := range asObject(unknown["properties"]) {
		properties[name] = ""
	}
	for name := range values {
		properties[name] = values.text(name)
	}
	return properties
}

func convertMembers(known, unknown object) map[string]review.Reference {
	names := asObject(known["members"])
	members := make(map[string]review.Reference, len(names))
	for username := range names {
		members[username] = review.Reference{Name: names.text(username)}
	}
	for username, mark := range asObject(unknown["members"]) {
		if mark == true {
			members[username] = review.Reference{UnknownAttribute: "members"}
		}
	}
	return members
}

func convertSensitivity(resourceType string, values review.Values, marks any) review.Sensitivity {
	isWhollyMarked := func(attribute string) bool { return marks == true || asObject(marks)[attribute] == true }
	isEntryMarked := func(attribute, key string) bool {
		return isWhollyMarked(attribute) || hasMark(asObject(asObject(marks)[attribute])[key])
	}

	sensitivity := review.Sensitivity{
		Name:          isWhollyMarked("name") || isWhollyMarked("username"),
		TargetName:    isWhollyMarked(targetStem(resourceType).name()),
		FallbackName:  isWhollyMarked(fallbackStem.name()),
		PropertyNames: isWhollyMarked("properties"),
		MemberNames:   isWhollyMarked("members"),
	}
	isSingleGrantMarked := isWhollyMarked("permission") || !flagsOf(marks).IsBlank()
	for key := range values.Grants.Union(values.UnknownFlags) {
		if isSingleGrantMarked || isEntryMarked("permissions", string(key)) {
			sensitivity.Keys = append(sensitivity.Keys, key)
		}
	}
	for name := range values.Properties {
		if isEntryMarked("properties", name) {
			sensitivity.PropertyValues = append(sensitivity.PropertyValues, name)
		}
	}
	for username := range values.Members {
		if isEntryMarked("members", username) {
			sensitivity.MemberGroups = append(sensitivity.MemberGroups, username)
		}
	}
	return sensitivity
}
