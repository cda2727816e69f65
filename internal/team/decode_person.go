package team

import (
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

func (d *decoder) decodePerson(item yamlfile.Item, place Place) {
	entry, isMap := d.Object(item, "This person", "username", "group", "until")
	if !isMap {
		return
	}
	entry.Require("username", "group")
	group := entry.Name("group")
	d.checkGroupOfPerson(entry, group)

	if !entry.IsWritten("until") {
		username := d.unique(entry, "username", "username")
		d.requireSameSpelling(entry, username, "username with until")
		d.team.People[username] = group
		d.team.PersonLines[username] = place
		return
	}

	if !d.allowsUntil {
		d.Addf(entry.LineOf("until"), "decode_team does not know until, so the access would never end. Update your copy of the module to one that calls decode_team_files.")
	}
	username := d.unique(entry, "username", "username with until")
	d.requireSameSpelling(entry, username, "username")
	d.team.TemporaryPeople[username] = TemporaryLine{Group: group, Until: entry.LastDay("until")}
	d.team.TemporaryLines[username] = place
}

// checkGroupOfPerson lets whoever approves changes to a file decide who is in its groups.
func (d *decoder) checkGroupOfPerson(entry yamlfile.Object, group string) {
	groupEntry, exists := d.team.GroupEntries[group]
	switch {
	case group == "":
		// Require has reported that.
	case !exists:
		d.Addf(entry.LineOf("group"), "The group %q is not a key in groups.%s Use a key from there, or add the group.", group, d.Suggest(group, d.groupKeys))
	case groupEntry.Path != d.Path:
		d.Addf(entry.LineOf("group"), "The group %q is in %s, and only that file can say who is in it. Move this line there.", group, groupEntry.Path)
	}
}

// requireSameSpelling checks a username against the person's other line. Two spellings could be two accounts.
func (d *decoder) requireSameSpelling(entry yamlfile.Object, username, otherKind string) {
	other, exists := d.firstUses[newUniqueValue(otherKind, username)]
	if exists && other.text != username {
		d.Addf(entry.Line, "The username %q is spelt %q %s. Spell it the same way in both of the person's lines.", username, other.text, d.describe(other))
	}
}
