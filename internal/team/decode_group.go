package team

import (
	"math"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

func (d *decoder) decodeGroup(item yamlfile.Item, place Place) {
	entry, isMap := d.Object(item, "This group", "key", "name", "role", "existing_role", "restrictions", "existing_group", "exclusive")
	if !isMap {
		return
	}
	entry.Require("key")

	var group Group
	if entry.Has("existing_group") {
		group = d.decodeExistingGroup(entry)
	} else {
		group = d.decodeManagedGroup(entry)
	}

	// Two existing groups may differ only in letter case, so this comparison is exact.
	name := group.ServerName()
	if name != "" {
		d.claim(uniqueValue{what: "user group name", text: "exactly " + name}, entry.Line, name)
	}
	key := d.unique(entry, "key", "group key")
	d.team.Groups[key] = group
	d.team.GroupEntries[key] = place
}

func (d *decoder) decodeExistingGroup(entry yamlfile.Object) Group {
	for _, field := range []string{"name", "role", "existing_role", "restrictions"} {
		if entry.Has(field) {
			d.Addf(entry.LineOf(field), "The file manages only the members of an existing_group, so this group cannot have %q. "+
				"Remove that, or write name in place of existing_group.", field)
		}
	}

	group := Group{ExistingGroup: entry.Name("existing_group"), Restrictions: access.Properties{}}
	isFallback := group.ExistingGroup == d.team.FallbackGroup
	group.IsExclusive = entry.Bool("exclusive", d.team.IsExclusive && !isFallback)
	if isFallback && group.IsExclusive {
		d.Addf(entry.LineOf("exclusive"), "The fallback_group receives everyone who is not listed, so it cannot be exclusive. Remove exclusive from this group.")
	}
	return group
}

func (d *decoder) decodeManagedGroup(entry yamlfile.Object) Group {
	entry.Require("name")
	group := Group{
		Name:         d.recordName(entry, access.GroupKind),
		Role:         entry.Name("role"),
		ExistingRole: entry.Name("existing_role"),
		Restrictions: access.Properties{},
		IsExclusive:  entry.Bool("exclusive", d.team.IsExclusive),
	}
	for _, restriction := range entry.Map("restrictions") {
		group.Restrictions[restriction.Key] = d.decodeRestriction(restriction)
	}

	_, roleExists := d.team.Roles[group.Role]
	switch {
	case entry.Has("role") == entry.Has("existing_role"):
		d.Addf(entry.Line, "This group needs either a role or an existing_role, and not both. Use role for a key in roles, and existing_role for a name on the server.")
	case group.Role != "" && !roleExists:
		d.Addf(entry.LineOf("role"), "The role %q is not a key in roles.%s For a role that is only on the server, use existing_role.", group.Role, d.Suggest(group.Role, d.roleKeys))
	}
	if group.Name != "" && strings.EqualFold(group.Name, d.team.FallbackGroup) {
		d.Addf(entry.LineOf("name"), "This group is the fallback_group, which must outlive this file. Manage it elsewhere. To put people in it, use existing_group.")
	}
	return group
}

// decodeRestriction refuses an empty value instead of taking it as absent. A template that leaves an ID
// out would otherwise leave the group without that restriction.
func (d *decoder) decodeRestriction(restriction yamlfile.Entry) string {
	text := d.Text(restriction.Value, restriction.Key)
	if strings.TrimSpace(text) == "" {
		d.Addf(restriction.Line, "%s has no value, so it would restrict nothing. Give it a value, or delete it to lift the restriction.", restriction.Key)
		return ""
	}
	if !access.TakesID(restriction.Key) {
		return text
	}

	if restriction.Value.IsPlain {
		text = plainDigits(text)
	}
	if !access.IsID(text) {
		d.Addf(restriction.Line, "%s is %q, but must be a whole number. Write the ID that the web interface shows, not a name.", restriction.Key, text)
	}
	return text
}

// RestrictionsObstacle returns the name of a restriction whose value a team file cannot hold, or "".
func RestrictionsObstacle(restrictions access.Properties) string {
	for _, name := range restrictions.Names() {
		if access.TakesID(name) && !access.IsID(restrictions[name]) {
			return name
		}
	}
	return ""
}

// plainDigits returns the decimal digits of a whole number in any of YAML's spellings, such as 007 or 4.0.
// It returns any other text unchanged.
func plainDigits(text string) string {
	if strings.Contains(text, "_") {
		return text
	}
	if strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0o") {
		number, err := strconv.ParseUint(text, 0, 32)
		if err == nil {
			return strconv.FormatUint(number, 10)
		}
	}
	number, err := strconv.ParseFloat(text, 64)
	if err == nil && number == math.Trunc(number) && number >= 0 && number <= math.MaxInt32 {
		return strconv.Itoa(int(number))
	}
	return text
}
