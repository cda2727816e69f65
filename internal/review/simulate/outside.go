package simulate

import (
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// OutsideChange is what the plan's refresh found changed in one role, group or person.
type OutsideChange struct {
	Address string
	Kind    access.Kind
	Name    prose.Text
	// Parts each complete a sentence that begins with the name.
	Parts []prose.Text
	// IsUndone is false if the plan leaves the whole change in place.
	IsUndone bool
}

// outsideLog gathers the changes, so that a record has one entry however many resources see it.
type outsideLog struct {
	result  *Result
	changes []OutsideChange
	// positions has the index in changes of each record's entry.
	positions map[outsideKey]int
}

type outsideKey struct {
	kind   access.Kind
	record access.Ref
}

func outsideChanges(result *Result, users access.UserIndex, plan Plan) []OutsideChange {
	log := &outsideLog{result: result, positions: map[outsideKey]int{}}
	forEachDrift(plan.Drift.Roles, plan.Changes.Roles, log.addRole)
	forEachDrift(plan.Drift.Grants, plan.Changes.Grants, log.addGrant)
	forEachDrift(plan.Drift.Groups, plan.Changes.Groups, log.addGroup)
	forEachDrift(plan.Drift.Members, plan.Changes.Members, log.addMember)
	people := outsidePeople{outsideLog: log, users: users, renamedGroups: renamedGroups(plan.Drift.Groups)}
	forEachDrift(plan.Drift.Memberships, plan.Changes.Memberships, people.addMemberships)
	return log.changes
}

// forEachDrift pairs each drift with the plan for the same resource. That is a NoOp if there is none.
func forEachDrift[Values any](drifts, changes []Change[Values], add func(drift, planned Change[Values])) {
	planned := byAddress(changes)
	for drift := range changed(drifts) {
		add(drift, planned[drift.Address])
	}
}

func byAddress[Values any](changes []Change[Values]) map[string]Change[Values] {
	result := make(map[string]Change[Values], len(changes))
	for _, change := range changes {
		result[change.Address] = change
	}
	return result
}

// subject is a record that something has happened to, and the resource that saw it.
type subject struct {
	address string
	kind    access.Kind
	record  access.Ref
}

func (s subject) key() outsideKey {
	if s.record.ID != 0 {
		return outsideKey{kind: s.kind, record: access.Ref{ID: s.record.ID}}
	}
	return outsideKey{kind: s.kind, record: s.record}
}

func (l *outsideLog) add(s subject, part prose.Text, isUndone bool) {
	position, hasEntry := l.positions[s.key()]
	if !hasEntry {
		position = len(l.changes)
		l.positions[s.key()] = position
		l.changes = append(l.changes, OutsideChange{Address: s.address, Kind: s.kind, Name: prose.Record(s.kind, s.record)})
	}
	change := &l.changes[position]
	change.Parts = append(change.Parts, part)
	change.IsUndone = change.IsUndone || isUndone
}

// addRecord adds a deletion or a rename of a role or a group. It returns the subject, and false if the record is gone.
func (l *outsideLog) addRecord(kind access.Kind, drift, planned Change[Record]) (subject, bool) {
	old := access.Ref{ID: drift.Before.ID, Name: drift.Before.Name}
	if drift.Action == Delete {
		l.add(subject{address: drift.Address, kind: kind, record: old}, prose.Words("was deleted"), planned.creates())
		return subject{}, false
	}
	s := subject{address: drift.Address, kind: kind, record: access.Ref{ID: old.ID, Name: drift.After.Name}}
	if drift.After.Name != old.Name {
		l.add(s, prose.Sentence("was renamed from %s", prose.Record(kind, old)), undoes(planned.Step, planned.After.Name != drift.After.Name))
	}
	return s, true
}

// undoes reports whether a plan takes back a change of a value, given whether the planned value differs from the server's.
func undoes(planned Step, differs bool) bool {
	return planned.Deletes() || planned.Writes() && differs
}

func (l *outsideLog) addRole(drift, planned Change[Role]) {
	s, exists := l.addRecord(access.RoleKind, recordOfRole(drift), recordOfRole(planned))
	if !exists {
		return
	}
	if drift.After.Description != drift.Before.Description {
		l.add(s, prose.Words("got another description"), undoes(planned.Step, planned.After.Description != drift.After.Description))
	}
	l.addPermissions(s, drift.Before.Grants, drift.After.Grants, planned.Step, planned.After.Permissions)
}

func (l *outsideLog) addGrant(drift, planned Change[Grant]) {
	role := access.Ref{ID: drift.Before.Role.ID, Name: l.result.Before.Roles[drift.Before.Role.ID].Name}
	if role.Name == "" {
		l.add(subject{address: drift.Address, kind: access.RoleKind, record: access.Ref{ID: role.ID, Name: "ID " + role.ID.String()}},
			prose.Words("was deleted"), false)
		return
	}
	l.addPermissions(subject{address: drift.Address, kind: access.RoleKind, record: role},
		drift.Before.Grants, drift.After.Grants, planned.Step, planned.After.Permissions)
}

func (l *outsideLog) addPermissions(s subject, saved, current access.Grants, step Step, planned Permissions) {
	saved, current = l.result.Before.Effective(saved), l.result.Before.Effective(current)
	isUnknown := planned.HasUnknownKeys || len(planned.UnknownFlags) > 0
	// The result also has what other resources do to the role, and a single grant's move to another one.
	final := l.result.After.GrantsOfRole(s.record.ID)
	isPlanned := step.Action != NoOp

	if gained := current.GainsOver(saved); len(gained) > 0 {
		isRevoked := len(gained.GainsOver(final)) > 0
		l.add(s, prose.Sentence("was granted %s", prose.Grants(s.record.ID, gained)), isPlanned && (isUnknown || isRevoked))
	}
	if lost := saved.GainsOver(current); len(lost) > 0 {
		isGrantedAgain := !maps.Equal(lost.GainsOver(final), lost)
		l.add(s, prose.Sentence("lost %s", prose.Grants(s.record.ID, lost)), isPlanned && (isUnknown || isGrantedAgain))
	}
}

func (l *outsideLog) addGroup(drift, planned Change[Group]) {
	s, exists := l.addRecord(access.GroupKind, recordOfGroup(drift), recordOfGroup(planned))
	if !exists {
		return
	}
	id := s.record.ID

	// The role's name alone may differ too. That is a change of the role, not of the group.
	if role := drift.After.Role.ID; role != drift.Before.Role.ID {
		l.add(s, prose.Sentence("got role %s in place of %s", l.roleName(drift.After.Role), l.roleName(drift.Before.Role)),
			undoes(planned.Step, l.result.After.Groups[id].RoleID != role))
	}

	for _, name := range drift.Before.Properties.Diff(drift.After.Properties).Names() {
		value := drift.After.Properties[name]
		property := prose.Name(name).From(prose.PropertiesOf(id))
		part := prose.Sentence("had %s set to %s", property, prose.PropertyValue(id, name, value))
		if value == "" {
			part = prose.Sentence("lost %s, which was %s", property, prose.PropertyValue(id, name, drift.Before.Properties[name]))
		}
		l.add(s, part, undoes(planned.Step, planned.After.HasUnknownValue(name) || planned.After.Properties[name] != value))
	}
}

func (l *outsideLog) roleName(role Reference) prose.Text {
	current, exists := l.result.Before.Roles[role.ID]
	if !exists {
		return prose.Words("one that no longer exists")
	}
	return prose.Role(current)
}
