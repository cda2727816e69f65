package team

import (
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// Decode reads a team file. If the file has mistakes, the error is a yamlfile.Mistakes that has them all.
func Decode(text string) (Team, error) {
	file, err := yamlfile.Parse("", text)
	if err != nil {
		return Team{}, err
	}
	d := decoder{
		File:      file,
		team:      Team{Roles: map[string]Role{}, Groups: map[string]Group{}, People: map[string]string{}},
		firstUses: map[uniqueValue]firstUse{},
	}
	d.decodeFile()
	if err := file.Err(); err != nil {
		return Team{}, err
	}
	return d.team, nil
}

// decoder builds a team, and adds each mistake to the file.
type decoder struct {
	*yamlfile.File
	team Team
	// isExclusive is the file's default for its groups.
	isExclusive bool
	firstUses   map[uniqueValue]firstUse
}

func (d *decoder) decodeFile() {
	const fallbackMistake = "The file needs a fallback_group: the name of the existing user group that leavers go to."
	if d.Root == nil {
		d.Addf(1, fallbackMistake)
		return
	}
	top, isMap := d.Object(yamlfile.Item{Line: d.Root.Line, Value: d.Root}, "The file",
		"fallback_group", "exclusive", "skip_missing_users", "roles", "groups", "people")
	if !isMap {
		return
	}

	d.team.FallbackGroup = top.Name("fallback_group")
	if strings.TrimSpace(d.team.FallbackGroup) == "" {
		d.Addf(top.LineOf("fallback_group"), fallbackMistake)
	}
	d.team.SkipMissingUsers = top.Bool("skip_missing_users", false)
	d.isExclusive = top.Bool("exclusive", false)

	// Each section refers only to those before it in this order, whatever the order in the file.
	for _, item := range top.List("roles") {
		d.decodeRole(item)
	}
	roleKeys := slices.Collect(maps.Keys(d.team.Roles))
	for _, item := range top.List("groups") {
		d.decodeGroup(item, roleKeys)
	}
	groupKeys := slices.Collect(maps.Keys(d.team.Groups))
	for _, item := range top.List("people") {
		d.decodePerson(item, groupKeys)
	}
}

func (d *decoder) decodeRole(item yamlfile.Item) {
	entry, isMap := d.Object(item, "This role", "key", "name", "description", "permissions")
	if !isMap {
		return
	}
	entry.Require("key", "name")
	role := Role{Name: d.recordName(entry, access.RoleKind), Description: entry.Text("description"), Permissions: access.Grants{}}
	for _, permission := range entry.Map("permissions") {
		role.Permissions[access.Key(permission.Key)] = d.decodeGrant(permission)
	}
	d.team.Roles[d.unique(entry, "key", "role key")] = role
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

func (d *decoder) decodePerson(item yamlfile.Item, groupKeys []string) {
	entry, isMap := d.Object(item, "This person", "username", "group")
	if !isMap {
		return
	}
	entry.Require("username", "group")
	group := entry.Name("group")
	_, exists := d.team.Groups[group]
	if group != "" && !exists {
		d.Addf(entry.LineOf("group"), "The group %q is not a key in groups.%s Use a key from there, or add the group.", group, d.Suggest(group, groupKeys))
	}
	d.team.People[d.unique(entry, "username", "username")] = group
}

// recordName returns the name of a role or a group that the file manages.
func (d *decoder) recordName(entry yamlfile.Object, kind access.Kind) string {
	name := d.unique(entry, "name", kind.Noun+" name")
	if err := kind.ValidateName(name); name != "" && err != nil {
		d.Addf(entry.LineOf("name"), "%s", err)
	}
	return name
}

// uniqueValue is a value that may be in the file only once. Its text is in lower case.
type uniqueValue struct {
	what, text string
}

type firstUse struct {
	line int
	text string
}

// unique returns a field, and adds a mistake if another entry has the same value in any letter case.
func (d *decoder) unique(entry yamlfile.Object, field, what string) string {
	text := entry.Name(field)
	if text != "" {
		d.claim(uniqueValue{what: what, text: strings.ToLower(norm.NFC.String(text))}, firstUse{line: entry.Line, text: text})
	}
	return text
}

func (d *decoder) claim(value uniqueValue, use firstUse) {
	first, isRepeat := d.firstUses[value]
	if isRepeat {
		d.Addf(use.line, "The %s %q is in the file already, as %q on line %d. Keep one of the two.", value.what, use.text, first.text, first.line)
		return
	}
	d.firstUses[value] = use
}
