package simulate

import (
	"maps"
	"slices"
	"sync"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/prose"
)

// exclusiveGroups is what a memberships resource will claim after the apply.
type exclusiveGroups struct {
	change Change[Memberships]
	listed []moves.Entry
	// certain is part of possible. condition says why they differ, if they do.
	certain, possible map[access.ID]bool
	condition         Condition
}

// addMemberships adds the requests of a memberships resource.
func (m *mover) addMemberships(change Change[Memberships]) exclusiveGroups {
	prior := m.priorEntries(change)
	if change.After.HasUnknownMembers {
		m.addUnknownMembers(change.Step, prior)
		return exclusiveGroups{}
	}
	planned, references := m.plannedEntries(change)
	exclusive := m.resolveExclusive(change)
	exclusive.listed = planned

	intents := moves.Memberships{Prior: prior, Planned: planned, Exclusive: exclusive.certain}.Intents()
	if change.isReplacement() {
		intents = replacementIntents(change.Action, moves.Memberships{Prior: prior}.Intents(), moves.Memberships{Planned: planned}.Intents())
	}

	// An update uses the planned fallback group, and a destroy the one in state. Like the provider, this
	// looks it up only if someone may go there.
	fallbackReference := change.After.Fallback
	if change.Deletes() {
		fallbackReference = change.Before.Fallback
	}
	fallback := sync.OnceValue(func() target { return m.groups.resolve(change.Step, fallbackReference, Reference{}) })

	for _, intent := range intents {
		r := request{intent: intent, step: change.Step}
		if intent.Kind == moves.Evict && change.Action == Update && !exclusive.condition.IsCertain() {
			r.mayBeExclusive = exclusive.possible
		}
		switch {
		case intent.Kind == moves.Keep:
			r.to = target{id: onlyOne(m.groups.find(intent.To.Name))}
		case intent.Kind == moves.Place:
			r.to = m.groups.resolve(change.Step, references[intent.User.ID], Reference{})
		case r.mayBeExclusive != nil || moves.Settle(intent, m.positionOf(intent.User)).Moves:
			r.to = fallback()
		default:
			r.to = target{id: onlyOne(m.groups.find(fallbackReference.Name))}
		}

		isRefused := len(r.to.possible()) == 0 && moves.Settle(intent, m.positionOf(intent.User)).Moves
		if !isRefused {
			m.add(r)
		}
	}
	return exclusive
}

// priorEntries returns the entries in state that mean one user, and warns of the removed ones that do not.
func (m *mover) priorEntries(change Change[Memberships]) []moves.Entry {
	var entries []moves.Entry
	var lost []prose.Text
	for _, username := range slices.Sorted(maps.Keys(change.Before.Members)) {
		matches := m.users.Matches(username)
		if len(matches) != 1 {
			if _, isPlanned := change.After.Members[username]; !isPlanned {
				lost = append(lost, prose.User(access.User{Username: username}))
			}
			continue
		}
		name := change.Before.Members[username].Name
		group := access.Ref{ID: onlyOne(m.groups.findBefore(name)), Name: name}
		entries = append(entries, moves.Entry{User: matches[0], Group: group, IsUnlisted: change.Before.Unlisted[username]})
	}
	if len(lost) > 0 {
		m.result.addWarning(change.Step, prose.Sentence("The server has no user, or several, for the removed entries of %s, so the apply moves nobody for them. "+
			"A renamed account keeps its group.", prose.List(lost)))
	}
	return entries
}

// plannedEntries returns the planned entries whose user exists, and each user's reference to their group.
func (m *mover) plannedEntries(change Change[Memberships]) (entries []moves.Entry, references map[access.ID]Reference) {
	references = make(map[access.ID]Reference, len(change.After.Members))
	for _, username := range slices.Sorted(maps.Keys(change.After.Members)) {
		reference := change.After.Members[username]
		matches := m.users.Matches(username)
		switch {
		case len(matches) == 1:
			references[matches[0].ID] = reference
			entries = append(entries, moves.Entry{User: matches[0], Group: access.Ref{Name: reference.Name}, HasUnknownGroup: reference.UnknownAttribute != ""})
		case len(matches) == 0 && change.After.MaySkipMissingUsers:
			m.addFutureUser(change, username)
		default:
			m.result.addRefusal(change.Step, prose.Words("The server has no user for one of its usernames, or has several."))
		}
	}
	return entries, references
}

// addFutureUser counts a user who has no account yet as a joiner. The account may exist by the time of the apply.
func (m *mover) addFutureUser(change Change[Memberships], username string) {
	m.result.FutureUsers = append(m.result.FutureUsers, username)
	reference := change.After.Members[username]
	prior, isInState := change.updatedFrom().Members[username]
	if isInState && reference.UnknownAttribute == "" && prior.Name == reference.Name {
		return
	}

	user := access.User{Username: username}
	group := m.groups.resolve(change.Step, reference, Reference{})
	m.result.addWarning(change.Step,
		prose.Sentence("The server has no user %s yet, so the apply skips that entry unless the account exists by then.", prose.User(user)))
	reason := prose.Sentence("%s lists %s, who has no account yet and will get that group's access.", prose.Code(change.Address), prose.User(user))
	m.addPossibleMove(PossibleMove{
		Condition:     Condition{Address: change.Address, Reason: reason},
		User:          user,
		To:            group.possible(),
		Prerequisites: group.prerequisites,
	})
}

// addUnknownMembers handles a map that is unknown until apply. Anyone may then go to any group.
func (m *mover) addUnknownMembers(step Step, prior []moves.Entry) {
	condition := Condition{Address: step.Address, Reason: prose.Sentence("The members of %s are known only after apply.", prose.Code(step.Address))}
	m.addPossibleMove(PossibleMove{Condition: condition, To: m.groups.surviving})
	for _, entry := range prior {
		m.unsettle(entry.User.ID, condition)
	}
}

func (m *mover) resolveExclusive(change Change[Memberships]) exclusiveGroups {
	exclusive := exclusiveGroups{change: change, certain: map[access.ID]bool{}, possible: map[access.ID]bool{}}
	for _, reference := range change.After.Exclusive {
		group := m.groups.resolve(change.Step, reference, Reference{})
		if group.id != 0 {
			exclusive.certain[group.id] = true
		}
		for _, id := range group.possible() {
			exclusive.possible[id] = true
		}
		exclusive.condition = exclusive.condition.Or(group.condition)
	}
	return exclusive
}

// addNextPlanMoves finds those who are in an exclusive group after the apply, without being listed.
// This plan cannot show them, because its refresh did not know yet that their group is exclusive.
func (m *mover) addNextPlanMoves(exclusive exclusiveGroups) {
	if len(exclusive.possible) == 0 {
		return
	}
	step := exclusive.change.Step
	unlisted := moves.Unlisted(m.result.After.SortedUsers(), exclusive.listed, exclusive.possible, m.isOwnAccount)
	if len(unlisted) == 0 {
		return
	}

	fallback := m.groups.resolve(step, exclusive.change.After.Fallback, Reference{})
	var certain []access.User
	for _, user := range unlisted {
		condition := m.result.Users[user.ID].Unsettled
		if !exclusive.certain[user.Group] {
			condition = exclusive.condition
		}
		if condition.IsCertain() {
			certain = append(certain, user)
		}
		condition.Address = step.Address
		m.result.NextPlanMoves = append(m.result.NextPlanMoves, PossibleMove{Condition: condition, User: user, To: fallback.possible()})
	}

	if len(certain) > 0 {
		describe := func(user access.User) prose.Text {
			return prose.Sentence("%s in %s", prose.User(user), m.result.GroupName(user.Group))
		}
		m.result.addWarning(step, prose.Sentence("The next plan will move these unlisted members of exclusive groups to the fallback group, unless you list them: %s.",
			prose.ListOf(certain, describe)))
	}
}
