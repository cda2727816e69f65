package team

import (
	"fmt"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// decoder builds a team, and adds each mistake to the file that it is reading.
type decoder struct {
	*yamlfile.File
	team        Files
	allowsUntil bool
	// roleKeys and groupKeys are for suggestions. They are set once their section is read.
	roleKeys, groupKeys []string
	firstUses           map[uniqueValue]firstUse
}

func newDecoder(allowsUntil bool) *decoder {
	return &decoder{allowsUntil: allowsUntil, firstUses: map[uniqueValue]firstUse{}, team: Files{
		Team:           Team{Roles: map[string]Role{}, Groups: map[string]Group{}, People: map[string]string{}, TemporaryPeople: map[string]TemporaryLine{}},
		RoleEntries:    map[string]Place{},
		GroupEntries:   map[string]Place{},
		PersonLines:    map[string]Place{},
		TemporaryLines: map[string]Place{},
	}}
}

func (d *decoder) decodeRole(item yamlfile.Item, place Place) {
	entry, isMap := d.Object(item, "This role", "key", "name", "description", "permissions")
	if !isMap {
		return
	}
	entry.Require("key", "name")
	role := Role{Name: d.recordName(entry, access.RoleKind), Description: entry.Text("description"), Permissions: access.Grants{}}
	for _, permission := range entry.Map("permissions") {
		role.Permissions[access.Key(permission.Key)] = d.decodeGrant(permission)
	}
	key := d.unique(entry, "key", "role key")
	d.team.Roles[key] = role
	d.team.RoleEntries[key] = place
}

func (d *decoder) decodeGrant(permission yamlfile.Entry) access.Grant {
	key := access.Key(permission.Key)
	if err := key.Validate(); err != nil {
		d.Addf(permission.Line, "%s", err)
	}
	items, isList := permission.Value.List()
	if !isList {
		d.Addf(permission.Line, "%s needs a list of operations, such as [read, update], or [] if it has none.", key)
	}

	var grant access.Grant
	for _, item := range items {
		op, err := access.ParseOperation(key, d.Text(item.Value, "An operation"))
		if err != nil {
			d.Addf(item.Line, "%s", err)
			continue
		}
		grant[op] = true
	}
	return grant
}

// recordName returns the name of a role or a group that the file manages.
func (d *decoder) recordName(entry yamlfile.Object, kind access.Kind) string {
	name := d.unique(entry, "name", kind.Noun+" name")
	if err := kind.ValidateName(name); name != "" && err != nil {
		d.Addf(entry.LineOf("name"), "%s", err)
	}
	return name
}

// uniqueValue is a value that may be in the files only once.
type uniqueValue struct {
	what, text string
}

// newUniqueValue ignores letter case.
func newUniqueValue(what, text string) uniqueValue {
	return uniqueValue{what: what, text: strings.ToLower(text)}
}

type firstUse struct {
	path string
	line int
	text string
}

// unique returns a field, and adds a mistake if another entry has the same value in any letter case.
func (d *decoder) unique(entry yamlfile.Object, field, what string) string {
	text := entry.Name(field)
	if text != "" {
		d.claim(newUniqueValue(what, text), entry.Line, text)
	}
	return text
}

func (d *decoder) claim(value uniqueValue, line int, text string) {
	first, isRepeat := d.firstUses[value]
	if isRepeat {
		where := "the file"
		if first.path != d.Path {
			where = "another file"
		}
		d.Addf(line, "The %s %q is in %s already, as %q %s. Keep one of the two.", value.what, text, where, first.text, d.describe(first))
		return
	}
	d.firstUses[value] = firstUse{path: d.Path, line: line, text: text}
}

// describe says where a value is. It names the file only if that is another one.
func (d *decoder) describe(use firstUse) string {
	if use.path == d.Path {
		return fmt.Sprint("on line ", use.line)
	}
	return "in " + yamlfile.Place(use.path, use.line)
}
