package groups

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
)

// MoveResult says what became of one intent. It is valid even if there is an error.
type MoveResult struct {
	// Decision is what the rules made of the intent. It says nothing about whether a write succeeded.
	Decision moves.Decision
	// Group is the user's group. It is zero if the user has none, or if IsUnknown is true.
	Group access.ID
	// IsUnknown means that the user may be in either the old group or the new one.
	IsUnknown bool
	Err       error

	// mayWorkAlone means that nothing was written, and that another intent of the same call may be why.
	mayWorkAlone bool
}

// MayBeIn reports whether the user is in the group, or may be.
func (r MoveResult) MayBeIn(group access.ID) bool {
	return r.IsUnknown || r.Group == group
}

// MoveShared is like Move for one intent, but shares the call with the others that are waiting.
func (s *Store) MoveShared(ctx context.Context, intent moves.Intent) MoveResult {
	result, err := s.moveBatcher.Do(ctx, intent)
	if err != nil {
		return MoveResult{Group: intent.User.Group, Err: err}
	}
	if result.mayWorkAlone {
		return s.Move(ctx, []moves.Intent{intent})[0]
	}
	return result
}

// Move carries out intents, and returns a result for each, in the same order. It writes each group
// that receives someone once. A failure in one group does not stop the others.
func (s *Store) Move(ctx context.Context, intents []moves.Intent) []MoveResult {
	results := make([]MoveResult, len(intents))
	if err := s.writeLock.Acquire(ctx, wholeWriteLock); err != nil {
		for i, intent := range intents {
			results[i] = MoveResult{Group: intent.User.Group, Err: err}
		}
		return results
	}
	defer s.writeLock.Release(wholeWriteLock)

	// claimedBy has the index of the intent that places or keeps each user.
	claimedBy := map[access.ID]int{}
	keptIn := map[access.ID]access.ID{}
	for i, intent := range intents {
		if !intent.Kind.GivesUp() {
			claimedBy[intent.User.ID] = i
		}
		if intent.Kind == moves.Keep {
			keptIn[intent.User.ID] = intent.To.ID
		}
	}

	// Step 1: settle each intent, and sort those that need the server by destination.
	arrivals := map[access.ID]*arrival{}
	for i, intent := range intents {
		at := s.Position(intent.User)
		_, isClaimedHere := claimedBy[intent.User.ID]
		if isClaimedHere && intent.Kind.GivesUp() {
			at.IsClaimed = true
		}
		if intent.Kind.GivesUp() {
			s.hasReleasedFrom.Store(at.Group, true)
		}
		decision := moves.Settle(intent, at)
		results[i] = MoveResult{Decision: decision, Group: at.Group}

		if decision.Moves || mustConfirm(intent, decision) {
			if arrivals[intent.To.ID] == nil {
				arrivals[intent.To.ID] = newArrival(s, intent.To, keptIn)
			}
			arrivals[intent.To.ID].add(intent, at, &results[i])
			continue
		}
		if !intent.Kind.GivesUp() {
			s.positions.Store(intent.User.ID, at.After(intent, decision))
		}
		s.logMove(ctx, intent, at, results[i])
	}

	// Step 2: write each destination.
	for _, destination := range slices.SortedFunc(maps.Values(arrivals), compareArrivals) {
		destination.write(ctx)
	}

	// Step 3: a release that gave way to another intent of this call ends as that one did. If that one
	// failed, the user is still where the release should have taken them from.
	for i, intent := range intents {
		claim, isClaimedHere := claimedBy[intent.User.ID]
		if intent.Kind.GivesUp() && isClaimedHere {
			results[i].Group = results[claim].Group
			results[i].IsUnknown = results[claim].IsUnknown
			results[i].Err = results[claim].Err
			results[i].mayWorkAlone = results[claim].Err != nil
		}
	}
	return results
}

// mustConfirm reports whether a decision to leave a user alone needs more than the list of users.
// That list may lag. If it contradicts the prior state of a resource that gives the user up, nothing
// would watch them afterwards, so the groups' own records must bear it out.
func mustConfirm(intent moves.Intent, decision moves.Decision) bool {
	isRelease := intent.Kind == moves.Release || intent.Kind == moves.ReleaseIfAssigned
	contradictsState := decision.Reason == moves.MovedByHand || decision.Reason == moves.InPlace && intent.From.ID != intent.To.ID
	return isRelease && contradictsState
}

// compareArrivals puts fallback groups first, so that leavers lose their access even if the run ends
// early. The group that receives the provider's own account comes last, because that move may take
// away the right to make the others.
func compareArrivals(a, b *arrival) int {
	return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.group.ID, b.group.ID))
}

// MovedByHandWarning returns the warning that a member resource leaves its user in the given group.
func (s *Store) MovedByHandWarning(ctx context.Context, username string, group access.ID) *access.Problem {
	where := "a user group that the provider cannot identify"
	if group != 0 {
		name, _ := s.records.CachedName(ctx, group) // The ID alone still identifies the group.
		where = fmt.Sprintf("user group %q (ID %d)", name, group)
	}
	// The summary has the username, because Terraform shows only one of several warnings with the same summary.
	return access.Problemf(fmt.Sprintf("User %q is not moved to the fallback group", username),
		"Someone moved %q outside Terraform, to %s. Terraform no longer manages this user and leaves them there, with that group's role. "+
			"If they should not have that access, move them in the web interface.", username, where)
}
