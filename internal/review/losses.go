package review

import (
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

// This file has the two checks of a policy that are about losing access.

// lockoutRule is the name under which the report lists a lock-out that stops a plan.
const lockoutRule = "lock-out"

// loss is what someone loses, or may lose, by the plan.
type loss struct {
	// certain is part of possible.
	certain, possible access.Grants
	causes            []cause
}

// checkLosses returns a breach for a lock-out, and one if more users than the limit lose a permission.
// Whoever may lose one counts too. limit is nil if there is none.
func (s *simulation) checkLosses(limit *int, isLockedOut bool) []Breach {
	var breaches []Breach
	var causes []cause
	certain, possible := 0, 0
	finder := s.newLossFinder()
	for _, user := range s.before.SortedUsers() {
		lost := finder.lossOf(user)
		if len(lost.certain) > 0 {
			certain++
		}
		if len(lost.possible) > 0 {
			possible++
		}
		causes = append(causes, lost.causes...)

		if s.before.isOwnAccount(user) && len(neededByProvider(lost.possible)) > 0 {
			verb := "may lose"
			if isLockedOut {
				verb = "loses"
			}
			addresses := addressesOf(lost.causes)
			reason := sentence("The provider's own account %s permissions that it needs, and could not undo that. Caused by %s.",
				words(verb), joinPhrases(identifiers(addresses)))
			breaches = append(breaches, *newBreach(lockoutRule, addresses, reason))
		}
	}

	if limit != nil && possible > *limit {
		count := access.Count(certain, "user") + " would lose a permission"
		if certain <= *limit {
			count += fmt.Sprintf(", and it cannot be ruled out for %d more", possible-certain)
		}
		addresses := addressesOf(causes)
		reason := sentence("%s. The policy allows %s. Check that no file was cut short. If the plan is right, split it, or raise the limit. Caused by %s.",
			words(count), words(fmt.Sprint(*limit)), joinPhrases(identifiers(addresses)))
		breaches = append(breaches, *newBreach(policy.LimitField, addresses, reason))
	}
	return breaches
}

// neededByProvider returns the part of some grants without which the provider cannot work.
func neededByProvider(grants access.Grants) access.Grants {
	needed := access.Grants{}
	for _, key := range []access.Key{"AAA/Permissions", access.RolesPermission, "AAA/UserGroups"} {
		needed[key] = grants[key].Intersect(access.Grant{access.Read: true, access.Update: true})
	}
	return needed.WithoutBlanks()
}

// lossFinder works out each user's loss.
type lossFinder struct {
	*simulation
	// movesByUser has the moves that may be a user's last. Those that may be anyone's are under zero.
	movesByUser map[access.ID][]possibleMove
	// byFromAndTo caches the result of lossBetween, which thousands of users share.
	byFromAndTo map[[2]access.ID]loss
}

func (s *simulation) newLossFinder() lossFinder {
	finder := lossFinder{simulation: s, movesByUser: map[access.ID][]possibleMove{}, byFromAndTo: map[[2]access.ID]loss{}}
	for _, move := range s.possibleMoves {
		if !move.isTemporary && (move.user.ID != 0 || move.isAnyone()) {
			finder.movesByUser[move.user.ID] = append(finder.movesByUser[move.user.ID], move)
		}
	}
	return finder
}

func (f lossFinder) lossOf(user access.User) loss {
	var lost loss
	if !f.isUnplaced(user.ID) {
		lost = f.lossBetween(user.Group, f.after.Users[user.ID].Group)
	}
	if len(lost.possible) > 0 {
		lost.causes = slices.Concat(lost.causes, f.userWrites[user.ID])
	}

	for _, move := range slices.Concat(f.movesByUser[user.ID], f.movesByUser[0]) {
		for _, group := range move.to {
			// One loss is enough for the count. Only the provider's account needs the whole list.
			if len(lost.possible) > 0 && !f.before.isOwnAccount(user) {
				return lost
			}
			possible := f.lossBetween(user.Group, group).possible
			if len(possible) > 0 {
				lost.possible = lost.possible.Union(possible)
				lost.causes = slices.Concat(lost.causes, []cause{{address: move.address}})
			}
		}
	}
	return lost
}

// lossBetween returns the loss of someone who goes from one group to another, or who stays in one.
func (f lossFinder) lossBetween(from, to access.ID) loss {
	key := [2]access.ID{from, to}
	lost, isCached := f.byFromAndTo[key]
	if isCached {
		return lost
	}

	d := f.compare(transition{from: from, to: to})
	lost = loss{certain: d.loses, possible: access.Grants{}, causes: f.causes(d)}
	roles := []access.ID{d.toRole}
	if uncertain, isUncertain := f.possibleRoles[to]; isUncertain {
		roles = uncertain.candidates
		lost.causes = append(lost.causes, cause{address: uncertain.uncertainty.address})
	}
	for _, role := range roles {
		had := f.before.GrantsOfRole(d.fromRole)
		if d.fromRole != 0 && d.fromRole != role {
			had = had.Union(f.before.HiddenGrants())
		}
		keeps := f.after.GrantsOfRole(role)
		for _, unknown := range f.possibleGrants[role] {
			keeps = keeps.Subtract(unknown.grants)
			if unknown.isAnything {
				keeps = nil
			}
			lost.causes = append(lost.causes, cause{address: unknown.address})
		}
		lost.possible.Add(had.GainsOver(keeps))
	}
	if len(lost.possible) == 0 {
		lost.causes = nil
	}
	f.byFromAndTo[key] = lost
	return lost
}
