package simulate

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/prose"
)

// addMember adds the requests of a member resource.
func (m *mover) addMember(change Change[Member]) {
	member := moves.Member{
		Prior:    moves.Entry{User: m.result.Before.Users[change.Before.User.ID], Group: access.Ref{ID: change.Before.Group.ID}},
		Assigned: access.Ref{ID: change.Before.AssignedGroup},
	}

	var group target
	if change.Writes() {
		group = m.groups.resolve(change.Step, change.After.Group, change.updatedFrom().Group)
		if change.After.User.Name == "" {
			m.addUnknownUser(change, group)
			return
		}
		user, err := m.plannedUser(change.After.User)
		if err != nil {
			m.result.addRefusal(change.Step, prose.Words("The server has no user with this username, or has several."))
			return
		}
		member.Planned = moves.Entry{User: user, Group: access.Ref{ID: group.id}, HasUnknownGroup: len(group.candidates) > 0}
	}

	intents := member.Intents()
	if change.isReplacement() {
		destroy := moves.Member{Prior: member.Prior, Assigned: member.Assigned}
		intents = replacementIntents(change.Action, destroy.Intents(), moves.Member{Planned: member.Planned}.Intents())
	}
	for _, intent := range intents {
		if intent.Kind.GivesUp() {
			m.addRelease(change, intent)
		} else if len(group.possible()) > 0 {
			m.add(request{intent: intent, step: change.Step, to: group})
		}
	}
}

// replacementIntents joins the intents of the two halves of a replacement. Under create_before_destroy
// the create comes first, so the destroy cannot move those whom the create has placed.
func replacementIntents(action Action, ofDestroy, ofCreate []moves.Intent) []moves.Intent {
	if action == DeleteThenCreate {
		return append(ofCreate, ofDestroy...)
	}
	isPlaced := map[access.ID]bool{}
	for _, intent := range ofCreate {
		isPlaced[intent.User.ID] = true
	}
	intents := ofCreate
	for _, intent := range ofDestroy {
		if !isPlaced[intent.User.ID] {
			intents = append(intents, intent)
		}
	}
	return intents
}

func (m *mover) plannedUser(planned Record) (access.User, error) {
	user, exists := m.result.Before.Users[planned.ID]
	if exists {
		return user, nil
	}
	return m.users.FindNamed(planned.Name)
}

// addRelease adds the request to give up a member's present user, unless the apply will refuse it.
func (m *mover) addRelease(change Change[Member], intent moves.Intent) {
	fallback := m.fallbackOfMember(change)
	switch {
	case change.Before.Fallback.ID == 0 && change.Action != Update:
		m.result.addRefusal(change.Step, prose.Words("The member was imported, and no apply has recorded a fallback group since."))
	case len(fallback.possible()) == 0 && moves.Settle(intent, m.positionOf(intent.User)).Moves:
		m.result.addRefusal(change.Step, prose.Words("Its fallback group does not exist."))
	default:
		m.add(request{intent: intent, step: change.Step, to: fallback})
	}
}

// addUnknownUser handles a username that is unknown until apply. Anyone may then join the group,
// and the resource's present user may be released.
func (m *mover) addUnknownUser(change Change[Member], group target) {
	condition := Condition{Address: change.Address, Reason: prose.Sentence("The username of %s is known only after apply.", prose.Code(change.Address))}
	m.addPossibleMove(PossibleMove{Condition: condition, To: group.possible(), Prerequisites: group.prerequisites})

	present, exists := m.result.Before.Users[change.Before.User.ID]
	if exists {
		m.unsettle(present.ID, condition)
		m.addPossibleMove(PossibleMove{Condition: condition, User: present, To: m.fallbackOfMember(change).possible()})
	}
}

// fallbackOfMember returns the group that a resource releases its user to. That is the one in state, unless
// the resource was just imported. If state has the name of a group whose ID no longer exists, it is
// the group that now has that name.
func (m *mover) fallbackOfMember(change Change[Member]) target {
	inState := change.Before.Fallback
	switch {
	case inState.ID == 0 && change.Action == Update:
		return m.groups.resolve(change.Step, change.After.Fallback, Reference{})
	case m.groups.exists(inState.ID):
		return target{id: inState.ID}
	default:
		return m.groups.resolveExact(change.Step, Reference{Name: inState.Name})
	}
}
