package team

import (
	"regexp"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/yamledit"
)

// This file is the one writer of entries. Both export and drift use it.

func textField(key, text string) yamledit.Field {
	return yamledit.Field{Key: key, Value: yamledit.Text(text)}
}

// Entry returns the role as an item of the section roles.
func (r Role) Entry(key string) yamledit.Content {
	fields := []yamledit.Field{textField("key", key), textField("name", r.Name)}
	if r.Description != "" {
		fields = append(fields, textField("description", r.Description))
	}
	if len(r.Permissions) > 0 {
		fields = append(fields, yamledit.Field{Key: "permissions", Value: PermissionsValue(r.Permissions)})
	}
	return yamledit.MapOf(fields...)
}

// PermissionsValue returns the value of a role's field permissions.
func PermissionsValue(grants access.Grants) yamledit.Content {
	var fields []yamledit.Field
	for _, key := range grants.Keys() {
		fields = append(fields, yamledit.Field{Key: string(key), Value: OperationsValue(grants[key])})
	}
	return yamledit.MapOf(fields...)
}

// OperationsValue returns the value of one permission.
func OperationsValue(grant access.Grant) yamledit.Content {
	var items []yamledit.Content
	for _, name := range grant.Names() {
		items = append(items, yamledit.Text(name))
	}
	return yamledit.ListOf(items...).Inline(true)
}

// Entry returns the group as an item of the section groups. It follows the main file's setting for
// exclusive, unless the group has a member whom the files cannot list and so needs exclusive: false.
func (g Group) Entry(key string, isExclusiveByDefault bool) yamledit.Content {
	fields := []yamledit.Field{textField("key", key)}
	if g.ExistingGroup != "" {
		fields = append(fields, textField("existing_group", g.ExistingGroup))
	} else {
		fields = append(fields, textField("name", g.Name), g.RoleField())
	}
	if isExclusiveByDefault && !g.IsExclusive {
		fields = append(fields, yamledit.Field{Key: "exclusive", Value: yamledit.Literal("false").WithComment(" It has a member whom this file cannot list.")})
	}
	if len(g.Restrictions) > 0 {
		fields = append(fields, yamledit.Field{Key: "restrictions", Value: RestrictionsValue(g.Restrictions)})
	}
	return yamledit.MapOf(fields...)
}

// RoleField returns the field role or existing_role of a managed group.
func (g Group) RoleField() yamledit.Field {
	if g.Role != "" {
		return textField("role", g.Role)
	}
	return textField("existing_role", g.ExistingRole)
}

// RestrictionsValue returns the value of a group's field restrictions.
func RestrictionsValue(restrictions access.Properties) yamledit.Content {
	var fields []yamledit.Field
	for _, name := range restrictions.Names() {
		fields = append(fields, yamledit.Field{Key: name, Value: RestrictionValue(restrictions[name])})
	}
	return yamledit.MapOf(fields...)
}

// plainNumber matches the IDs that need no quotes.
var plainNumber = regexp.MustCompile(`^[1-9][0-9]{0,8}$`)

// RestrictionValue returns the value of one restriction.
func RestrictionValue(value string) yamledit.Content {
	if plainNumber.MatchString(value) {
		return yamledit.Literal(value)
	}
	return yamledit.Text(value)
}

// PersonEntry returns a line of the section people.
func PersonEntry(user access.User, groupKey string) yamledit.Content {
	line := yamledit.MapOf(textField("username", user.Username), textField("group", groupKey)).Inline(true)
	if user.IsDisabled() {
		return line.WithComment(" disabled")
	}
	return line
}
