package review

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// This file has what the two resources that move users have in common.

// possibleMove is a group that a user may get into, for good or for a moment.
type possibleMove struct {
	uncertainty
	// user is the zero value if the user is unknown, or has no account yet.
	user access.User
	to   []access.ID
	// isTemporary means that the user passes through the group during the apply.
	isTemporary bool
	// prerequisites has the resources that Terraform applies before the move.
	prerequisites map[string]bool
}

// isAnyone reports whether the move may be that of any user.
func (m possibleMove) isAnyone() bool {
	return m.user.ID == 0 && m.user.Username == ""
}

// isUnplaced reports whether the user's final group is not certain.
func (s *simulation) isUnplaced(user access.ID) bool {
	_, isUnplaced := s.unplacedUsers[user]
	return isUnplaced
}

// departure is a user whom a create or an update takes out of a group. Terraform may run such a step
// after it has tried to destroy that group.
type departure struct {
	user, to access.ID
}

// release is a resource's giving up of some users, who go to its fallback group.
type release struct {
	change   ResourceChange
	users    []access.User
	fallback target
}

// applyMoves follows the provider's rule: a user whom one resource gives up and another places ends
// in the new group, but may pass through the fallback group on the way.
func (s *simulation) applyMoves() {
	if s.before.Users == nil {
		s.applyMembersWithoutUsers()
		s.applyMembershipsWithoutUsers()
		return
	}
	users := s.before.UserIndex()
	for _, r := range slices.Concat(s.applyMembers(users), s.applyMemberships(users)) {
		s.release(r)
	}
}

// place moves a user whom a resource lists.
func (s *simulation) place(change ResourceChange, user access.User, group target) {
	s.claimedUsers[user.ID] = true
	if group.id == user.Group && group.id != 0 || len(group.possible()) == 0 {
		return
	}
	if change.Action != DeleteThenCreate {
		s.departures[user.Group] = append(s.departures[user.Group], departure{user: user.ID, to: group.id})
	}
	s.move(change, user, group)
}

func (s *simulation) release(r release) {
	var passers []access.User
	for _, user := range r.users {
		switch {
		case user.Group == r.fallback.id && user.Group != 0:
			// The user is there already.
		case s.claimedUsers[user.ID]:
			passers = append(passers, user)
		default:
			if !r.change.Deletes() {
				s.departures[user.Group] = append(s.departures[user.Group], departure{user: user.ID, to: r.fallback.id})
			}
			s.move(r.change, user, r.fallback)
		}
	}
	if len(passers) > 0 {
		s.passThroughFallback(r, passers)
	}
}

// passThroughFallback handles the released users whom another resource places.
func (s *simulation) passThroughFallback(r release, users []access.User) {
	passage := words("may pass through the fallback group during the apply")
	if r.fallback.id != 0 {
		passage = sentence("may pass through the fallback group %s during the apply", s.groupName(r.fallback.id))
	}
	address := r.change.Address
	reason := uncertainty{address: address, reason: sentence("A user of %s %s.", identifier(address), passage)}

	var names []phrase
	for _, user := range users {
		names = append(names, s.userName(user.ID))
		s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: reason, user: user, to: r.fallback.possible(), isTemporary: true})
		if r.change.Deletes() {
			// The destroy takes the user out before Terraform destroys the group.
			s.departures[user.Group] = slices.DeleteFunc(s.departures[user.Group], func(d departure) bool { return d.user == user.ID })
		}
	}
	s.addWarning(r.change, sentence("%s %s.", joinPhrases(names), passage))
}

// move puts a user in a group or, if the group is not certain, records where they may end up.
func (s *simulation) move(change ResourceChange, user access.User, group target) {
	if group.id == 0 {
		s.unplacedUsers[user.ID] = group.uncertainty
		s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: group.uncertainty, user: user, to: group.candidates, prerequisites: group.prerequisites})
		return
	}
	user.Group = group.id
	s.after.Users[user.ID] = user
	s.movePrerequisites[user.ID] = group.prerequisites
	s.userWrites[user.ID] = append(s.userWrites[user.ID], cause{address: change.Address, isInferred: group.isInferred})
}

// moveUnreadableUsers is for an account that may not read users. Anyone may then reach the destinations.
func (s *simulation) moveUnreadableUsers(change ResourceChange, sources, destinations []access.ID) {
	s.addUnknown(change, words("The account may not read users, so the review cannot tell which groups its users come from."))
	reason := sentence("The account may not read users, so the review cannot tell what the users of %s have now.", identifier(change.Address))
	s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: uncertainty{address: change.Address, reason: reason}, to: destinations})
	for _, from := range sources {
		s.departures[from] = append(s.departures[from], departure{})
	}
}
