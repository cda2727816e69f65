package simulate

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// marks collects the values that a plan marks as sensitive.
type marks struct {
	sources prose.Sources
	users   access.UserIndex
	// idsByName has the existing roles and groups, by the result of access.FoldName.
	idsByName map[access.Kind]map[string][]access.ID
}

// sensitiveValues returns the marks on the records that exist, or whose IDs the plan knows.
// The simulation adds the others as it resolves references.
func sensitiveValues(server access.Snapshot, users access.UserIndex, plan Plan) prose.Sources {
	m := marks{sources: prose.Sources{}, users: users, idsByName: map[access.Kind]map[string][]access.ID{
		access.RoleKind:  idsByName(namesOf(server, access.RoleKind)),
		access.GroupKind: idsByName(namesOf(server, access.GroupKind)),
	}}
	for _, resources := range []Resources{plan.Changes, plan.Drift} {
		for _, role := range bothSides(resources.Roles) {
			m.addRecord(access.RoleKind, role.Record)
			markPermissions(m.sources, role.ID, role.Permissions)
		}
		for _, grant := range bothSides(resources.Grants) {
			m.addReference(access.RoleKind, grant.Role)
			markPermissions(m.sources, grant.Role.ID, grant.Permissions)
		}
		for _, group := range bothSides(resources.Groups) {
			m.addGroup(group)
		}
		for _, member := range bothSides(resources.Members) {
			m.addRecord(access.UserKind, member.User)
			m.addReference(access.GroupKind, member.Group)
			m.addReference(access.GroupKind, member.Fallback)
		}
		for _, memberships := range bothSides(resources.Memberships) {
			m.addMemberships(memberships)
		}
	}
	m.addDriftOfSensitiveMaps(plan)
	return m.sources
}

func (m marks) addRecord(kind access.Kind, record Record) {
	if !record.HasSensitiveName {
		return
	}
	m.sources[prose.NameOf(kind, record.ID)] = true
	if kind == access.UserKind {
		m.addUsername(record.Name)
	}
}

func (m marks) addUsername(username string) {
	m.sources[prose.NameWithoutRecord(access.UserKind, username)] = true
	for _, user := range m.users.Matches(username) {
		m.sources[prose.NameOf(access.UserKind, user.ID)] = true
	}
}

func (m marks) addReference(kind access.Kind, reference Reference) {
	if !reference.HasSensitiveName {
		return
	}
	if reference.ID != 0 {
		m.sources[prose.NameOf(kind, reference.ID)] = true
		return
	}
	m.sources[prose.NameWithoutRecord(kind, reference.Name)] = true
	for _, id := range m.idsByName[kind][access.FoldName(reference.Name)] {
		m.sources[prose.NameOf(kind, id)] = true
	}
}

func markPermissions(sources prose.Sources, role access.ID, permissions Permissions) {
	for _, key := range permissions.SensitiveKeys {
		sources[prose.PermissionOf(role, key)] = true
	}
}

func (m marks) addGroup(group Group) {
	m.addRecord(access.GroupKind, group.Record)
	m.addReference(access.RoleKind, group.Role)
	if group.HasSensitiveProperties {
		m.sources[prose.PropertiesOf(group.ID)] = true
	}
	for _, name := range group.SensitiveValues {
		m.sources[prose.PropertyValueOf(group.ID, name)] = true
	}
}

func (m marks) addMemberships(memberships Memberships) {
	m.addReference(access.GroupKind, memberships.Fallback)
	for _, group := range memberships.Exclusive {
		m.addReference(access.GroupKind, group)
	}
	for username, group := range memberships.Members {
		m.addReference(access.GroupKind, group)
		if memberships.HasSensitiveUsernames {
			m.addUsername(username)
		}
	}
}

// addDriftOfSensitiveMaps covers the keys that only a refresh saw, in a map that the configuration marks
// as a whole. The saved state lacks that mark if it is new, or if the CLI does not show it in the drift.
func (m marks) addDriftOfSensitiveMaps(plan Plan) {
	planned := byAddress(plan.Changes.Memberships)
	for _, drift := range plan.Drift.Memberships {
		if !planned[drift.Address].After.HasSensitiveUsernames {
			continue
		}
		for _, side := range []Memberships{drift.Before, drift.After} {
			for username, group := range side.Members {
				m.addUsername(username)
				m.addReference(access.GroupKind, Reference{Name: group.Name, HasSensitiveName: true})
			}
		}
	}
}
