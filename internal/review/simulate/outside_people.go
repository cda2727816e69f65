package simulate

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// This file finds the people whom someone has moved, renamed or deleted outside Terraform.

func (l *outsideLog) addMember(drift, planned Change[Member]) {
	old := access.Ref{ID: drift.Before.User.ID, Name: drift.Before.User.Name}
	if drift.Action == Delete {
		l.add(subject{address: drift.Address, kind: access.UserKind, record: old}, prose.Words("was deleted"), false)
		return
	}
	s := subject{address: drift.Address, kind: access.UserKind, record: access.Ref{ID: old.ID, Name: drift.After.User.Name}}
	if s.record.Name != old.Name {
		l.add(s, prose.Sentence("was renamed from %s", prose.Record(access.UserKind, old)), false)
	}
	// The group's name alone may differ too. That is a change of the group, not of the person.
	if drift.After.Group.ID != drift.Before.Group.ID {
		l.add(s, movedText(l.groupName(drift.Before.Group), l.groupName(drift.After.Group)), l.movesUser(old.ID, planned.Step))
	}
}

// groupName returns the empty text for no group, or for one that neither state nor the server names.
func (l *outsideLog) groupName(group Reference) prose.Text {
	current, exists := l.result.Before.Groups[group.ID]
	if exists {
		return prose.Group(current)
	}
	if group.Name == "" {
		return prose.Text{}
	}
	return prose.Record(access.GroupKind, access.Ref{ID: group.ID, Name: group.Name})
}

func movedText(from, to prose.Text) prose.Text {
	switch {
	case to.IsEmpty():
		return prose.Words("was left without a group")
	case from.IsEmpty():
		return prose.Sentence("was put in %s", to)
	default:
		return prose.Sentence("was moved from %s to %s", from, to)
	}
}

// movesUser reports whether the plan takes a user out of the group that they are in now, or may.
func (l *outsideLog) movesUser(user access.ID, planned Step) bool {
	if l.result.Before.Users == nil {
		return planned.Action != NoOp
	}
	return l.result.IsUnsettled(user) || len(l.result.Users[user].MovedBy) > 0
}

// outsidePeople reads the drift of memberships resources, whose state has only names.
type outsidePeople struct {
	*outsideLog
	users access.UserIndex
	// renamedGroups has the new name of each group that someone has renamed, by its old name.
	renamedGroups map[string]string
}

func renamedGroups(drifts []Change[Group]) map[string]string {
	renamed := map[string]string{}
	for _, drift := range drifts {
		if drift.Action == Update && drift.After.Name != drift.Before.Name {
			renamed[drift.Before.Name] = drift.After.Name
		}
	}
	return renamed
}

func (p outsidePeople) addMemberships(drift, planned Change[Memberships]) {
	groupIDs := idsByName(namesOf(p.result.Before, access.GroupKind))
	groupNamed := func(name string) prose.Text {
		return p.groupName(Reference{ID: onlyOne(groupIDs[access.FoldName(name)]), Name: name})
	}

	usernames := slices.Concat(slices.Collect(maps.Keys(drift.Before.Members)), slices.Collect(maps.Keys(drift.After.Members)))
	for _, username := range slices.Compact(slices.Sorted(slices.Values(usernames))) {
		saved, wasInState := drift.Before.Members[username]
		current, isInState := drift.After.Members[username]
		// Every entry of a renamed group changes. That is a change of the group, not of its people.
		savedGroup := cmp.Or(p.renamedGroups[saved.Name], saved.Name)

		s := subject{address: drift.Address, kind: access.UserKind, record: access.Ref{Name: username}}
		matches := p.users.Matches(username)
		if len(matches) == 1 {
			s.record = access.Ref{ID: matches[0].ID, Name: matches[0].Username}
		}
		if !isInState && len(matches) == 1 {
			// The refresh has dropped an unlisted user, who is no longer in an exclusive group.
			current.Name = p.result.Before.Groups[matches[0].Group].Name
		}

		_, isReported := p.positions[s.key()]
		switch {
		case isReported:
			// Another resource has seen the same move.
		case !isInState && len(matches) != 1:
			p.add(s, prose.Words("no longer has an account of that name"), false)
		case !wasInState:
			p.add(s, prose.Sentence("is in the exclusive group %s without being listed", groupNamed(current.Name)), p.movesUser(s.record.ID, planned.Step))
		case savedGroup != current.Name:
			p.add(s, movedText(groupNamed(savedGroup), groupNamed(current.Name)), p.movesUser(s.record.ID, planned.Step))
		}
	}
}
