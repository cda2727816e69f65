package drift

import (
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/team"
)

// This file compares the roles and the groups.

func (c *comparer) compareRoles() {
	isMentioned := map[string]bool{}
	for _, key := range inOrderOfFiles(c.files.RoleEntries) {
		role := c.files.Roles[key]
		isMentioned[role.Name] = true
		e := entry{kind: RoleKind, name: role.Name, place: c.files.RoleEntries[key]}
		if c.requireOne(e, len(c.rolesNamed[role.Name])) {
			c.compareRole(e, key, c.rolesNamed[role.Name][0])
		}
	}
	for _, group := range c.files.Groups {
		isMentioned[group.ExistingRole] = true
	}

	for _, role := range c.server.Roles {
		if role.Key != "" && !isMentioned[access.Normalize(role.Name)] && !c.options.ListedOnly {
			summary := prose.Words("is in no file, and grants " + access.Count(len(role.Grants), "permission"))
			c.add(entry{kind: RoleKind, name: role.Name}, summary, func(w *writer) error { return w.addRole(role) })
		}
	}

	if len(c.hiddenGrants) > 0 {
		c.Warnings = append(c.Warnings, prose.Sentence("This server does not show which roles have a permission without operations, so %s cannot be compared.",
			prose.ListOf(c.hiddenGrants.Keys(), prose.Permission)))
	}
}

func (c *comparer) compareRole(e entry, key string, current export.Role) {
	written := c.files.Roles[key]
	if !access.MatchesStored(current.Description, written.Description) {
		summary := prose.Sentence("has the description %s, not %s", prose.Name(current.Description), prose.Name(written.Description))
		c.add(e, summary, func(w *writer) error { return w.setDescription(key, current.Description) })
	}

	want, have := c.visibleGrants(written.Permissions), c.visibleGrants(current.Grants)
	var parts []prose.Text
	if gained := have.GainsOver(want); len(gained) > 0 {
		parts = append(parts, prose.Sentence("also grants %s", prose.Grants(current.ID, gained)))
	}
	if lost := want.GainsOver(have); len(lost) > 0 {
		parts = append(parts, prose.Sentence("lacks %s", prose.Grants(current.ID, lost)))
	}
	if len(parts) > 0 {
		c.add(e, prose.List(parts), func(w *writer) error { return w.setPermissions(key, want, have) })
	}
}

// visibleGrants leaves out the rows that grant nothing, and those that the server does not show.
func (c *comparer) visibleGrants(grants access.Grants) access.Grants {
	return c.server.Server.Effective(grants).Subtract(c.hiddenGrants)
}

func (c *comparer) compareGroups() error {
	if _, hasEntry := c.groupKeys[c.files.FallbackGroup]; !hasEntry {
		c.requireOne(entry{kind: GroupKind, name: c.files.FallbackGroup, place: c.files.Fallback}, len(c.groupsNamed[c.files.FallbackGroup]))
	}

	for _, key := range inOrderOfFiles(c.files.GroupEntries) {
		group := c.files.Groups[key]
		e := entry{kind: GroupKind, name: group.ServerName(), place: c.files.GroupEntries[key]}
		if !c.requireOne(e, len(c.groupsNamed[e.name])) || group.ExistingGroup != "" {
			continue
		}
		current := c.groupsNamed[e.name][0]
		if current.Properties == nil {
			return fmt.Errorf("user group %q cannot be compared, because its restrictions are in a shape that the provider does not know. "+
				"Use existing_group for it, and report the server's behaviour with the output of check", current.Name)
		}
		c.compareRoleOfGroup(e, key, current)
		c.compareRestrictions(e, key, current)
	}

	for _, group := range c.server.Groups {
		_, isMentioned := c.groupKeys[access.Normalize(group.Name)]
		if group.Key == "" || isMentioned || c.options.ListedOnly {
			continue
		}
		c.isNewGroup[group.ID] = true
		summary := prose.Sentence("is in no file, and holds %s", describeRole(group))
		c.add(entry{kind: GroupKind, name: group.Name}, summary, func(w *writer) error { return w.addGroup(group) })
	}
	return nil
}

func describeRole(group export.Group) prose.Text {
	if group.RoleName == "" {
		return prose.Words("a role that the server does not list")
	}
	return prose.Sentence("the role %s", prose.Name(group.RoleName))
}

func (c *comparer) compareRoleOfGroup(e entry, key string, current export.Group) {
	want := c.files.RoleName(c.files.Groups[key])
	if access.SameText(current.RoleName, want) {
		return
	}
	summary := prose.Sentence("holds %s, not %s", describeRole(current), prose.Name(want))
	if len(c.rolesNamed[access.Normalize(current.RoleName)]) != 1 {
		c.addLeft(e, summary, prose.Words("No name identifies that role. Correct it in the web interface."))
		return
	}
	c.add(e, summary, func(w *writer) error { return w.setRole(key, current) })
}

func (c *comparer) compareRestrictions(e entry, key string, current export.Group) {
	want := c.files.Groups[key].Restrictions
	// The change leads from the server to the file, so that a value which the server has only trimmed is no difference.
	names := current.Properties.Diff(want).Names()
	if len(names) == 0 {
		return
	}

	changed := access.Properties{}
	var parts []prose.Text
	for _, name := range names {
		changed[name] = current.Properties[name]
		parts = append(parts, describeRestriction(name, current.Properties[name], want[name]))
	}
	if obstacle := team.RestrictionsObstacle(access.Properties{}.Apply(changed)); obstacle != "" {
		c.addLeft(e, prose.List(parts), prose.Sentence("The files cannot hold that value of %s. Correct it in the web interface.", prose.Name(obstacle)))
		return
	}
	c.add(e, prose.List(parts), func(w *writer) error { return w.setRestrictions(key, changed) })
}

func describeRestriction(name, current, want string) prose.Text {
	switch {
	case current == "":
		return prose.Sentence("lacks the restriction %s, which the file sets to %s", prose.Name(name), prose.Name(want))
	case want == "":
		return prose.Sentence("also has the restriction %s, set to %s", prose.Name(name), prose.Name(current))
	default:
		return prose.Sentence("has %s set to %s, not %s", prose.Name(name), prose.Name(current), prose.Name(want))
	}
}
