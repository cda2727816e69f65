package simulate

import (
	"errors"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
)

// Server is what a simulation needs to know about a server.
// Groups may have nil Properties, except for those that GroupsNeedingProperties returns.
type Server struct {
	access.Snapshot
	// Account is the name of the account that will apply the plan.
	Account string
	// NonEmptyGroups is used only if Users is nil. It has the groups to be destroyed that may have members.
	NonEmptyGroups map[access.ID]bool
}

// CheckPriorState returns an error unless the plan's prior state describes this server.
func (s Server) CheckPriorState(plan Plan) error {
	changes := plan.Changes
	users := s.UserIndex()
	mismatches := []error{
		findMismatch(changes.Roles, func(change Change[Role]) string {
			return compareRecord(change.Before.Record, s.Roles[change.Before.ID].Ref(), access.MatchesStored)
		}),
		findMismatch(changes.Grants, s.compareGrant),
		findMismatch(changes.Groups, func(change Change[Group]) string {
			return compareRecord(change.Before.Record, s.Groups[change.Before.ID].Ref(), access.MatchesStored)
		}),
	}
	if s.Users != nil {
		mismatches = append(mismatches,
			findMismatch(changes.Members, s.compareMember),
			findMismatch(changes.Memberships, func(change Change[Memberships]) string { return compareMemberships(change, users) }))
	}
	return errors.Join(mismatches...)
}

// findMismatch returns an error for the first resource of which compare says how its state contradicts the server.
func findMismatch[Values any](changes []Change[Values], compare func(Change[Values]) string) error {
	for _, change := range changes {
		if change.Action == Create || change.MayBeStale {
			continue
		}
		if mismatch := compare(change); mismatch != "" {
			return fmt.Errorf("the plan's prior state does not fit this server: %s %s. Name the plan's server in the environment, or plan again",
				change.Address, mismatch)
		}
	}
	return nil
}

const namesMissingRecord = "names a record that the server does not have"

func compareRecord(inState Record, onServer access.Ref, isSameName func(onServer, inState string) bool) string {
	switch {
	case onServer.ID == 0:
		return namesMissingRecord
	case isSameName(onServer.Name, inState.Name):
		return ""
	case inState.HasSensitiveName:
		return "has another name on the server"
	default:
		return fmt.Sprintf("is %q in the plan but %q on the server", inState.Name, onServer.Name)
	}
}

// compareGrant only looks for the role, because a single grant does not own the role's name.
func (s Server) compareGrant(change Change[Grant]) string {
	if s.Roles[change.Before.Role.ID].ID == 0 {
		return namesMissingRecord
	}
	return ""
}

func (s Server) compareMember(change Change[Member]) string {
	user := s.Users[change.Before.User.ID]
	isSameName := func(a, b string) bool { return access.FoldName(a) == access.FoldName(b) }
	return compareRecord(change.Before.User, access.Ref{ID: user.ID, Name: user.Username}, isSameName)
}

func compareMemberships(change Change[Memberships], users access.UserIndex) string {
	// The state of a removed resource may be from before the refresh, which drops deleted users.
	if change.Before.MaySkipMissingUsers || change.Action == Delete {
		return ""
	}
	for username := range change.Before.Members {
		if len(users.Matches(username)) == 0 {
			return "lists a user that the server does not have"
		}
	}
	return ""
}

// withBlankGrantsFrom returns a copy that has the blank grants of the plan's prior state.
// A server that pads its roles cannot show those, so state is the only record of them.
func (s Server) withBlankGrantsFrom(plan Plan) access.Snapshot {
	if !s.IsPadded {
		return s.Snapshot
	}
	snapshot := s.Clone()
	addBlanks := func(id access.ID, grants access.Grants) {
		role, exists := snapshot.Roles[id]
		if exists {
			role.Grants = role.Grants.Union(grants.Blanks())
			snapshot.Roles[id] = role
		}
	}
	for _, change := range plan.Changes.Roles {
		addBlanks(change.Before.ID, change.Before.Grants)
	}
	for _, change := range plan.Changes.Grants {
		addBlanks(change.Before.Role.ID, change.Before.Grants)
	}
	return snapshot
}

// namesOf returns the name of every role or every group, by ID.
func namesOf(snapshot access.Snapshot, kind access.Kind) map[access.ID]string {
	names := map[access.ID]string{}
	if kind == access.RoleKind {
		for id, role := range snapshot.Roles {
			names[id] = role.Name
		}
		return names
	}
	for id, group := range snapshot.Groups {
		names[id] = group.Name
	}
	return names
}
