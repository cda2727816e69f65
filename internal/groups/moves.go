package groups

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// MoveKind says why a resource asks for a move.
type MoveKind int

// The kinds of move.
const (
	// Place puts a user in the group that the plan shows.
	Place MoveKind = iota
	// Keep is for a user whom the prior state already has in the group. It sends nothing, unless
	// another resource of this run has given the user up. It then brings them back.
	Keep
	// Release sends a user whom a resource gives up to the fallback group. It does nothing if another
	// resource of this run places or keeps the user.
	Release
)

// Move asks for one user to be in one group.
type Move struct {
	Kind MoveKind
	// User.Group is where the caller last saw the user. If that is the destination, nothing is sent.
	User access.User
	// To is the destination. If it has a name, the write checks that name.
	To access.Ref
	// OnlyFrom, if set, is the group that a user must still be in for a Release to move them.
	OnlyFrom access.ID
}

// MoveResult says where a user is after a move. It is valid even if there is an error.
type MoveResult struct {
	// Group is the user's group. It is zero if the user has none, or if IsUnknown is true.
	Group access.ID
	// IsUnknown means that the user may be in either the old group or the new one.
	IsUnknown bool
	// Warning is set if a Release left the user alone, because someone else had moved them.
	Warning *access.Problem
	Err     error

	// mayWorkAlone means that nothing was written, and that another move of the same call may be why.
	mayWorkAlone bool
}

// MayBeIn reports whether the user is in the group, or may be.
func (r MoveResult) MayBeIn(group access.ID) bool {
	return r.IsUnknown || r.Group == group
}

// MoveShared is like Move for one user, but shares the call with the other moves that are waiting.
func (s *Store) MoveShared(ctx context.Context, move Move) MoveResult {
	result, err := s.moveBatcher.Do(ctx, move)
	if err != nil {
		return MoveResult{Group: move.User.Group, Err: err}
	}
	if result.mayWorkAlone {
		return s.Move(ctx, []Move{move})[0]
	}
	return result
}

// Move moves users, and returns a result for each move, in the same order. It writes each group that
// receives someone once. A failure in one group does not stop the others.
func (s *Store) Move(ctx context.Context, moves []Move) []MoveResult {
	results := make([]MoveResult, len(moves))
	if err := s.writeLock.Acquire(ctx, wholeWriteLock); err != nil {
		for i, move := range moves {
			results[i] = MoveResult{Group: move.User.Group, Err: err}
		}
		return results
	}
	defer s.writeLock.Release(wholeWriteLock)

	// claimedBy has the position of the move that places or keeps each user.
	claimedBy := map[access.ID]int{}
	keptIn := map[access.ID]access.ID{}
	for i, move := range moves {
		if move.Kind != Release {
			claimedBy[move.User.ID] = i
		}
		if move.Kind == Keep {
			keptIn[move.User.ID] = move.To.ID
		}
	}

	// Step 1: settle the moves that need no write, and sort the others by destination.
	arrivals := map[access.ID]*arrival{}
	for i, move := range moves {
		placed, isPlaced := s.placements.Lookup(move.User.ID)
		if isPlaced && (placed.wasWritten || move.Kind == Release) {
			move.User.Group = placed.group
		}
		_, isClaimedHere := claimedBy[move.User.ID]

		switch {
		case move.Kind == Release && (isClaimedHere || placed.isClaimed()):
			results[i] = MoveResult{Group: move.User.Group}
		case move.To.ID == 0:
			// The plan keeps the user in no group, or in one that is gone.
		case move.isInPlace():
			results[i] = MoveResult{Group: move.To.ID}
			s.placements.Store(move.User.ID, placement{group: move.To.ID, wasWritten: placed.wasWritten, isFallback: move.Kind == Release})
		default:
			if arrivals[move.To.ID] == nil {
				arrivals[move.To.ID] = newArrival(s, move.To.ID, keptIn)
			}
			arrivals[move.To.ID].add(move, &results[i])
		}
	}

	// Step 2: write each destination.
	for _, destination := range slices.SortedFunc(maps.Values(arrivals), compareArrivals) {
		destination.write(ctx)
	}

	// Step 3: a release that gave way to another move of this call ends as that move did. If that move
	// failed, the user is still where the release should have taken them from.
	for i, move := range moves {
		claim, isClaimedHere := claimedBy[move.User.ID]
		if move.Kind == Release && isClaimedHere {
			results[i] = results[claim]
			results[i].mayWorkAlone = results[claim].Err != nil
		}
	}
	return results
}

// isInPlace reports whether the user is known to be in the destination already. That is in doubt if
// the prior state has them in another group, because the caller may have read a list that lags.
func (m Move) isInPlace() bool {
	return m.User.Group == m.To.ID && (m.OnlyFrom == 0 || m.OnlyFrom == m.To.ID)
}

// compareArrivals puts fallback groups first, so that leavers lose their access even if the run ends
// early. The group that receives the provider's own account comes last, because that move may take
// away the right to make the others.
func compareArrivals(a, b *arrival) int {
	return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.group, b.group))
}

// LeftInPlaceWarning returns the warning that a Release will not move the user, because someone has
// moved them out of the assigned group. It returns nil if the user will end in the fallback group.
func (s *Store) LeftInPlaceWarning(ctx context.Context, user access.User, assigned, fallback access.ID) *access.Problem {
	if access.IsStillAssigned(user.Group, assigned) || user.Group == fallback {
		return nil
	}
	where := "a user group that the provider cannot identify"
	if user.Group != 0 {
		name, _ := s.records.CachedName(ctx, user.Group) // The ID alone still identifies the group.
		where = fmt.Sprintf("user group %q (ID %d)", name, user.Group)
	}
	// The summary has the username, because Terraform shows only one of several warnings with the same summary.
	return access.Problemf(fmt.Sprintf("User %q is not moved to the fallback group", user.Username),
		"Someone moved %q outside Terraform, to %s. Terraform no longer manages this user and leaves them there, with that group's role. "+
			"If they should not have that access, move them in the web interface.", user.Username, where)
}
