package groups

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// change is one resource's change to a group. It either changes the group itself, or adds a user.
type change struct {
	groupChange access.GroupChange
	prior       access.Group

	// joiner is the user to add. Its ID is zero for a change to the group itself.
	joiner access.User
	// onlyFrom, if set, is the group that the joiner must still be in. If they have left it,
	// Prepare skips the change and sets wasSkipped.
	onlyFrom                access.ID
	wasSkipped, wasAdmitted bool
}

func (c *change) isMove() bool {
	return c.joiner.ID != 0
}

// groupUpdate is one attempt to write a group. It implements collection.Update.
type groupUpdate struct {
	store *Store

	// Prepare sets the remaining fields.
	unlockUsers      func()
	after            access.Group
	propertyChange   access.Properties
	joiners          []access.User
	mustKeep         contents
	explicitRemovals bool
}

func (u *groupUpdate) MatchesPriorState(ctx context.Context, record api.Group, c *change) bool {
	if !c.isMove() && len(access.GroupDrift(c.prior, toGroup(record, c.prior))) > 0 {
		return false
	}
	return u.store.membersMatchUserList(ctx, record)
}

func (u *groupUpdate) Prepare(ctx context.Context, read collection.Snapshot[api.Group], changes []*change, explicitRemovals bool) (collection.Request, error) {
	var none collection.Request
	var err error
	record := read.Record
	u.explicitRemovals = explicitRemovals

	// The body lists every member, and the server moves each listed user into this group.
	// Until Finish, no other group's write may move any of those users.
	u.unlockUsers, err = u.store.moves.lockUsers(ctx, record, changes)
	if err != nil {
		return none, err
	}

	u.mustKeep, err = u.store.contentsOf(ctx, record)
	if err != nil {
		return none, access.Problemf("User group not changed",
			"The server may empty whatever an update leaves out, so the provider changes user group %q (ID %d) only if it can read all of it. "+
				"Nothing was sent.\n\n%s", record.Name, record.ID, err)
	}
	u.mustKeep.members, err = u.store.moves.withoutMovedAway(read, u.mustKeep.members)
	if err != nil {
		return none, err
	}
	u.joiners, err = u.store.admitJoiners(ctx, u.mustKeep.members, changes)
	if err != nil {
		return none, err
	}

	// Only the group's own resource changes the group itself, so a batch has at most one such change.
	var groupChange access.GroupChange
	for _, c := range changes {
		if !c.isMove() {
			groupChange = c.groupChange
		}
	}
	before := toGroup(record, access.Group{})
	u.after = groupChange.ApplyTo(before)
	u.propertyChange = groupChange.Properties
	if groupChange.Verify(before) == nil && u.verifyJoiners(u.mustKeep.members) == nil {
		return none, nil
	}

	body, err := u.buildBody(ctx, record)
	if err != nil {
		return none, err
	}
	// TrustReply stays false, because the reply may only echo the request.
	return collection.Request{Body: body, MustKeep: u.mustKeep.describe()}, nil
}

// buildBody returns the whole group with the changes made.
// It also takes the properties that change out of what the write must keep.
func (u *groupUpdate) buildBody(ctx context.Context, record api.Group) (api.GroupBody, error) {
	body := api.GroupBody{Name: u.after.Name, RoleID: u.after.RoleID, Users: []access.ID{}, OtherFields: maps.Clone(u.mustKeep.fields)}
	for _, member := range u.mustKeep.members {
		body.Users = append(body.Users, member.ID)
	}
	for _, joiner := range u.joiners {
		if !slices.Contains(body.Users, joiner.ID) {
			body.Users = append(body.Users, joiner.ID)
		}
	}

	current := record.PropertyEntries()
	if current == nil && len(u.propertyChange) > 0 {
		return body, access.Problemf("User group not changed",
			"The properties of user group %q are in a shape that the provider does not know, so nothing was sent. Change them in the web interface.",
			record.Name).OnField(access.FieldProperties)
	}
	if current == nil {
		// The array goes back exactly as it came.
		return body, nil
	}

	changed, err := u.store.entriesFor(ctx, current, u.propertyChange)
	if err != nil {
		return body, err
	}
	if !u.explicitRemovals {
		changed = slices.DeleteFunc(changed, func(entry api.PropertyEntry) bool { return entry.Value == "" })
	}
	unchanged := slices.DeleteFunc(current, func(entry api.PropertyEntry) bool {
		_, isChanged := u.propertyChange[string(entry.Name)]
		return isChanged || entry.Value == ""
	})
	u.mustKeep.fields[api.GroupProperties] = api.EncodeProperties(unchanged)
	body.OtherFields[api.GroupProperties] = api.EncodeProperties(slices.Concat(unchanged, changed))
	return body, nil
}

func (u *groupUpdate) Verify(ctx context.Context, record api.Group) (collection.VerifyResult, error) {
	current, err := u.store.contentsOf(ctx, record)
	if err != nil {
		return collection.VerifyResult{}, err
	}
	stored := toGroup(record, u.after)
	requested := access.GroupChange{Name: u.after.Name, RoleID: u.after.RoleID, Properties: u.propertyChange}

	result := collection.VerifyResult{
		NotApplied:  errors.Join(requested.Verify(stored), u.verifyJoiners(current.members)),
		Overwritten: u.mustKeep.verifyKeptIn(current, u.after),
	}
	for name, value := range u.propertyChange {
		if value == "" && stored.Properties[name] != "" && !u.explicitRemovals {
			result.KeptOmitted = true
		}
	}
	return result, nil
}

func (u *groupUpdate) verifyJoiners(members []access.Ref) error {
	var problems []error
	for _, joiner := range u.joiners {
		if !hasMember(members, joiner.ID) {
			problems = append(problems, access.Problemf("User not moved",
				"The server accepted the write, but %q is not in user group %q. Look in the server's logs for the cause.",
				joiner.Username, u.after.Name).OnUser(joiner.ID))
		}
	}
	return errors.Join(problems...)
}

// Finish records the moves, and only then lets other writes touch the same users.
func (u *groupUpdate) Finish(ctx context.Context, result collection.Result[api.Group]) {
	if u.unlockUsers != nil {
		defer u.unlockUsers()
	}
	if result.Outcome < collection.Accepted {
		return
	}

	// A write that the server accepted counts as done, unless a read has shown otherwise.
	moved := u.joiners
	if result.Outcome != collection.Verified && result.Record.ID != 0 {
		members, _ := u.store.membersOf(ctx, result.Record) // If they cannot be read, no move counts.
		moved = slices.DeleteFunc(slices.Clone(moved), func(user access.User) bool { return !hasMember(members, user.ID) })
	}
	for _, user := range moved {
		u.store.moves.record(user.ID, u.after.ID)
	}
}

func (u *groupUpdate) OwnsError(c *change, problem *access.Problem) bool {
	if c.isMove() {
		return problem.User == c.joiner.ID
	}
	return problem.Field != "" && problem.User == 0
}

// admitJoiners returns the users to add to a group that has the given members. It skips a user who is
// to be taken from a certain group and is no longer in it.
func (s *Store) admitJoiners(ctx context.Context, members []access.Ref, changes []*change) ([]access.User, error) {
	sourceMembers := map[access.ID][]access.Ref{}
	var joiners []access.User
	for _, c := range changes {
		if !c.isMove() {
			continue
		}

		// On a retry, the user may have left the source group because the first attempt moved them.
		wasMovedByEarlierAttempt := c.wasAdmitted && hasMember(members, c.joiner.ID)
		if c.onlyFrom != 0 && !wasMovedByEarlierAttempt {
			_, isRead := sourceMembers[c.onlyFrom]
			if !isRead {
				source, err := s.readMembers(ctx, c.onlyFrom)
				if err != nil && !errors.Is(err, access.ErrGone) {
					return nil, err
				}
				sourceMembers[c.onlyFrom] = source
			}
			c.wasSkipped = !hasMember(sourceMembers[c.onlyFrom], c.joiner.ID)
		}

		if !c.wasSkipped {
			c.wasAdmitted = true
			joiners = append(joiners, c.joiner)
		}
	}
	return joiners, nil
}
