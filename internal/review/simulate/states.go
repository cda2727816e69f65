package simulate

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// This file lists everything that a group may give its members, at the end of the apply or on the way
// there. A state on the way counts because a failure can leave the server in it.

// State is one thing that a group may give its members.
type State struct {
	Group access.Group
	// Role has only effective grants. It is nil if the server does not list the group's role.
	// States that have the same version of a role share the pointer.
	Role      *access.Role
	Condition Condition
}

// States works out the states of groups. It remembers the versions of each role, which many groups share.
type States struct {
	result   *Result
	versions map[access.ID]*roleVersions
	// unknownRole grants nothing. It is the certain state of a group whose role is known only after apply.
	unknownRole *access.Role
}

// roleVersions has what one role may grant.
type roleVersions struct {
	// before is nil for a new role.
	before *access.Role
	// final has the certain version first, and then those that depend on an unknown value.
	final []State
	// interim has one version for each write that revokes something, which lasts until that write.
	interim []State
	// atMost has all that the role may grant at one time.
	atMost *access.Role
}

// NewStates returns the states of a result's groups.
func NewStates(result *Result) *States {
	return &States{result: result, versions: map[access.ID]*roleVersions{}, unknownRole: &access.Role{}}
}

// Before returns a group's state before the apply. It is the zero value if the server does not list the group.
func (s *States) Before(id access.ID) State {
	group := s.result.Before.Groups[id]
	return State{Group: group, Role: s.versionsOf(group.RoleID).before}
}

// Of returns the states that someone may find a group in, if the given resources are applied before they join it.
// If there is a certain state, it comes first.
func (s *States) Of(id access.ID, applied Prerequisites) []State {
	before, existsBefore := s.result.Before.Groups[id]
	after, existsAfter := s.result.After.Groups[id]
	if !existsAfter {
		return s.withRole(before, before.RoleID, applied)
	}

	effect := s.result.Groups[id]
	after = s.AtWorst(after)

	// The group is in its planned state only after Terraform has applied what its role depends on.
	ofRole := effect.Planned.Role.Prerequisites
	states := []State{{Group: after, Role: s.unknownRole}}
	if len(effect.PossibleRoles) == 0 {
		states = s.withRole(after, after.RoleID, applied, ofRole)
	}
	for _, role := range effect.PossibleRoles {
		states = append(states, withCondition(s.withRole(after, role, applied, ofRole), effect.RoleCondition)...)
	}

	writer := effect.WrittenBy.Address
	if existsBefore && writer != "" && !applied[writer] {
		states = append(states, withCondition(s.withRole(before, before.RoleID, applied), Until(writer))...)
	}
	return states
}

// AtWorst returns a group as the plan leaves it, without what is unknown. A restriction whose value is
// unknown may restrict nothing, and a name that is unknown may be one that no exception has.
func (s *States) AtWorst(group access.Group) access.Group {
	effect := s.result.Groups[group.ID]
	if effect.WrittenBy.Address == "" {
		return group
	}
	group.Name = effect.Planned.Name
	group.Properties = maps.Clone(group.Properties)
	maps.DeleteFunc(group.Properties, func(name, _ string) bool { return effect.Planned.HasUnknownValue(name) })
	return group
}

// withRole returns the states of a group that holds a role, once the resources in any of the sets are applied.
func (s *States) withRole(group access.Group, role access.ID, applied ...Prerequisites) []State {
	versions := s.versionsOf(role)
	pending := slices.DeleteFunc(slices.Clone(versions.interim), func(state State) bool {
		return slices.ContainsFunc(applied, func(addresses Prerequisites) bool { return addresses[state.Condition.Address] })
	})
	if len(pending) > 1 {
		// Several revocations may all be outstanding at once.
		pending = append(pending, State{Role: versions.atMost, Condition: pending[0].Condition})
	}

	states := slices.Concat(versions.final, pending)
	for i := range states {
		states[i].Group = group
	}
	return states
}

func withCondition(states []State, condition Condition) []State {
	for i := range states {
		states[i].Condition = condition
	}
	return states
}

func (s *States) versionsOf(id access.ID) *roleVersions {
	if s.versions[id] == nil {
		s.versions[id] = s.findVersions(id)
	}
	return s.versions[id]
}

func (s *States) findVersions(id access.ID) *roleVersions {
	before, existsBefore := s.result.Before.Roles[id]
	after, existsAfter := s.result.After.Roles[id]
	effect, isTouched := s.result.Roles[id]
	versions := &roleVersions{}
	if existsBefore {
		versions.before = s.version(before, before.Grants)
	}
	if !existsAfter || !isTouched {
		versions.final = []State{{Role: versions.before}}
		return versions
	}

	certain := after.Grants
	if slices.ContainsFunc(effect.PossibleGrants, func(possible PossibleGrant) bool { return possible.IsAnything }) {
		certain = nil
	}
	versions.final = []State{{Role: s.version(after, certain)}}

	// This grows to everything that the role may have at one time, which matters for a rule about combinations.
	atMost := after.Grants
	for _, possible := range effect.PossibleGrants {
		atMost = atMost.Union(s.grantsOf(possible))
		versions.final = append(versions.final, State{Role: s.version(after, atMost), Condition: possible.Condition})
	}

	for _, write := range effect.Writes {
		revoked := before.Grants.GainsOver(write.Change.ApplyTo(before).Grants)
		if len(revoked) == 0 {
			continue
		}
		// One write changes the role in one step. With several, one's grant may come before another's revocation.
		grants := before.Grants
		if len(effect.Writes) > 1 {
			grants = atMost.Union(revoked)
		}
		versions.interim = append(versions.interim, State{Role: s.version(after, grants), Condition: Until(write.Address)})
	}
	versions.atMost = s.version(after, atMost.Union(before.Grants))
	return versions
}

func (s *States) version(role access.Role, grants access.Grants) *access.Role {
	role.Grants = s.result.Before.Effective(grants)
	return &role
}

func (s *States) grantsOf(possible PossibleGrant) access.Grants {
	if !possible.IsAnything {
		return possible.Grants
	}
	everything := access.Grants{}
	for key := range s.result.Before.Offers {
		everything[key] = access.AllOperations
	}
	return everything
}
