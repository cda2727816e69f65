package review

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// applyMembers places the user of each member resource, and returns what those resources give up.
func (s *simulation) applyMembers(users access.UserIndex) []release {
	var givingUp []ResourceChange
	for change := range s.changesOf(access.MemberResource) {
		if !change.writes() {
			givingUp = append(givingUp, change)
			continue
		}
		group := s.resolveTarget(change, s.groups)
		s.masks.hideTargetIf(change.After.Sensitive.TargetName, access.GroupKind, group)
		if change.After.Name == "" {
			s.placeUnknownUser(change, group)
			continue
		}

		user, err := plannedUser(change, s.before, users)
		if err != nil {
			s.addRefusal(change, words("The server has no user with this username, or has several."))
			continue
		}
		if change.After.Sensitive.Name {
			s.masks.hideName(access.UserKind, user.ID)
		}
		prior := change.updatedFrom()
		if user.ID == prior.ID && group.id != 0 && group.id == prior.Target.ID {
			// The update sends nothing, wherever the user is by now.
			s.claimedUsers[user.ID] = true
		} else {
			s.place(change, user, group)
		}

		keepsUser := user.ID == change.Before.ID && change.Action != DeleteThenCreate
		if change.Action != Create && !keepsUser {
			givingUp = append(givingUp, change)
		}
	}

	var releases []release
	for _, change := range givingUp {
		releases = append(releases, s.releaseOfMember(change))
	}
	return releases
}

func plannedUser(change ResourceChange, server Snapshot, usersByName access.UserIndex) (access.User, error) {
	user, exists := server.Users[change.After.ID]
	if exists {
		return user, nil
	}
	return usersByName.Find(change.After.Name)
}

// placeUnknownUser handles a username that is unknown until apply. Anyone may then join the group,
// and the resource's present user may be released.
func (s *simulation) placeUnknownUser(change ResourceChange, group target) {
	unknownUser := uncertainty{address: change.Address, reason: sentence("The username of %s is known only after apply.", identifier(change.Address))}
	s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: unknownUser, to: group.possible(), prerequisites: group.prerequisites})

	present, exists := s.before.Users[change.Before.ID]
	if exists {
		s.unplacedUsers[present.ID] = unknownUser
		s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: unknownUser, user: present, to: s.fallbackOf(change).possible()})
	}
}

// releaseOfMember returns the release of a member's present user. It has no user if the apply will not move them.
func (s *simulation) releaseOfMember(change ResourceChange) release {
	user, exists := s.before.Users[change.Before.ID]
	if !exists {
		return release{}
	}
	fallback := s.fallbackOf(change)

	switch {
	case change.Before.Fallback.ID == 0 && change.Action != Update:
		s.addRefusal(change, words("The member was imported, and no apply has recorded a fallback group since."))
	case user.Group == fallback.id && user.Group != 0:
		// The user is there already.
	case change.Before.AssignedGroup != 0 && user.Group != change.Before.AssignedGroup:
		if !s.claimedUsers[user.ID] {
			s.addWarning(change, sentence("Someone moved %s to %s outside Terraform. The apply leaves them there.", s.userName(user.ID), s.groupName(user.Group)))
		}
	case len(fallback.possible()) == 0:
		s.addRefusal(change, words("Its fallback group does not exist."))
	default:
		return release{change: change, users: []access.User{user}, fallback: fallback}
	}
	return release{}
}

// fallbackOf returns the group that a resource releases its user to. That is the one in state, unless
// the resource was just imported. If state has the name of a group whose ID no longer exists, it is
// the group that now has that name.
func (s *simulation) fallbackOf(change ResourceChange) target {
	inState := change.Before.Fallback
	switch {
	case inState.ID == 0 && change.Action == Update:
		return s.resolve(change, change.After.Fallback, s.groups)
	case s.groups.exists(inState.ID):
		return target{id: inState.ID}
	default:
		return s.resolveExact(change, Reference{Name: inState.Name}, s.groups)
	}
}

func (s *simulation) applyMembersWithoutUsers() {
	for change := range s.changesOf(access.MemberResource) {
		destinations := s.fallbackOf(change).possible()
		if change.writes() {
			destinations = slices.Concat(destinations, s.resolveTarget(change, s.groups).possible())
		}
		s.moveUnreadableUsers(change, []access.ID{change.Before.Target.ID}, destinations)
	}
}
