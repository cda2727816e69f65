package review

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// possibleMove is a group that a user may get into, for good or for a moment.
type possibleMove struct {
	uncertainty
	// from is the user's group before the apply. It is zero if even the user is unknown.
	from access.ID
	to   []access.ID
	// isTemporary means that the user passes through the group during the apply.
	isTemporary bool
}

// departure is a user whom a create or an update takes out of a group. Terraform may run such a step
// after it has tried to destroy that group.
type departure struct {
	user, to access.ID
}

// applyMembers follows the provider's rule: a user whom one resource gives up and another places ends
// in the new group, but may pass through the fallback group on the way.
func (s *simulation) applyMembers() {
	if s.before.Users == nil {
		s.applyMembersWithoutUsers()
		return
	}
	usersByName := access.NewUserIndex(slices.Collect(maps.Values(s.before.Users)))

	placed := map[access.ID]bool{}
	var releases []ResourceChange
	for change := range s.changesOf(access.MemberResource) {
		if !change.writes() {
			releases = append(releases, change)
			continue
		}
		group := s.resolveTarget(change, s.groups)
		if change.After.Sensitive.TargetName {
			s.masks.hideName(access.GroupKind, group.id)
		}
		if change.After.Name == "" {
			s.placeUnknownUser(change, group)
			continue
		}

		user, err := plannedUser(change, s.before, usersByName)
		if err != nil {
			s.addRefusal(change, words("The server has no user with this username, or has several."))
			continue
		}
		placed[user.ID] = true
		s.place(change, user, group)

		keepsUser := user.ID == change.Before.ID && change.Action != DeleteThenCreate
		if change.Action != Create && !keepsUser {
			releases = append(releases, change)
		}
	}

	for _, change := range releases {
		s.release(change, placed[change.Before.ID])
	}
}

func plannedUser(change ResourceChange, server Snapshot, usersByName access.UserIndex) (access.User, error) {
	user, exists := server.Users[change.After.ID]
	if exists {
		return user, nil
	}
	return usersByName.Find(change.After.Name)
}

func (s *simulation) place(change ResourceChange, user access.User, group target) {
	if change.After.Sensitive.Name {
		s.masks.hideName(access.UserKind, user.ID)
	}
	prior := change.updatedFrom()
	sendsNothing := user.ID == prior.ID && group.id == prior.Target.ID
	if sendsNothing || group.id == user.Group || len(group.possible()) == 0 {
		return
	}

	if change.Action != DeleteThenCreate {
		s.departures[user.Group] = append(s.departures[user.Group], departure{user: user.ID, to: group.id})
	}
	if group.id == 0 {
		s.unplacedUsers[user.ID] = true
		s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: group.uncertainty, from: user.Group, to: group.candidates})
		return
	}
	s.move(user, group.id, cause{address: change.Address, isInferred: group.isInferred})
}

// placeUnknownUser handles a username that is unknown until apply. Anyone may then join the group,
// and the resource's present user may be released.
func (s *simulation) placeUnknownUser(change ResourceChange, group target) {
	unknownUser := uncertainty{address: change.Address, reason: sentence("The username of %s is known only after apply.", identifier(change.Address))}
	s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: unknownUser, to: group.possible()})

	present, exists := s.before.Users[change.Before.ID]
	if exists {
		s.unplacedUsers[present.ID] = true
		s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: unknownUser, from: present.Group, to: []access.ID{s.fallbackOf(change)}})
	}
}

// release handles the user whom a resource gives up.
func (s *simulation) release(change ResourceChange, isPlacedByAnother bool) {
	user, exists := s.before.Users[change.Before.ID]
	fallback := s.fallbackOf(change)
	switch {
	case !exists:
		return
	case fallback == 0:
		s.addRefusal(change, words("The member was imported, and no apply has recorded a fallback group since."))
		return
	case user.Group == fallback:
		return
	case !access.IsStillAssigned(user.Group, change.Before.AssignedGroup):
		if !isPlacedByAnother {
			s.addWarning(change, sentence("Someone moved %s to %s outside Terraform. The apply leaves them there.", s.userName(user.ID), s.groupName(user.Group)))
		}
		return
	case !s.groups.exists(fallback):
		s.addRefusal(change, words("Its fallback group does not exist."))
		return
	}

	if isPlacedByAnother {
		passage := sentence("may pass through the fallback group %s during the apply", s.groupName(fallback))
		s.addWarning(change, sentence("%s %s.", s.userName(user.ID), passage))
		s.possibleMoves = append(s.possibleMoves, possibleMove{
			uncertainty: uncertainty{address: change.Address, reason: sentence("The user of %s %s.", identifier(change.Address), passage)},
			from:        user.Group,
			to:          []access.ID{fallback},
			isTemporary: true,
		})
		if change.Deletes() {
			// The destroy takes the user out before Terraform destroys the group.
			s.departures[user.Group] = slices.DeleteFunc(s.departures[user.Group], func(d departure) bool { return d.user == user.ID })
		}
		return
	}

	if !change.Deletes() {
		s.departures[user.Group] = append(s.departures[user.Group], departure{user: user.ID, to: fallback})
	}
	s.move(user, fallback, cause{address: change.Address})
}

// fallbackOf returns the group that a resource releases its user to. That is the one in state, unless
// the resource was just imported. If state has the name of a group whose ID no longer exists, it is
// the group that now has that name.
func (s *simulation) fallbackOf(change ResourceChange) access.ID {
	inState := change.Before.Fallback
	if inState.ID == 0 && change.Action == Update {
		return s.resolveExact(change.After.Fallback, s.groups)
	}
	if s.groups.exists(inState.ID) {
		return inState.ID
	}
	return cmp.Or(s.resolveExact(Reference{Name: inState.Name}, s.groups), inState.ID)
}

func (s *simulation) move(user access.User, to access.ID, by cause) {
	user.Group = to
	s.after.Users[user.ID] = user
	s.userWrites[user.ID] = append(s.userWrites[user.ID], by)
}

// applyMembersWithoutUsers is for an account that may not read users. Nothing is then certain about a member.
func (s *simulation) applyMembersWithoutUsers() {
	for change := range s.changesOf(access.MemberResource) {
		s.addUnknown(change, words("The account may not read users, so the review cannot tell which group this user comes from."))

		destinations := []access.ID{s.fallbackOf(change)}
		if change.writes() {
			destinations = append(destinations, s.resolveTarget(change, s.groups).possible()...)
		}
		reason := sentence("The account may not read users, so the review cannot tell what the user of %s has now.", identifier(change.Address))
		s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: uncertainty{address: change.Address, reason: reason}, to: destinations})

		from := change.Before.Target.ID
		s.departures[from] = append(s.departures[from], departure{})
	}
}
