package review

import (
	"cmp"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

// masked stands in for a value that the plan marks as sensitive.
const masked = "(sensitive)"

// masks says what the report must not show. A value is hidden where it comes from a record that the
// plan marks it on. The same text from another record is shown, so that a mark cannot hide a gain elsewhere.
type masks struct {
	names map[recordKey]bool
	// missingUsers has the sensitive usernames that have no account yet.
	missingUsers map[string]bool
	// keys is keyed by the ID of a role. The other two are keyed by the ID of a group.
	keys           map[access.GrantID]bool
	propertyValues map[propertyKey]bool
	propertyNames  map[access.ID]bool
}

type recordKey struct {
	kind access.Kind
	id   access.ID
}

type propertyKey struct {
	group access.ID
	name  string
}

// newMasks collects the marks on the records whose IDs the plan knows.
// The simulation adds the others as it resolves names.
func newMasks(server Snapshot, plan Plan) masks {
	m := masks{
		names:          map[recordKey]bool{},
		missingUsers:   map[string]bool{},
		keys:           map[access.GrantID]bool{},
		propertyValues: map[propertyKey]bool{},
		propertyNames:  map[access.ID]bool{},
	}
	for _, change := range plan.Changes {
		for _, values := range []Values{change.Before, change.After} {
			m.add(server, change.Type, values)
		}
	}
	return m
}

func (m masks) add(server Snapshot, resourceType string, values Values) {
	marks := values.Sensitive
	switch resourceType {
	case access.RoleKind.Resource:
		m.hideReferenceIf(marks.Name, server, access.RoleKind, Reference{ID: values.ID})
		m.hideKeys(values.ID, marks.Keys)
	case access.GrantResource:
		m.hideReferenceIf(marks.TargetName, server, access.RoleKind, values.Target)
		m.hideKeys(values.Target.ID, marks.Keys)
	case access.GroupKind.Resource:
		m.hideReferenceIf(marks.Name, server, access.GroupKind, Reference{ID: values.ID})
		m.hideReferenceIf(marks.TargetName, server, access.RoleKind, values.Target)
		m.propertyNames[values.ID] = m.propertyNames[values.ID] || marks.PropertyNames
		for _, name := range marks.PropertyValues {
			m.propertyValues[propertyKey{values.ID, name}] = true
		}
	case access.MemberResource:
		m.hideReferenceIf(marks.Name, server, access.UserKind, Reference{ID: values.ID})
		m.hideReferenceIf(marks.TargetName, server, access.GroupKind, values.Target)
		m.hideReferenceIf(marks.FallbackName, server, access.GroupKind, values.Fallback)
	case access.MembershipsResource:
		m.hideReferenceIf(marks.FallbackName, server, access.GroupKind, values.Fallback)
		m.hideMembers(server, values)
	}
}

// hideMembers hides the existing groups and users that the sensitive entries of members name.
func (m masks) hideMembers(server Snapshot, values Values) {
	groupNames := map[string]bool{}
	for _, username := range values.Sensitive.MemberGroups {
		groupNames[values.Members[username].Name] = true
	}
	for name := range groupNames {
		m.hideReferenceIf(true, server, access.GroupKind, Reference{Name: name})
	}
	if values.Sensitive.MemberNames {
		users := server.UserIndex()
		for username := range values.Members {
			for _, user := range users.Matches(username) {
				m.hideName(access.UserKind, user.ID)
			}
		}
	}
}

func (m masks) hideReferenceIf(isSensitive bool, server Snapshot, kind access.Kind, reference Reference) {
	if !isSensitive {
		return
	}
	m.hideName(kind, reference.ID)
	if reference.ID != 0 || reference.Name == "" {
		return
	}
	for id, name := range server.names(kind) {
		if access.SameText(name, reference.Name) {
			m.hideName(kind, id)
		}
	}
}

func (m masks) hideTargetIf(isSensitive bool, kind access.Kind, t target) {
	if !isSensitive {
		return
	}
	m.hideName(kind, t.id)
	for _, id := range t.namesakes {
		m.hideName(kind, id)
	}
}

func (m masks) hideName(kind access.Kind, id access.ID) {
	m.names[recordKey{kind, id}] = true
}

func (m masks) hideKeys(role access.ID, keys []access.Key) {
	for _, key := range keys {
		m.keys[access.GrantID{Role: role, Key: key}] = true
	}
}

// showName returns a record's name as the report may show it.
func (m masks) showName(kind access.Kind, id access.ID, name string) string {
	if m.names[recordKey{kind, id}] {
		return masked
	}
	return cmp.Or(name, "(known after apply)")
}

// showGrants returns some of a role's grants as the report may show them. All that are sensitive
// become one entry without operations.
func (m masks) showGrants(role access.ID, grants access.Grants) map[string][]string {
	shown := make(map[string][]string, len(grants))
	for key, grant := range grants {
		if m.keys[access.GrantID{Role: role, Key: key}] {
			shown[masked] = []string{}
		} else {
			shown[string(key)] = grant.Names()
		}
	}
	return shown
}

// showPerson returns a copy of a person whose username, group and role have the names that the report may show.
func (m masks) showPerson(person policy.Person) policy.Person {
	if person.User.ID != 0 {
		person.User.Username = m.showName(access.UserKind, person.User.ID, person.User.Username)
	} else if m.missingUsers[person.User.Username] {
		person.User.Username = masked
	}
	person.Group.Name = m.showName(access.GroupKind, person.Group.ID, person.Group.Name)
	if person.Role.ID != 0 {
		person.Role.Name = m.showName(access.RoleKind, person.Role.ID, person.Role.Name)
	}
	return person
}

// showBreach returns a copy of a breach that has only what the report may show.
func (m masks) showBreach(breach policy.Breach) policy.Breach {
	breach.Person = m.showPerson(breach.Person)

	offence := policy.Offence{Grants: access.Grants{}}
	for key, grant := range breach.Offence.Grants {
		if m.keys[access.GrantID{Role: breach.Person.Role.ID, Key: key}] {
			offence.Grants[masked] = access.Grant{}
		} else {
			offence.Grants[key] = grant
		}
	}
	for _, group := range breach.Offence.Unrestricted {
		group.Name = m.showName(access.GroupKind, group.ID, group.Name)
		offence.Unrestricted = append(offence.Unrestricted, group)
	}
	breach.Offence = offence
	return breach
}

// showPropertyValue returns nil for a property that is not set.
func (m masks) showPropertyValue(group access.ID, name, value string) *string {
	if value == "" {
		return nil
	}
	if m.propertyNames[group] || m.propertyValues[propertyKey{group, name}] {
		return new(masked)
	}
	return &value
}

// recordName returns the name of a role or a group for a sentence. It prefers the name after the apply.
func (s *simulation) recordName(kind access.Kind, id access.ID) phrase {
	if kind == access.RoleKind {
		return s.roleName(id)
	}
	return s.groupName(id)
}

func (s *simulation) roleName(id access.ID) phrase {
	return quoted(s.masks.showName(access.RoleKind, id, cmp.Or(s.after.Roles[id].Name, s.before.Roles[id].Name)))
}

func (s *simulation) groupName(id access.ID) phrase {
	if id == 0 {
		return words("no group")
	}
	return quoted(s.masks.showName(access.GroupKind, id, cmp.Or(s.after.Groups[id].Name, s.before.Groups[id].Name)))
}

func (s *simulation) userName(id access.ID) phrase {
	return quoted(s.masks.showName(access.UserKind, id, s.before.Users[id].Username))
}
