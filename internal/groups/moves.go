package groups

import (
	"context"
	"errors"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/once"
)

// moves keeps the writes of different groups from undoing each other: a write moves every user that it names.
type moves struct {
	inFlight once.SetLocks[access.ID]
	moved    once.Map[access.ID, move]

	userLocks once.Locks[access.ID]
	// placed has the users whom a resource of this run has put where its configuration says.
	placed once.Map[access.ID, bool]
}

type move struct {
	to    access.ID
	ended time.Time
}

// reserve keeps other writes off the users that this one will name.
func (m *moves) reserve(ctx context.Context, record api.Group, edits []*edit) (release func(), err error) {
	if !record.Members.Certain {
		return m.inFlight.Lock(ctx, nil)
	}
	users := map[access.ID]bool{}
	for _, member := range record.Members.Entries {
		users[access.ID(member.ID)] = true
	}
	for _, e := range edits {
		users[e.Change.joiner.ID] = e.Change.joiner.ID != 0
	}
	delete(users, 0)
	return m.inFlight.Lock(ctx, users)
}

// withoutMoved leaves out the members whom this run has moved away since the read began. Any other conflict with its moves is in doubt.
func (m *moves) withoutMoved(read collection.Reading[api.Group], members []api.Member) (staying []api.Member, err error) {
	id, moved := access.ID(read.Record.ID), m.moved.Snapshot()
	for _, member := range members {
		switch move, isMoved := moved[access.ID(member.ID)]; {
		case !isMoved || move.to == id:
			staying = append(staying, member)
		case move.ended.Before(read.Began):
			return nil, contradicted(read.Record, access.ID(member.ID))
		}
		delete(moved, access.ID(member.ID))
	}
	for user, move := range moved {
		if move.to == id {
			return nil, contradicted(read.Record, user)
		}
	}
	return staying, nil
}

func contradicted(record api.Group, user access.ID) error {
	return collection.Doubt(access.Problemf("User group not changed",
		"The members of user group %q (ID %d) contradict this run's move of user %d: the server lags, or someone has moved them since. "+
			"A write could undo either move, so nothing was sent. Plan and apply again.", record.Name, record.ID, user))
}

// admit returns the users who join, without those who have left the group that they were to be taken from.
func (s *Store) admit(ctx context.Context, edits []*edit) (joiners []access.User, err error) {
	sources := map[access.ID][]api.Member{0: nil}
	for _, e := range edits {
		user, from := e.Change.joiner, e.Change.onlyFrom
		if _, isRead := sources[from]; !isRead {
			record, err := s.records.Read(ctx, from)
			if sources[from] = nil; err == nil {
				sources[from], err = s.membersOf(ctx, record)
			}
			if err != nil && !errors.Is(err, access.ErrGone) {
				return nil, err
			}
		}
		if from != 0 && !hasMember(sources[from], user.ID) {
			e.Settle(nil)
		} else if user.ID != 0 {
			joiners = append(joiners, user)
		}
	}
	return joiners, nil
}

// noteMoves takes a write that was accepted at its word, unless a read says otherwise.
func (s *Store) noteMoves(ctx context.Context, to access.ID, joiners []access.User, ended result) {
	if ended.Outcome < collection.Accepted {
		return
	}
	isInDoubt := ended.Outcome != collection.Verified && ended.Record.ID != 0
	var members []api.Member
	if isInDoubt {
		members, _ = s.membersOf(ctx, ended.Record) // a failure shows none
	}
	for _, user := range joiners {
		if !isInDoubt || hasMember(members, user.ID) {
			s.moved.Store(user.ID, move{to, time.Now()})
		}
	}
}

func hasMember(members []api.Member, user access.ID) bool {
	return slices.ContainsFunc(members, func(m api.Member) bool { return access.ID(m.ID) == user })
}

func missing(joiners []access.User, members []api.Member, group access.Group) error {
	var faults []error
	for _, user := range joiners {
		if !hasMember(members, user.ID) {
			problem := access.Problemf("User not moved", "The server accepted the write, but %q is not in user group %q. Look in the server's logs for the cause.", user.Username, group.Name)
			problem.Flag = user.ID.String()
			faults = append(faults, problem.On(access.FieldUsername))
		}
	}
	return errors.Join(faults...)
}
