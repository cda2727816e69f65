package groups

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// errJoinerMissing tells the write loop that a move does not show yet. Users never see it, because
// resultFor replaces it with a problem for each user who is missing.
var errJoinerMissing = errors.New("a user who was sent is not in the group")

// arrival is the write that brings users into one group. It implements collection.Change.
type arrival struct {
	groupWrite
	group   access.ID
	joiners []*joiner
	// keptIn has the group of each user who is not moving, according to the prior state.
	keptIn map[access.ID]access.ID

	// isMember has the group's members as the latest read showed them.
	isMember map[access.ID]bool
}

// joiner is one move of an arrival.
type joiner struct {
	Move
	result *MoveResult
	// hasLeft means that the user is no longer in OnlyFrom, so the write leaves them out.
	hasLeft bool
}

func newArrival(store *Store, group access.ID, keptIn map[access.ID]access.ID) *arrival {
	return &arrival{groupWrite: groupWrite{store: store}, group: group, keptIn: keptIn}
}

func (a *arrival) add(move Move, result *MoveResult) {
	a.joiners = append(a.joiners, &joiner{Move: move, result: result})
}

// rank orders the writes of one call of Move. See compareArrivals.
func (a *arrival) rank() int {
	switch {
	case slices.ContainsFunc(a.joiners, func(j *joiner) bool { return a.store.IsOwnAccount(j.User.Username) }):
		return 2
	case slices.ContainsFunc(a.joiners, func(j *joiner) bool { return j.Kind == Release }):
		return 0
	default:
		return 1
	}
}

// write updates the group, and fills in the result and the placement of each joiner.
func (a *arrival) write(ctx context.Context) {
	written, err := a.store.records.Update(ctx, a.group, a)

	for _, j := range a.joiners {
		*j.result = a.resultFor(ctx, j, written, err)

		// A move that the server accepted counts against later reads, even if none has confirmed it yet.
		isUnconfirmed := j.result.IsUnknown && written.Outcome >= collection.Accepted
		switch {
		case j.result.Group == a.group || isUnconfirmed:
			a.store.placements.Store(j.User.ID, placement{group: a.group, wasWritten: true, isFallback: j.Kind == Release})
		case j.result.IsUnknown:
			a.store.placements.Store(j.User.ID, placement{wasWritten: true})
		}
	}
}

// resultFor is the one place that decides whether a move succeeded.
func (a *arrival) resultFor(ctx context.Context, j *joiner, written collection.Result[api.Group], err error) MoveResult {
	wasRead := written.Record.ID != 0
	isGone := errors.Is(err, access.ErrGone)
	groupErr := errors.Join(slices.DeleteFunc(access.SplitErrors(err), func(err error) bool { return errors.Is(err, errJoinerMissing) })...)

	switch {
	case wasRead && a.isMember[j.User.ID]:
		return MoveResult{Group: a.group, Err: groupErr}
	case j.hasLeft, isGone && !access.IsStillAssigned(j.User.Group, j.OnlyFrom):
		// A user who has left needs no fallback group, so it does not matter what became of that group.
		return a.store.leftInPlace(ctx, j.Move)
	case isGone:
		return MoveResult{Group: j.User.Group, Err: access.GroupKind.NotFound(a.group).OnField(j.destinationField())}
	case written.Outcome == collection.NotWritten:
		return MoveResult{Group: j.User.Group, Err: groupErr, mayWorkAlone: len(a.joiners) > 1}
	case !wasRead || api.MayStillBeRunning(err):
		return MoveResult{IsUnknown: true, Err: groupErr}
	case errors.Is(err, errJoinerMissing):
		notMoved := access.Problemf("User not moved",
			"The server accepted the write, but %q is not in user group %q. Look in the server's logs for the cause.", j.User.Username, a.after.Name)
		return MoveResult{Group: j.User.Group, Err: errors.Join(notMoved.OnField(access.FieldUsername), groupErr)}
	default:
		return MoveResult{Group: j.User.Group, Err: groupErr}
	}
}

func (m Move) destinationField() access.Field {
	if m.Kind == Release {
		return access.FieldFallbackID
	}
	return access.FieldGroupID
}

// leftInPlace returns the result for a user whom someone else has moved out of OnlyFrom.
func (s *Store) leftInPlace(ctx context.Context, move Move) MoveResult {
	user := move.User
	if user.Group == move.OnlyFrom {
		// The user was moved after this run listed the users. If the list fails, the warning names no group.
		list, _ := s.users.Fresh(ctx)
		user.Group = list.byID[user.ID].Group
	}
	return MoveResult{Group: user.Group, Warning: s.LeftInPlaceWarning(ctx, user, move.OnlyFrom, move.To.ID)}
}

func (a *arrival) PlannedNames() []collection.PlannedName {
	names := make([]collection.PlannedName, len(a.joiners))
	for i, j := range a.joiners {
		names[i] = collection.PlannedName{Prior: j.To.Name}
	}
	return names
}

// MatchesPriorState checks that the users who are not moving are where the prior state has them.
func (a *arrival) MatchesPriorState(record api.Group) bool {
	if !record.Members.IsKnown {
		return true
	}
	isMember := idSet(record.Members.Entries)
	for user, group := range a.keptIn {
		if isMember[user] != (group == a.group) {
			return false
		}
	}
	return true
}

func (a *arrival) Prepare(ctx context.Context, record api.Group, explicitRemovals bool) (collection.Request, error) {
	if err := a.begin(ctx, record, explicitRemovals); err != nil {
		return collection.Request{}, err
	}
	a.isMember = idSet(a.mustKeep.members)
	if err := a.findThoseWhoLeft(ctx); err != nil {
		return collection.Request{}, err
	}

	missing := a.missingJoiners()
	if len(missing) == 0 {
		return collection.Request{}, nil
	}
	return a.request(ctx, record, missing)
}

// findThoseWhoLeft reads each group that a joiner must still be in, and sets hasLeft.
func (a *arrival) findThoseWhoLeft(ctx context.Context) error {
	bySource := map[access.ID][]*joiner{}
	for _, j := range a.joiners {
		if j.OnlyFrom != 0 && !a.isMember[j.User.ID] {
			bySource[j.OnlyFrom] = append(bySource[j.OnlyFrom], j)
		}
	}

	for source, joiners := range bySource {
		// A read that lacks a user who was last seen in the group may lag. Believing it would leave
		// them there for good, so the group is read again.
		for range a.store.client.Pacer.Poll(ctx) {
			members, err := a.store.readMembers(ctx, source)
			if err != nil && !errors.Is(err, access.ErrGone) {
				return err
			}
			isInSource := idSet(members)
			isUnexpected := false
			for _, j := range joiners {
				j.hasLeft = !isInSource[j.User.ID]
				isUnexpected = isUnexpected || j.hasLeft && j.User.Group == source
			}
			if !isUnexpected {
				break
			}
		}
	}
	return nil
}

// missingJoiners returns the users who should be in the group, and whom the latest read did not show.
func (a *arrival) missingJoiners() []access.ID {
	var missing []access.ID
	for _, j := range a.joiners {
		if !j.hasLeft && !a.isMember[j.User.ID] {
			missing = append(missing, j.User.ID)
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}

func (a *arrival) Verify(ctx context.Context, record api.Group) (collection.VerifyResult, error) {
	result, members, err := a.compare(ctx, record)
	if err != nil {
		return result, err
	}
	a.isMember = idSet(members)
	if len(a.missingJoiners()) > 0 {
		result.NotApplied = errors.Join(result.NotApplied, errJoinerMissing)
	}
	return result, nil
}
