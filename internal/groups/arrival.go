package groups

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/moves"
)

// errJoinerMissing is the sentinel of the problem that a group lacks some of the users who were sent.
var errJoinerMissing = errors.New("a user who was sent is not in the group")

// arrival is the write that brings users into one group. It implements collection.Change.
type arrival struct {
	groupWrite
	group   access.Ref
	joiners []*joiner
	// keptIn has the group of each user who is not moving, according to the prior state.
	keptIn map[access.ID]access.ID

	// isMember has the group's members as the latest read showed them.
	isMember map[access.ID]bool
}

// joiner is one intent of an arrival.
type joiner struct {
	moves.Intent
	// before is where the run had the user when the arrival began.
	before moves.Position
	// decision follows the latest read of the groups, which counts for more than before.
	decision moves.Decision
	// isConfirmed means that a group's own record bears out a decision to leave the user alone.
	isConfirmed bool
	result      *MoveResult
}

// settle decides again, now that a read shows where the user is. Zero means "somewhere else".
func (j *joiner) settle(group access.ID) {
	at := j.before
	at.Group = group
	j.decision = moves.Settle(j.Intent, at)
}

func newArrival(store *Store, group access.Ref, keptIn map[access.ID]access.ID) *arrival {
	return &arrival{groupWrite: groupWrite{store: store}, group: group, keptIn: keptIn}
}

func (a *arrival) add(intent moves.Intent, at moves.Position, result *MoveResult) {
	a.joiners = append(a.joiners, &joiner{Intent: intent, before: at, decision: result.Decision, result: result})
}

// rank orders the writes of one call of Move. See compareArrivals.
func (a *arrival) rank() int {
	switch {
	case slices.ContainsFunc(a.joiners, func(j *joiner) bool { return j.before.IsOwnAccount }):
		return 2
	case slices.ContainsFunc(a.joiners, func(j *joiner) bool { return j.Kind.GivesUp() }):
		return 0
	default:
		return 1
	}
}

// write updates the group, and fills in the result and the position of each joiner.
func (a *arrival) write(ctx context.Context) {
	written, err := a.store.records.Update(ctx, a.group.ID, a)

	for _, j := range a.joiners {
		*j.result = a.resultFor(ctx, j, written, err)
		j.result.Decision = j.decision
		a.store.logMove(ctx, j.Intent, j.before, *j.result)

		// A move that the server accepted counts against later reads, even if none has confirmed it yet.
		isUnconfirmed := j.result.IsUnknown && written.Outcome >= collection.Accepted
		switch {
		case j.result.Group == a.group.ID || isUnconfirmed:
			a.store.positions.Store(j.User.ID, j.before.After(j.Intent, moves.Decision{Moves: true}))
		case j.result.IsUnknown:
			a.store.positions.Store(j.User.ID, moves.Position{WasMoved: true})
		}
	}
}

// resultFor is the one place that decides whether a move succeeded.
func (a *arrival) resultFor(ctx context.Context, j *joiner, written collection.Result[api.Group], err error) MoveResult {
	wasRead := written.Record.ID != 0
	isGone := errors.Is(err, access.ErrGone)
	staysElsewhere := !j.decision.Moves && j.decision.Reason != moves.InPlace

	switch {
	case wasRead && a.isMember[j.User.ID]:
		// The others who are missing are not this user's failure.
		others := slices.DeleteFunc(access.SplitErrors(err), func(err error) bool { return errors.Is(err, errJoinerMissing) })
		return MoveResult{Group: a.group.ID, Err: errors.Join(others...)}
	case staysElsewhere && (j.isConfirmed || isGone):
		// A user who stays needs no fallback group, so it does not matter what became of that group.
		return MoveResult{Group: a.store.groupAfterLeaving(ctx, j)}
	case isGone:
		return MoveResult{Group: j.before.Group, Err: access.GroupKind.NotFound(a.group.ID).OnField(j.destinationField())}
	case written.Outcome == collection.NotWritten:
		return MoveResult{Group: j.before.Group, Err: err, mayWorkAlone: len(a.joiners) > 1}
	case !wasRead || api.MayStillBeRunning(err):
		return MoveResult{IsUnknown: true, Err: err}
	default:
		return MoveResult{Group: j.before.Group, Err: err}
	}
}

func (j *joiner) destinationField() access.Field {
	if j.Kind.GivesUp() {
		return access.FieldFallbackID
	}
	return access.FieldGroupID
}

// groupAfterLeaving returns the group of a user whom someone else has taken out of their assigned group.
func (s *Store) groupAfterLeaving(ctx context.Context, j *joiner) access.ID {
	if j.before.Group != j.From.ID {
		return j.before.Group
	}
	// The user was moved after this run listed the users. If the list fails, the group stays unknown.
	list, _ := s.users.Fresh(ctx)
	return list.byID[j.User.ID].Group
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
		if isMember[user] != (group == a.group.ID) {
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
	if err := a.confirmDecisions(ctx); err != nil {
		return collection.Request{}, err
	}

	missing := a.missingJoiners()
	if len(missing) == 0 {
		return collection.Request{}, nil
	}
	return a.request(ctx, record, missing)
}

// confirmDecisions settles again each intent whose user the groups' own records show elsewhere than the list did.
func (a *arrival) confirmDecisions(ctx context.Context) error {
	byAssignedGroup := map[access.ID][]*joiner{}
	for _, j := range a.joiners {
		j.To.Name = a.after.Name
		switch {
		case a.isMember[j.User.ID]:
			// The user has arrived, perhaps through an earlier attempt.
		case j.Kind == moves.ReleaseIfAssigned && j.From.ID != 0:
			byAssignedGroup[j.From.ID] = append(byAssignedGroup[j.From.ID], j)
		case j.decision.Reason == moves.InPlace:
			j.settle(0)
			j.isConfirmed = true
		}
	}
	for group, joiners := range byAssignedGroup {
		if err := a.settleByAssignedGroup(ctx, group, joiners); err != nil {
			return err
		}
	}
	return nil
}

// settleByAssignedGroup reads the group that the joiners must still be in to be moved.
func (a *arrival) settleByAssignedGroup(ctx context.Context, group access.ID, joiners []*joiner) error {
	// A read that lacks a user who was last seen in the group may lag. Believing it would leave
	// them there for good, so the group is read again.
	for range a.store.client.Pacer.Poll(ctx) {
		name, members, err := a.store.readMembers(ctx, group)
		if err != nil && !errors.Is(err, access.ErrGone) {
			return err
		}
		isStillMember := idSet(members)
		isUnexpected := false
		for _, j := range joiners {
			j.From.Name = name
			j.isConfirmed = true
			if isStillMember[j.User.ID] {
				j.settle(group)
			} else {
				j.settle(0)
				isUnexpected = isUnexpected || j.before.Group == group
			}
		}
		if !isUnexpected {
			break
		}
	}
	return nil
}

// missingJoiners returns the users who should be in the group, and whom the latest read did not show.
func (a *arrival) missingJoiners() []access.Ref {
	var missing []access.Ref
	isListed := map[access.ID]bool{}
	for _, j := range a.joiners {
		if j.decision.Moves && !a.isMember[j.User.ID] && !isListed[j.User.ID] {
			isListed[j.User.ID] = true
			missing = append(missing, access.Ref{ID: j.User.ID, Name: j.User.Username})
		}
	}
	return missing
}

func (a *arrival) Verify(ctx context.Context, record api.Group) (collection.VerifyResult, error) {
	result, members, err := a.compare(ctx, record)
	if err != nil {
		return result, err
	}
	a.isMember = idSet(members)

	missing := a.missingJoiners()
	if len(missing) > 0 {
		// All the missing users get the same error, so that a resource can report it once.
		notMoved := access.Problemf("User not moved", "The server accepted the write, but user group %q still lacks %s. Look in the server's logs for the cause.",
			a.after.Name, describeMembers(missing))
		notMoved.Sentinel = errJoinerMissing
		result.NotApplied = errors.Join(result.NotApplied, notMoved.OnField(access.FieldUsername))
	}
	return result, nil
}
