package moves

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// Stop is a group that a user may be in during an apply, or after it.
type Stop struct {
	Group access.ID
	// Intent is the index of the intent that takes the user there, or NeverMoved.
	Intent int
}

// NeverMoved is the Intent of the stop where the user is before the apply.
const NeverMoved = -1

// Outcome has every stop that some order of a user's intents leads to.
type Outcome struct {
	// Ends has the stops where the user may be once all intents are settled. It is never empty.
	Ends []Stop
	// Passes has the stops that the user may reach and leave again. An apply that fails can leave them there.
	Passes []Stop
}

// Outcomes settles one user's intents in every order, because Terraform promises none.
func Outcomes(start Position, intents []Intent) Outcome {
	s := search{intents: intents, isSettled: make([]bool, len(intents)), visited: map[searchState]bool{}}
	s.continueFrom(start, Stop{Group: start.Group, Intent: NeverMoved})
	return s.outcome
}

// FinalGroup returns the group that the user ends in, and false if that depends on the order.
func (o Outcome) FinalGroup() (access.ID, bool) {
	group := o.Ends[0].Group
	dependsOnOrder := slices.ContainsFunc(o.Ends, func(stop Stop) bool { return stop.Group != group })
	return group, !dependsOnOrder
}

// search walks through the orders depth first.
type search struct {
	intents   []Intent
	isSettled []bool
	// visited keeps the search from repeating orders that have led to the same point.
	visited map[searchState]bool
	outcome Outcome
}

type searchState struct {
	at   Position
	stop Stop
	// settled has one character for each intent.
	settled string
}

func (s *search) continueFrom(at Position, stop Stop) {
	if !slices.Contains(s.isSettled, false) {
		s.outcome.Ends = addStop(s.outcome.Ends, stop)
		return
	}
	if !s.isFirstVisit(at, stop) {
		return
	}

	for i, intent := range s.intents {
		if s.isSettled[i] {
			continue
		}
		decision := Settle(intent, at)
		next := stop
		if decision.Moves {
			next = Stop{Group: intent.To.ID, Intent: i}
		}
		if decision.Moves && stop.Intent != NeverMoved {
			s.outcome.Passes = addStop(s.outcome.Passes, stop)
		}

		s.isSettled[i] = true
		s.continueFrom(at.After(intent, decision), next)
		s.isSettled[i] = false
	}
}

func (s *search) isFirstVisit(at Position, stop Stop) bool {
	settled := make([]byte, len(s.isSettled))
	for i, isSettled := range s.isSettled {
		if isSettled {
			settled[i] = 1
		}
	}
	state := searchState{at: at, stop: stop, settled: string(settled)}
	isFirst := !s.visited[state]
	s.visited[state] = true
	return isFirst
}

func addStop(stops []Stop, stop Stop) []Stop {
	if slices.Contains(stops, stop) {
		return stops
	}
	return append(stops, stop)
}
