package judge

import (
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// This file has the two checks of a policy that are about losing access.

// lockoutRule is the name under which the report lists a lock-out that stops a plan.
const lockoutRule = "lock-out"

// loss is what someone loses, or may lose, by the plan.
type loss struct {
	isCertain bool
	possible  access.Grants
	causes    []simulate.Cause
}

// checkLosses returns a breach for a lock-out, and one if more users than the limit lose a permission.
// Whoever may lose one counts too. limit is nil if there is none.
func checkLosses(r *simulate.Result, limit *int, isLockedOut bool) []Breach {
	var breaches []Breach
	var causes []simulate.Cause
	var count lossCount
	finder := newLossFinder(r)
	for _, user := range r.Before.SortedUsers() {
		lost := finder.lossOf(user)
		if user.ID == r.Account.ID && len(access.NeededByProvider(lost.possible)) > 0 {
			breaches = append(breaches, lockoutBreach(lost, isLockedOut))
		}

		later := finder.lossInNextPlan(user.ID)
		switch {
		case lost.isCertain:
			count.certain++
		case later.isCertain:
			count.certain++
			count.inNextPlan++
		case len(lost.possible)+len(later.possible) > 0 || finder.leavesUnknownAccess(user):
			count.possible++
		}
		causes = append(append(causes, lost.causes...), later.causes...)
	}

	if limit != nil && count.certain+count.possible > *limit {
		breaches = append(breaches, count.breach(*limit, addressesOf(causes)))
	}
	return breaches
}

func lockoutBreach(lost loss, isCertain bool) Breach {
	verb := "may lose"
	if isCertain {
		verb = "loses"
	}
	addresses := addressesOf(lost.causes)
	reason := prose.Sentence("The provider's own account %s permissions that it needs, and could not undo that. Caused by %s.",
		prose.Words(verb), prose.ListOf(addresses, prose.Code))
	return Breach{Rule: prose.Name(lockoutRule), Reason: reason, Addresses: addresses}
}

// lossCount counts users. inNextPlan is part of certain, and possible is not.
type lossCount struct {
	certain, inNextPlan, possible int
}

func (c lossCount) breach(limit int, addresses []string) Breach {
	count := access.Count(c.certain, "user") + " would lose a permission"
	if c.inNextPlan > 0 {
		count += fmt.Sprintf(", %d of them in the next plan, as unlisted members of a group that becomes exclusive", c.inNextPlan)
	}
	if c.certain <= limit {
		count += fmt.Sprintf(", and it cannot be ruled out for %d more", c.possible)
	}
	reason := prose.Sentence("%s. The policy allows %s. Check that no file was cut short. If the plan is right, split it, or raise the limit. Caused by %s.",
		prose.Words(count), prose.Words(fmt.Sprint(limit)), prose.ListOf(addresses, prose.Code))
	return Breach{Rule: prose.Name(policy.LimitField), Reason: reason, Addresses: addresses}
}

// lossFinder works out each user's loss.
type lossFinder struct {
	result *simulate.Result
	// lastMoves has the possible moves that may be a user's last. Those that may be anyone's are under zero.
	lastMoves map[access.ID][]simulate.PossibleMove
	nextMoves map[access.ID]simulate.PossibleMove
	// byFromAndTo caches the result of lossBetween, which thousands of users share.
	byFromAndTo map[[2]access.ID]loss
}

func newLossFinder(r *simulate.Result) lossFinder {
	finder := lossFinder{
		result:      r,
		lastMoves:   map[access.ID][]simulate.PossibleMove{},
		nextMoves:   map[access.ID]simulate.PossibleMove{},
		byFromAndTo: map[[2]access.ID]loss{},
	}
	for _, move := range r.PossibleMoves {
		if !move.IsTemporary && (move.User.ID != 0 || move.IsAnyone()) {
			finder.lastMoves[move.User.ID] = append(finder.lastMoves[move.User.ID], move)
		}
	}
	for _, move := range r.NextPlanMoves {
		finder.nextMoves[move.User.ID] = move
	}
	return finder
}

func (f lossFinder) lossOf(user access.User) loss {
	r := f.result
	var lost loss
	if !r.IsUnsettled(user.ID) {
		lost = f.lossBetween(user.Group, r.After.Users[user.ID].Group)
	}
	if len(lost.possible) > 0 || f.leavesUnknownAccess(user) {
		lost.causes = slices.Concat(lost.causes, r.Users[user.ID].MovedBy)
	}

	for _, move := range slices.Concat(f.lastMoves[user.ID], f.lastMoves[0]) {
		for _, group := range move.To {
			// One loss is enough for the count. Only the provider's account needs the whole list.
			if len(lost.possible) > 0 && user.ID != r.Account.ID {
				return lost
			}
			possible := f.lossBetween(user.Group, group).possible
			if len(possible) > 0 {
				lost.possible = lost.possible.Union(possible)
				lost.causes = slices.Concat(lost.causes, []simulate.Cause{{Address: move.Address}})
			}
		}
	}
	return lost
}

// lossInNextPlan returns the loss of an unlisted user whose group becomes exclusive. It counts now,
// because the next plan may be someone else's, who cannot do anything about it.
func (f lossFinder) lossInNextPlan(user access.ID) loss {
	move := f.nextMoves[user]
	for _, fallback := range move.To {
		lost := f.lossBetween(f.result.Before.Users[user].Group, fallback)
		if len(lost.possible) > 0 {
			isCertain := lost.isCertain && move.IsCertain() && len(move.To) == 1
			return loss{isCertain: isCertain, possible: lost.possible, causes: []simulate.Cause{{Address: move.Address}}}
		}
	}
	return loss{}
}

// leavesUnknownAccess reports whether a user is moved out of a group whose role the server does not show.
func (f lossFinder) leavesUnknownAccess(user access.User) bool {
	r := f.result
	_, isKnown := r.Before.Roles[r.Before.Groups[user.Group].RoleID]
	return user.Group != 0 && !isKnown && len(r.Users[user.ID].MovedBy) > 0
}

// lossBetween returns the loss of someone who goes from one group to another, or who stays in one.
func (f lossFinder) lossBetween(from, to access.ID) loss {
	key := [2]access.ID{from, to}
	lost, isCached := f.byFromAndTo[key]
	if isCached {
		return lost
	}

	r := f.result
	d := r.Compare(simulate.Transition{From: from, To: to})
	lost = loss{possible: access.Grants{}, causes: r.Causes(d)}
	roles := []access.ID{d.ToRole}
	if effect := r.Groups[to]; len(effect.PossibleRoles) > 0 {
		roles = effect.PossibleRoles
		lost.causes = append(lost.causes, simulate.Cause{Address: effect.RoleCondition.Address})
	}
	for _, role := range roles {
		keeps := r.After.GrantsOfRole(role)
		if role != d.FromRole && !role.IsPlaceholder() {
			// Only what the server shows counts, and the other role may well have the hidden permissions.
			keeps = keeps.Union(r.Before.HiddenGrants())
		}
		for _, unknown := range r.Roles[role].PossibleGrants {
			keeps = keeps.Subtract(unknown.Grants)
			if unknown.IsAnything {
				keeps = nil
			}
			lost.causes = append(lost.causes, simulate.Cause{Address: unknown.Address})
		}
		lost.possible.Add(r.Before.GrantsOfRole(d.FromRole).GainsOver(keeps))
	}

	lost.isCertain = len(d.Loses) > 0 && len(lost.possible) > 0
	if len(lost.possible) == 0 {
		lost.causes = nil
	}
	f.byFromAndTo[key] = lost
	return lost
}
