package simulate

import (
	"maps"
	"math"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/prose"
)

// mover works out where each user ends up. The rules are those of package moves. What it adds is that
// a plan may not show a user, or a group.
type mover struct {
	result  *Result
	groups  records
	users   access.UserIndex
	account string

	// requests has what the plan's resources want for each user.
	requests map[access.ID][]request
	// lateDepartures has the groups that a create or an update takes users out of, each with their
	// destinations. Terraform may run such a step after it has tried to destroy the group.
	lateDepartures map[access.ID][]access.ID
}

// request is one intent, with the resource that it comes from.
type request struct {
	intent moves.Intent
	step   Step
	to     target
	// mayBeExclusive is set for an eviction if the plan does not show all of the exclusive groups.
	mayBeExclusive map[access.ID]bool
}

func newMover(result *Result, groups records, users access.UserIndex, account string) *mover {
	return &mover{
		result:         result,
		groups:         groups,
		users:          users,
		account:        account,
		requests:       map[access.ID][]request{},
		lateDepartures: map[access.ID][]access.ID{},
	}
}

func (m *mover) apply(changes Resources) {
	if m.result.Before.Users == nil {
		m.applyWithoutUsers(changes)
		return
	}

	for change := range changed(changes.Members) {
		m.addMember(change)
	}
	var exclusives []exclusiveGroups
	for change := range changed(changes.Memberships) {
		exclusives = append(exclusives, m.addMemberships(change))
	}

	remarks := remarks{}
	for _, user := range m.result.Before.SortedUsers() {
		if len(m.requests[user.ID]) > 0 {
			m.settle(user, m.requests[user.ID], remarks)
		}
	}
	for _, key := range slices.SortedFunc(maps.Keys(remarks), compareRemarks) {
		m.result.addWarning(Step{Address: key.address}, key.text(m.result, remarks[key]))
	}
	for _, exclusive := range exclusives {
		m.addNextPlanMoves(exclusive)
	}
}

func (m *mover) isOwnAccount(username string) bool {
	return m.users.IsAccount(m.account, username)
}

func (m *mover) positionOf(user access.User) moves.Position {
	return moves.Position{Group: user.Group, IsOwnAccount: m.isOwnAccount(user.Username)}
}

// add notes an intent. A destination that is not certain gets an ID that no other group or destination has.
func (m *mover) add(r request) {
	user := r.intent.User.ID
	r.intent.To.ID = r.to.id
	if len(r.to.candidates) > 0 {
		r.intent.To.ID = math.MinInt32 + access.ID(len(m.requests[user]))
	}
	m.requests[user] = append(m.requests[user], r)
}

// settle records the outcome of all that the plan wants for one user.
func (m *mover) settle(user access.User, requests []request, remarks remarks) {
	outcome := m.outcomeOf(user, requests)
	finalGroup, isCertain := outcome.FinalGroup()
	first := outcome.Ends[0].Intent

	switch {
	case isCertain && first == moves.NeverMoved:
		remarks.addStay(user, m.positionOf(user), requests)
	case isCertain && len(requests[first].to.candidates) == 0:
		m.move(user, finalGroup, outcome.Ends, requests)
	default:
		m.addPossibleEnds(user, outcome.Ends, requests)
	}

	for _, stop := range outcome.Passes {
		if !isCertain || stop.Group != finalGroup {
			m.addPassage(user, requests[stop.Intent], remarks)
		}
	}
	m.addLateDepartures(user, outcome, requests)
}

// outcomeOf also tries the case that every group which may be exclusive is.
func (m *mover) outcomeOf(user access.User, requests []request) moves.Outcome {
	intents := make([]moves.Intent, len(requests))
	for i, r := range requests {
		intents[i] = r.intent
	}
	outcome := moves.Outcomes(m.positionOf(user), intents)

	for i, r := range requests {
		if r.mayBeExclusive != nil {
			intents[i].Exclusive = r.mayBeExclusive
			other := moves.Outcomes(m.positionOf(user), intents)
			outcome.Ends = slices.Concat(outcome.Ends, other.Ends)
			outcome.Passes = slices.Concat(outcome.Passes, other.Passes)
		}
	}
	return outcome
}

func (m *mover) move(user access.User, group access.ID, ends []moves.Stop, requests []request) {
	if group == user.Group {
		return
	}
	effect := m.result.Users[user.ID]
	for _, stop := range ends {
		r := requests[stop.Intent]
		effect.MovedBy = append(effect.MovedBy, Cause{Address: r.step.Address, IsInferred: r.to.isInferred})
	}
	if len(ends) == 1 {
		effect.Prerequisites = requests[ends[0].Intent].to.prerequisites
	}
	m.result.Users[user.ID] = effect
	user.Group = group
	m.result.After.Users[user.ID] = user
}

// addPossibleEnds handles a user whose final group depends on an unknown value, or on the order of steps.
func (m *mover) addPossibleEnds(user access.User, ends []moves.Stop, requests []request) {
	for _, stop := range ends {
		if stop.Intent == moves.NeverMoved {
			continue
		}
		r := requests[stop.Intent]
		condition := r.to.condition
		if condition.IsCertain() {
			condition = Condition{Address: r.step.Address, Reason: prose.Sentence(
				"Whether %s has the last word on %s depends on the order of the apply, or on a value that is known only then.",
				prose.Code(r.step.Address), prose.User(user))}
			m.result.addUnknown(r.step, prose.Sentence("%s may end in %s. %s", prose.User(user), m.result.GroupName(r.to.id), condition.Reason))
		}
		m.unsettle(user.ID, condition)
		m.addPossibleMove(PossibleMove{Condition: condition, User: user, To: r.to.possible(), Prerequisites: r.to.prerequisites})
	}

	mayStay := slices.ContainsFunc(ends, func(stop moves.Stop) bool { return stop.Intent == moves.NeverMoved })
	if mayStay {
		m.addPossibleMove(PossibleMove{Condition: m.result.Users[user.ID].Unsettled, User: user, To: []access.ID{user.Group}})
	}
}

func (m *mover) unsettle(user access.ID, condition Condition) {
	effect := m.result.Users[user]
	effect.Unsettled = condition
	m.result.Users[user] = effect
}

func (m *mover) addPossibleMove(move PossibleMove) {
	m.result.PossibleMoves = append(m.result.PossibleMoves, move)
}

// addPassage handles a user whom one resource may send to its fallback group, before another takes them on.
func (m *mover) addPassage(user access.User, r request, remarks remarks) {
	key := remark{address: r.step.Address, isPassage: true, group: r.to.id}
	remarks[key] = append(remarks[key], user)
	condition := Condition{Address: r.step.Address, Reason: prose.Sentence("A user of %s %s.", prose.Code(r.step.Address), key.passage(m.result))}
	m.addPossibleMove(PossibleMove{Condition: condition, User: user, To: r.to.possible(), IsTemporary: true})
}

func (m *mover) addLateDepartures(user access.User, outcome moves.Outcome, requests []request) {
	var destinations []access.ID
	for _, stop := range slices.Concat(outcome.Ends, outcome.Passes) {
		if stop.Intent == moves.NeverMoved {
			continue
		}
		r := requests[stop.Intent]
		if r.intent.Kind.GivesUp() && r.step.Deletes() {
			// Terraform destroys that resource, which takes the user out, before it destroys the group.
			return
		}
		destinations = append(destinations, r.to.id)
	}
	m.lateDepartures[user.Group] = append(m.lateDepartures[user.Group], destinations...)
}

// applyWithoutUsers is for an account that may not read users. Anyone may then reach the destinations.
func (m *mover) applyWithoutUsers(changes Resources) {
	for change := range changed(changes.Members) {
		destinations := m.fallbackOfMember(change).possible()
		if change.Writes() {
			destinations = slices.Concat(destinations, m.groups.resolve(change.Step, change.After.Group, change.updatedFrom().Group).possible())
		}
		m.moveUnreadableUsers(change.Step, []access.ID{change.Before.Group.ID}, destinations)
	}
	for change := range changed(changes.Memberships) {
		var sources []access.ID
		for _, group := range change.Before.Members {
			sources = append(sources, m.groups.findBefore(group.Name)...)
		}
		m.moveUnreadableUsers(change.Step, sources, m.groups.surviving)
	}
}

func (m *mover) moveUnreadableUsers(step Step, sources, destinations []access.ID) {
	m.result.addUnknown(step, prose.Words("The account may not read users, so the review cannot tell which groups its users come from."))
	reason := prose.Sentence("The account may not read users, so the review cannot tell what the users of %s have now.", prose.Code(step.Address))
	m.addPossibleMove(PossibleMove{Condition: Condition{Address: step.Address, Reason: reason}, To: destinations})
	for _, from := range sources {
		const unknownDestination = 0
		m.lateDepartures[from] = append(m.lateDepartures[from], unknownDestination)
	}
}
