package groups

import (
	"context"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/once"
)

// moveLog keeps the writes of different groups from undoing each other.
//
// An update of a group lists all its members, and the server moves every listed user into that group.
// So a write based on a read from before a move would pull the user back.
type moveLog struct {
	// inWrite locks the users that a write under way lists.
	inWrite once.SetLocks[access.ID]
	// started has the users whom this run has begun to move, and finished has where it has moved them.
	started  once.Map[access.ID, bool]
	finished once.Map[access.ID, move]

	// perUser lets one member resource at a time act on a user.
	perUser once.Locks[access.ID]
	// placed has the users whom a member resource of this run has put, or kept, in its group.
	placed once.Map[access.ID, bool]
	// released has the names of the users whom this run has sent to a fallback group.
	released once.Map[access.ID, string]
}

type move struct {
	to         access.ID
	finishedAt time.Time
}

func (m *moveLog) record(user, to access.ID) {
	m.finished.Store(user, move{to: to, finishedAt: time.Now()})
}

func (m *moveLog) usersMovedTo(group access.ID) []access.ID {
	var users []access.ID
	for user, latest := range m.finished.Snapshot() {
		if latest.to == group {
			users = append(users, user)
		}
	}
	return users
}

// lockUsers keeps other writes away from the users that a write of this group will list.
func (m *moveLog) lockUsers(ctx context.Context, record api.Group, changes []*change) (unlock func(), err error) {
	if !record.Members.IsKnown {
		// The members are not known yet, so this write must wait for all others.
		return m.inWrite.Lock(ctx, nil)
	}
	users := map[access.ID]bool{}
	for _, member := range record.Members.Entries {
		users[member.ID] = true
	}
	for _, c := range changes {
		if c.isMove() {
			users[c.joiner.ID] = true
		}
	}
	return m.inWrite.Lock(ctx, users)
}

// withoutMovedAway returns the members without those whom this run has moved to another group since
// the read began. If the read contradicts a move in any other way, it returns a Retryable error.
func (m *moveLog) withoutMovedAway(read collection.Snapshot[api.Group], members []access.Ref) ([]access.Ref, error) {
	group := read.Record
	var staying []access.Ref
	isMember := make(map[access.ID]bool, len(members))
	moves := m.finished.Snapshot()

	for _, member := range members {
		isMember[member.ID] = true
		latest, wasMoved := moves[member.ID]
		if !wasMoved || latest.to == group.ID {
			staying = append(staying, member)
		} else if latest.finishedAt.Before(read.StartedAt) {
			return nil, contradictsMove(group, member.ID)
		}
	}
	for user, latest := range moves {
		if latest.to == group.ID && !isMember[user] {
			return nil, contradictsMove(group, user)
		}
	}
	return staying, nil
}

func contradictsMove(group api.Group, user access.ID) error {
	return collection.Retryable(access.Problemf("User group not changed",
		"The members of user group %q (ID %d) contradict this run's move of user %d. Either the server lags, or someone has moved the user since. "+
			"A write could undo either move, so nothing was sent. Plan and apply again.", group.Name, group.ID, user))
}
