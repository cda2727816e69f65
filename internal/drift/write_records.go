package drift

import (
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/team"
	"terraform-provider-unifiedassurance/internal/yamledit"
)

// This file has the edits of roles and groups.

func (w *writer) addRole(role export.Role) error {
	key := freeKey(w, access.RoleKind, role.Key, role.ID, w.want.Roles)
	entry := role.AsEntry()
	if err := w.insert(w.files.Fallback.Path, team.RolesSection, atEnd, entry.Entry(key)); err != nil {
		return err
	}
	w.want.Roles[key] = entry
	w.roleKeys[entry.Name] = key
	w.addImport(access.RoleKind, key, role.ID)
	return nil
}

func (w *writer) setDescription(key, description string) error {
	err := w.editEntry(w.files.RoleEntries[key], team.RolesSection, func(entry yamledit.Map) error {
		if description == "" {
			return entry.Remove("description")
		}
		return entry.Set("description", yamledit.Text(description))
	})
	if err == nil {
		role := w.want.Roles[key]
		role.Description = access.Normalize(description)
		w.want.Roles[key] = role
	}
	return err
}

// setPermissions takes the part of the role's permissions that can be compared, in the file and on the server.
func (w *writer) setPermissions(key string, written, current access.Grants) error {
	change := access.DiffGrants(written, current)
	role := w.want.Roles[key]

	err := w.editEntry(w.files.RoleEntries[key], team.RolesSection, func(entry yamledit.Map) error {
		permissions, exists, err := entry.Map("permissions")
		if err != nil {
			return err
		}
		if !exists {
			return entry.Set("permissions", team.PermissionsValue(current))
		}
		for _, permission := range written.Union(current).Keys() {
			if _, differs := change.Grants[permission]; differs {
				if err := setPermission(permissions, permission, current); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if err == nil {
		role.Permissions = change.ApplyTo(access.Role{Grants: role.Permissions}).Grants
		w.want.Roles[key] = role
	}
	return err
}

// setPermission keeps the operations that stay where they are, with their comments.
func setPermission(permissions yamledit.Map, key access.Key, current access.Grants) error {
	grant, isGranted := current[key]
	if !isGranted {
		return permissions.Remove(string(key))
	}
	operations, exists, err := permissions.List(string(key))
	if err != nil {
		return err
	}
	if !exists || grant.IsBlank() {
		return permissions.Set(string(key), team.OperationsValue(grant))
	}

	missing := grant
	for i := range operations.Len() {
		op, _ := access.ParseOperation(key, operations.Text(i)) // The file has been decoded.
		missing[op] = false
		if !grant[op] {
			if err := operations.Remove(i); err != nil {
				return err
			}
		}
	}
	for _, name := range missing.Names() {
		operations.InsertAfter(operations.Len()-1, yamledit.Text(name))
	}
	return nil
}

func (w *writer) addGroup(group export.Group) error {
	key := freeKey(w, access.GroupKind, group.Key, group.ID, w.want.Groups)
	entry := group.AsEntry(w.roleKeys[access.Normalize(group.RoleName)], w.files.IsExclusive)
	if err := w.insert(w.files.Fallback.Path, team.GroupsSection, atEnd, entry.Entry(key, w.files.IsExclusive)); err != nil {
		return err
	}
	w.want.Groups[key] = entry
	w.groupKeys[entry.ServerName()] = key
	if entry.ExistingGroup == "" {
		w.addImport(access.GroupKind, key, group.ID)
	}
	return nil
}

func (w *writer) setRole(key string, current export.Group) error {
	before := w.want.Groups[key]
	after := before
	after.Role, after.ExistingRole = w.roleKeys[access.Normalize(current.RoleName)], ""
	if after.Role == "" {
		after.ExistingRole = access.Normalize(current.RoleName)
	}

	oldField, newField := before.RoleField(), after.RoleField()
	err := w.editEntry(w.files.GroupEntries[key], team.GroupsSection, func(entry yamledit.Map) error {
		if oldField.Key == newField.Key {
			return entry.Set(newField.Key, newField.Value)
		}
		return entry.Rename(oldField.Key, newField.Key, newField.Value)
	})
	if err == nil {
		w.want.Groups[key] = after
	}
	return err
}

// setRestrictions takes a result of access.Properties.Diff.
func (w *writer) setRestrictions(key string, change access.Properties) error {
	change = maps.Clone(change)
	for name, value := range change {
		change[name] = access.Normalize(value)
	}

	err := w.editEntry(w.files.GroupEntries[key], team.GroupsSection, func(entry yamledit.Map) error {
		restrictions, exists, err := entry.Map("restrictions")
		if err != nil {
			return err
		}
		if !exists {
			return entry.Set("restrictions", team.RestrictionsValue(change))
		}
		for _, name := range change.Names() {
			if change[name] == "" {
				err = restrictions.Remove(name)
			} else {
				err = restrictions.Set(name, team.RestrictionValue(change[name]))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		group := w.want.Groups[key]
		group.Restrictions = group.Restrictions.Apply(change)
		w.want.Groups[key] = group
	}
	return err
}
