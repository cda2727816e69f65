package planfile

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// attributes is one side of a resource's change. A plan has the same shape three times over: with
// values, with true for what is unknown, and with true for what is sensitive.
type attributes struct {
	known, unknown object
	// sensitive is true as a whole if the entire resource is.
	sensitive any
}

func (a attributes) isUnknown(name string) bool {
	return a.unknown[name] == true
}

func (a attributes) isSensitive(name string) bool {
	return a.sensitive == true || asObject(a.sensitive)[name] == true
}

// isEntrySensitive reports whether any part of one entry of a map is sensitive.
func (a attributes) isEntrySensitive(name, key string) bool {
	return a.isSensitive(name) || hasMark(asObject(asObject(a.sensitive)[name])[key])
}

// accessAttributes are the attributes, apart from references, that decide what a resource grants.
var accessAttributes = []string{"name", "username", "permission", "permissions", "properties", "members", "create", "read", "update", "delete", "execute"}

func (a attributes) unknownNames() []string {
	return slices.DeleteFunc(slices.Clone(accessAttributes), func(name string) bool { return !hasMark(a.unknown[name]) })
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

func (a attributes) reference(stem referenceStem) simulate.Reference {
	reference := simulate.Reference{ID: a.known.id(stem.id()), Name: a.known.text(stem.name()), HasSensitiveName: a.isSensitive(stem.name())}
	switch {
	case reference.ID != 0 || reference.Name != "":
		// The reference is exact.
	case a.isUnknown(stem.name()):
		reference.UnknownAttribute = stem.name()
	case a.isUnknown(stem.id()):
		reference.UnknownAttribute = stem.id()
	}
	return reference
}

func (a attributes) record(nameAttribute string) simulate.Record {
	return simulate.Record{ID: a.known.id("id"), Name: a.known.text(nameAttribute), HasSensitiveName: a.isSensitive(nameAttribute)}
}

func (a attributes) role() simulate.Role {
	const name = "permissions"
	permissions := simulate.Permissions{Grants: access.Grants{}, UnknownFlags: access.Grants{}, HasUnknownKeys: a.isUnknown(name)}
	for key, flags := range asObject(a.known[name]) {
		permissions.Grants[access.Key(key)] = flagsOf(flags)
	}
	for key, marks := range asObject(a.unknown[name]) {
		if hasMark(marks) {
			permissions.UnknownFlags[access.Key(key)] = flagsOf(marks)
		}
	}
	for key := range permissions.Grants.Union(permissions.UnknownFlags) {
		if a.isEntrySensitive(name, string(key)) {
			permissions.SensitiveKeys = append(permissions.SensitiveKeys, key)
		}
	}
	return simulate.Role{Record: a.record("name"), Description: a.known.text("description"), Permissions: permissions}
}

// grant reads a single grant, which has its flags as attributes of its own.
func (a attributes) grant() simulate.Grant {
	grant := simulate.Grant{Role: a.reference(roleStem)}
	grant.HasUnknownKeys = a.isUnknown("permission")
	key := access.Key(a.known.text("permission"))
	if key == "" {
		return grant
	}
	grant.Grants = access.Grants{key: flagsOf(map[string]any(a.known))}
	grant.UnknownFlags = access.Grants{key: flagsOf(map[string]any(a.unknown))}.WithoutBlanks()
	if a.isSensitive("permission") || !flagsOf(a.sensitive).IsBlank() {
		grant.SensitiveKeys = []access.Key{key}
	}
	return grant
}

func (a attributes) group() simulate.Group {
	const name = "properties"
	group := simulate.Group{Record: a.record("name"), Role: a.reference(roleStem), HasUnknownProperties: a.isUnknown(name), HasSensitiveProperties: a.isSensitive(name)}
	values := asObject(a.known[name])
	if values == nil {
		return group
	}

	group.Properties = access.Properties{}
	for property := range asObject(a.unknown[name]) {
		group.Properties[property] = ""
	}
	for property := range values {
		group.Properties[property] = values.text(property)
	}
	group.SensitiveValues = slices.DeleteFunc(group.Properties.Names(), func(property string) bool { return !a.isEntrySensitive(name, property) })
	return group
}

func (a attributes) member() simulate.Member {
	return simulate.Member{
		User:          a.record("username"),
		Group:         a.reference(groupStem),
		Fallback:      a.reference(fallbackStem),
		AssignedGroup: a.known.id("assigned_user_group_id"),
	}
}

const (
	membersAttribute   = "members"
	exclusiveAttribute = "exclusive_user_group_names"
)

func (a attributes) memberships() simulate.Memberships {
	names := asObject(a.known[membersAttribute])
	memberships := simulate.Memberships{
		Members:               make(map[string]simulate.Reference, len(names)),
		HasUnknownMembers:     a.isUnknown(membersAttribute),
		HasSensitiveUsernames: a.isSensitive(membersAttribute),
		Unlisted:              map[string]bool{},
		Fallback:              a.reference(fallbackStem),
		MaySkipMissingUsers:   a.known["skip_missing_users"] == true || a.isUnknown("skip_missing_users"),
	}
	for username := range names {
		memberships.Members[username] = simulate.Reference{Name: names.text(username), HasSensitiveName: a.isEntrySensitive(membersAttribute, username)}
	}
	for username, mark := range asObject(a.unknown[membersAttribute]) {
		if mark == true {
			memberships.Members[username] = simulate.Reference{UnknownAttribute: membersAttribute}
		}
	}
	for _, username := range a.known.texts("unlisted_usernames") {
		memberships.Unlisted[username] = true
	}

	// A mark on one element of a set covers the whole set.
	isSensitive := a.isSensitive(exclusiveAttribute) || hasMark(asObject(a.sensitive)[exclusiveAttribute])
	for _, name := range a.known.texts(exclusiveAttribute) {
		memberships.Exclusive = append(memberships.Exclusive, simulate.Reference{Name: name, HasSensitiveName: isSensitive})
	}
	if hasMark(a.unknown[exclusiveAttribute]) {
		memberships.Exclusive = append(memberships.Exclusive, simulate.Reference{UnknownAttribute: exclusiveAttribute})
	}
	return memberships
}
