package review

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// applyMemberships places the users of each memberships resource, and returns what those resources give up.
func (s *simulation) applyMemberships(users access.UserIndex) []release {
	var releases []release
	for change := range s.changesOf(access.MembershipsResource) {
		// removed starts with the prior entries, and ends with those of the users that the resource gives up.
		removed := map[access.ID]Reference{}
		for username, group := range change.Before.Members {
			matches := users.Matches(username)
			if len(matches) == 1 {
				removed[matches[0].ID] = group
			}
		}

		if change.After.HasUnknownMembers {
			s.placeUnknownMembers(change, removed)
			continue
		}
		for _, id := range s.placeMembers(change, users, removed) {
			// The destroy that begins a replacement gives up everyone.
			if change.Action != DeleteThenCreate {
				delete(removed, id)
			}
		}
		releases = append(releases, s.releaseOfMemberships(change, slices.Sorted(maps.Keys(removed))))
	}
	return releases
}

// placeMembers carries out the entries that are new or changed. It returns the users of all planned entries.
func (s *simulation) placeMembers(change ResourceChange, users access.UserIndex, prior map[access.ID]Reference) (listed []access.ID) {
	isUnchanged := func(before, after Reference) bool {
		return change.Action == Update && after.UnknownAttribute == "" && before.Name == after.Name
	}
	isSensitive := map[string]bool{}
	for _, username := range change.After.Sensitive.MemberGroups {
		isSensitive[username] = true
	}

	for _, username := range slices.Sorted(maps.Keys(change.After.Members)) {
		reference := change.After.Members[username]
		matches := users.Matches(username)
		isSkipped := len(matches) == 0 && change.After.MaySkipMissingUsers
		if len(matches) != 1 && !isSkipped {
			s.addRefusal(change, words("The server has no user for one of its usernames, or has several."))
			continue
		}

		before, isInState := change.Before.Members[username]
		if !isSkipped {
			listed = append(listed, matches[0].ID)
			s.claimedUsers[matches[0].ID] = true
			before, isInState = prior[matches[0].ID]
		}
		if isInState && isUnchanged(before, reference) {
			continue
		}

		group := s.resolve(change, reference, s.groups)
		s.masks.hideTargetIf(isSensitive[username], access.GroupKind, group)
		if isSkipped {
			s.placeMissingUser(change, username, group)
		} else {
			s.place(change, matches[0], group)
		}
	}
	return listed
}

// placeMissingUser counts a user who has no account yet as a joiner. The account may exist by the time of the apply.
func (s *simulation) placeMissingUser(change ResourceChange, username string, group target) {
	shown := quoted(username)
	if change.After.Sensitive.MemberNames {
		shown = quoted(masked)
		s.masks.missingUsers[username] = true
	}
	s.addWarning(change, sentence("The server has no user %s yet, so the apply skips that entry unless the account exists by then.", shown))
	reason := sentence("%s lists %s, who has no account yet and will get that group's access.", identifier(change.Address), shown)
	s.possibleMoves = append(s.possibleMoves, possibleMove{
		uncertainty:   uncertainty{address: change.Address, reason: reason},
		user:          access.User{Username: username},
		to:            group.possible(),
		prerequisites: group.prerequisites,
	})
}

// placeUnknownMembers handles a map that is unknown until apply. Anyone may then go to any group.
func (s *simulation) placeUnknownMembers(change ResourceChange, prior map[access.ID]Reference) {
	reason := uncertainty{address: change.Address, reason: sentence("The members of %s are known only after apply.", identifier(change.Address))}
	s.possibleMoves = append(s.possibleMoves, possibleMove{uncertainty: reason, to: s.groups.surviving})
	for id := range prior {
		s.unplacedUsers[id] = reason
	}
}

// releaseOfMemberships returns the release of the users whose entries are removed.
func (s *simulation) releaseOfMemberships(change ResourceChange, removed []access.ID) release {
	r := release{change: change}
	for _, id := range removed {
		user := s.before.Users[id]
		if s.before.isOwnAccount(user) {
			s.addWarning(change, words("The entry of the provider's own account is removed. The apply leaves that account where it is."))
		} else {
			r.users = append(r.users, user)
		}
	}
	if len(r.users) == 0 {
		return release{}
	}

	r.fallback = s.fallbackOfMemberships(change)
	if len(r.fallback.possible()) == 0 {
		return release{}
	}
	return r
}

// fallbackOfMemberships returns the planned fallback group for an update, and the one in state for a destroy.
func (s *simulation) fallbackOfMemberships(change ResourceChange) target {
	values := change.After
	if change.Deletes() {
		values = change.Before
	}
	fallback := s.resolve(change, values.Fallback, s.groups)
	s.masks.hideTargetIf(values.Sensitive.FallbackName, access.GroupKind, fallback)
	return fallback
}

func (s *simulation) applyMembershipsWithoutUsers() {
	for change := range s.changesOf(access.MembershipsResource) {
		var sources []access.ID
		for _, group := range change.Before.Members {
			sources = append(sources, s.groups.idsBefore[access.FoldName(group.Name)]...)
		}
		s.moveUnreadableUsers(change, sources, s.groups.surviving)
	}
}
