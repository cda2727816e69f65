package groups

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// placement is where this run has placed a user. Only Move sets one, while it holds the whole write lock.
type placement struct {
	// group is zero if a write may have moved the user, and the run cannot tell.
	group access.ID
	// wasWritten is false if the user was in the group already.
	wasWritten bool
	// isFallback means that a resource gave the user up, and that no other has claimed them since.
	isFallback bool
}

// isClaimed reports whether a resource of this run wants the user to stay where they are.
func (p placement) isClaimed() bool {
	return p.group != 0 && !p.isFallback
}

// movedTo returns the group that this run has written the user into, or zero.
func (p placement) movedTo() access.ID {
	if !p.wasWritten {
		return 0
	}
	return p.group
}

// checkAgainstOwnMoves returns a Retryable error if a group's members contradict a move that this run
// has made. Sending such a read back would undo the move.
func (s *Store) checkAgainstOwnMoves(group api.Group, members []access.Ref) error {
	isMember := idSet(members)
	for user, placed := range s.placements.Snapshot() {
		if placed.movedTo() != 0 && isMember[user] != (placed.movedTo() == group.ID) {
			return collection.Retryable(access.Problemf("User group not changed",
				"The members of user group %q (ID %d) contradict this run's move of user %d. Either the server lags, or someone has moved the user since. "+
					"A write could undo either move, so nothing was sent. Plan and apply again.", group.Name, group.ID, user))
		}
	}
	return nil
}
