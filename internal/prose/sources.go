package prose

import (
	"cmp"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Hidden stands in for a value that a plan marks as sensitive.
const Hidden = "(sensitive)"

// Source identifies a value that a plan can mark as sensitive. It names the record, not the text.
// The same text from another record is therefore shown, so that a mark cannot hide a gain elsewhere.
type Source struct {
	field string
	id    access.ID
	key   string
}

// Sources is a set of sources.
type Sources map[Source]bool

// NameOf is the name of a role, a user group or a user.
func NameOf(kind access.Kind, id access.ID) Source {
	return Source{field: kind.Noun, id: id}
}

// NameWithoutRecord is a name that no record has, such as the username of someone who has no account yet.
func NameWithoutRecord(kind access.Kind, name string) Source {
	return Source{field: kind.Noun, key: name}
}

// PermissionOf is one permission of a role, with its operations.
func PermissionOf(role access.ID, key access.Key) Source {
	return Source{field: "permission", id: role, key: string(key)}
}

// PropertiesOf is all of a group's properties, with their names.
func PropertiesOf(group access.ID) Source {
	return Source{field: "properties", id: group}
}

// PropertyValueOf is the value of one property of a group.
func PropertyValueOf(group access.ID, property string) Source {
	return Source{field: "property", id: group, key: property}
}

// From returns a text that is hidden as a whole if the source is sensitive.
func (t Text) From(source Source) Text {
	if t.source != (Source{}) {
		t = Sentence("%s", t)
	}
	t.source = source
	return t
}

// Source returns the value that the text shows.
func (t Text) Source() Source {
	return t.source
}

// Hide returns a copy in which everything from one of the sources is replaced.
func (t Text) Hide(sensitive Sources) Text {
	if t.source != (Source{}) && sensitive[t.source] {
		return Text{form: name, text: Hidden, isHidden: true}
	}
	if len(t.parts) > 0 {
		parts := make([]Text, len(t.parts))
		for i, part := range t.parts {
			parts[i] = part.Hide(sensitive)
		}
		t.parts = parts
		// From wraps a text that has a source already. The wrapper is hidden if its content is.
		t.isHidden = t.text == "%s" && parts[0].isHidden
	}
	return t
}

// IsHidden reports whether Hide has replaced the whole text.
func (t Text) IsHidden() bool {
	return t.isHidden
}

// Record is the name of a role, a user group or a user. A record without an ID goes by its name.
func Record(kind access.Kind, record access.Ref) Text {
	if record.ID == 0 {
		return Name(record.Name).From(NameWithoutRecord(kind, record.Name))
	}
	return Name(cmp.Or(record.Name, "(known after apply)")).From(NameOf(kind, record.ID))
}

// Role is the name of a role. It is empty for the zero role.
func Role(role access.Role) Text {
	return Record(access.RoleKind, role.Ref())
}

// Group is the name of a user group. It is empty for the zero group.
func Group(group access.Group) Text {
	return Record(access.GroupKind, group.Ref())
}

// User is a username. It is empty for the zero user.
func User(user access.User) Text {
	return Record(access.UserKind, access.Ref{ID: user.ID, Name: user.Username})
}

// Permission is the key of a permission.
func Permission(key access.Key) Text {
	return Name(string(key))
}

// Grants lists some permissions of a role, each with its operations in brackets.
func Grants(role access.ID, grants access.Grants) Text {
	return ListOf(grants.Keys(), func(key access.Key) Text {
		text := Permission(key)
		if !grants[key].IsBlank() {
			text = Sentence("%s (%s)", text, Words(strings.Join(grants[key].Names(), ", ")))
		}
		return text.From(PermissionOf(role, key))
	})
}

// PropertyValue is the value of one property of a group. It is empty if the property is not set.
func PropertyValue(group access.ID, property, value string) Text {
	if value == "" {
		return Text{}
	}
	return Name(value).From(PropertyValueOf(group, property)).From(PropertiesOf(group))
}
