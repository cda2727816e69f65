package groups

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/moves"
)

// Position returns where a user is now. user.Group is where the caller last saw them, which this
// run's own writes may have overtaken.
func (s *Store) Position(user access.User) moves.Position {
	at := s.positions.Load(user.ID)
	at.IsOwnAccount = s.IsOwnAccount(user.Username)
	switch {
	case at.WasMoved:
		// The run's own write is newer than anything that the caller has seen.
	case s.records.CreatedThisRun(user.Group):
		// The user's record had the ID of a deleted group, and the server has reused it. A new group has no members.
		at.Group = 0
		at.WasMoved = true
	default:
		at.Group = user.Group
	}
	return at
}

// movedTo returns the group that this run has written the user into, or zero.
func movedTo(at moves.Position) access.ID {
	if !at.WasMoved {
		return 0
	}
	return at.Group
}

// checkAgainstOwnMoves returns a Retryable error if a group's members contradict a move that this run
// has made. Sending such a read back would undo the move.
func (s *Store) checkAgainstOwnMoves(group api.Group, members []access.Ref) error {
	isMember := idSet(members)
	for user, at := range s.positions.Snapshot() {
		if movedTo(at) != 0 && isMember[user] != (movedTo(at) == group.ID) {
			return collection.Retryable(access.Problemf("User group not changed",
				"The members of user group %q (ID %d) contradict this run's move of user %d. Either the server lags, or someone has moved the user since. "+
					"A write could undo either move, so nothing was sent. Plan and apply again.", group.Name, group.ID, user))
		}
	}
	return nil
}
