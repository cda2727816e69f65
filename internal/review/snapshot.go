package review

import (
	"fmt"
	"maps"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Snapshot is what a review needs to know about a server.
// Groups may have nil Properties, except for those that GroupsNeedingProperties returns.
// A policy that is about restrictions needs the properties of all groups.
type Snapshot struct {
	access.Snapshot
	// Account is the name of the provider's own account.
	Account string
	// NonEmptyGroups is used only if Users is nil. It has the groups to be destroyed that may have members.
	NonEmptyGroups map[access.ID]bool
}

// clone copies the maps but not the records in them. The simulation replaces records and never changes one.
func (s Snapshot) clone() Snapshot {
	s.Roles = maps.Clone(s.Roles)
	s.Groups = maps.Clone(s.Groups)
	s.Users = maps.Clone(s.Users)
	return s
}

// names returns the name of every role or every group, by ID.
func (s Snapshot) names(kind access.Kind) map[access.ID]string {
	names := map[access.ID]string{}
	if kind == access.RoleKind {
		for id, role := range s.Roles {
			names[id] = role.Name
		}
		return names
	}
	for id, group := range s.Groups {
		names[id] = group.Name
	}
	return names
}

func (s Snapshot) isOwnAccount(user access.User) bool {
	return user.Username != "" && strings.EqualFold(user.Username, s.Account)
}

// checkPriorState returns an error unless the plan's prior state describes this server.
func (s Snapshot) checkPriorState(plan Plan) error {
	for _, change := range plan.Changes {
		if change.Action == Create || change.MayBeStale {
			continue
		}
		mismatch := s.findMismatch(change)
		if mismatch != "" {
			return fmt.Errorf("the plan's prior state does not fit this server: %s %s. Name the plan's server in the environment, or plan again",
				change.Address, mismatch)
		}
	}
	return nil
}

// findMismatch describes how a resource's state contradicts the server, or returns "".
func (s Snapshot) findMismatch(change ResourceChange) string {
	state := change.Before
	var record access.Ref
	var hasSameName bool
	switch change.Type {
	case access.RoleKind.Resource:
		record = s.Roles[state.ID].Ref()
		hasSameName = access.MatchesStored(record.Name, state.Name)
	case access.GroupKind.Resource:
		record = s.Groups[state.ID].Ref()
		hasSameName = access.MatchesStored(record.Name, state.Name)
	case access.GrantResource:
		record = s.Roles[state.Target.ID].Ref()
		hasSameName = true
	case access.MemberResource:
		if s.Users == nil {
			return ""
		}
		record = access.Ref{ID: s.Users[state.ID].ID, Name: s.Users[state.ID].Username}
		hasSameName = access.FoldName(record.Name) == access.FoldName(state.Name)
	case access.MembershipsResource:
		// The state of a removed resource may be from before the refresh, which drops deleted users.
		if s.Users == nil || state.MaySkipMissingUsers || change.Action == Delete {
			return ""
		}
		users := s.UserIndex()
		for username := range state.Members {
			if len(users.Matches(username)) == 0 {
				return "lists a user that the server does not have"
			}
		}
		return ""
	}

	switch {
	case record.ID == 0:
		return "names a record that the server does not have"
	case hasSameName:
		return ""
	case state.Sensitive.Name:
		return "has another name on the server"
	default:
		return fmt.Sprintf("is %q in the plan but %q on the server", state.Name, record.Name)
	}
}

// withBlankGrantsFrom returns a copy that has the blank grants of the plan's prior state.
// A server that pads its roles cannot show those, so state is the only record of them.
func (s Snapshot) withBlankGrantsFrom(plan Plan) Snapshot {
	s = s.clone()
	if !s.IsPadded {
		return s
	}
	for _, change := range plan.Changes {
		id := change.Before.ID
		if change.Type == access.GrantResource {
			id = change.Before.Target.ID
		}
		role, exists := s.Roles[id]
		blanks := change.Before.Grants.Blanks()
		if exists && len(blanks) > 0 {
			role.Grants = role.Grants.Union(blanks)
			s.Roles[id] = role
		}
	}
	return s
}
