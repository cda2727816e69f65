package review

import (
	"iter"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// simulation applies a whole plan to a copy of the server.
//
// Its after snapshot has only what is certain. Whatever depends on a value that is unknown until
// apply is recorded beside it, so that the report can leave it out and a rule can assume the worst.
type simulation struct {
	before, after Snapshot
	plan          Plan
	// isStrict means that an unknown ID may be any record, whatever its expression refers to.
	isStrict bool

	// roles and groups resolve references. They are set once the records of their kind are simulated.
	roles, groups recordIndex

	// These say which resources cause each change. They are keyed by the ID of the role, group or user.
	roleWrites  map[access.ID][]roleWrite
	groupWrites map[access.ID]groupWrite
	userWrites  map[access.ID][]cause
	// movePrerequisites has the resources that Terraform applies before it moves a user, by the user's ID.
	movePrerequisites map[access.ID]map[string]bool

	// possibleGrants has what each role may get in addition, and possibleRoles has the roles that a
	// group may get if its role is not certain.
	possibleGrants map[access.ID][]possibleGrant
	possibleRoles  map[access.ID]target
	// possibleMoves has the groups that users may end up in, or pass through.
	possibleMoves []possibleMove
	// claimedUsers has the users whom a resource places or keeps, so that no other resource releases them.
	claimedUsers map[access.ID]bool
	// unplacedUsers has the users whose final group is not certain, each with the reason.
	unplacedUsers map[access.ID]uncertainty
	// departures has the users whom a create or an update takes out of each group.
	departures map[access.ID][]departure

	masks                       masks
	refusals, warnings, unknown []Finding
	// followOnRefusals has the addresses of the resources that fail only because of another refusal.
	followOnRefusals map[string]bool
}

// cause is a resource that causes a change.
type cause struct {
	address string
	// isInferred means that the resource's ID attribute is unknown, and can reach only one record.
	isInferred bool
}

// uncertainty is the reason why something cannot be ruled out.
type uncertainty struct {
	address string
	// reason is a whole sentence or two that names the resource.
	reason phrase
}

func simulate(before Snapshot, plan Plan, isStrict bool) *simulation {
	s := &simulation{
		before:            before,
		after:             before.clone(),
		plan:              plan,
		isStrict:          isStrict,
		roleWrites:        map[access.ID][]roleWrite{},
		groupWrites:       map[access.ID]groupWrite{},
		userWrites:        map[access.ID][]cause{},
		movePrerequisites: map[access.ID]map[string]bool{},
		followOnRefusals:  map[string]bool{},
		possibleGrants:    map[access.ID][]possibleGrant{},
		possibleRoles:     map[access.ID]target{},
		claimedUsers:      map[access.ID]bool{},
		unplacedUsers:     map[access.ID]uncertainty{},
		departures:        map[access.ID][]departure{},
		masks:             newMasks(before, plan),
	}

	// Each step can refer to the results of the steps before it.
	s.applyRoles()
	s.roles = s.newRecordIndex(access.RoleKind)
	s.applySingleGrants()
	s.applyGroups()
	s.groups = s.newRecordIndex(access.GroupKind)
	s.applyMoves()

	s.checkNames(s.roles)
	s.checkNames(s.groups)
	s.deleteGroups()
	s.warnOfInterimGains()
	s.deleteRoles()

	for _, change := range plan.Changes {
		if change.writes() && len(change.After.UnknownAttributes) > 0 {
			s.addUnknown(change, sentence("Known only after apply: %s.", words(access.JoinWords(change.After.UnknownAttributes))))
		}
	}
	return s
}

// changesOf returns the plan's changes to the resources of one type.
func (s *simulation) changesOf(resourceType string) iter.Seq[ResourceChange] {
	return func(yield func(ResourceChange) bool) {
		for _, change := range s.plan.Changes {
			if change.Type == resourceType && change.Action != NoOp && !yield(change) {
				return
			}
		}
	}
}

func (s *simulation) addRefusal(change ResourceChange, reason phrase) {
	s.refusals = addFinding(s.refusals, newFinding(change.Address, reason))
}

func (s *simulation) addWarning(change ResourceChange, reason phrase) {
	s.warnings = addFinding(s.warnings, newFinding(change.Address, reason))
}

func (s *simulation) addUnknown(change ResourceChange, reason phrase) {
	s.unknown = addFinding(s.unknown, newFinding(change.Address, reason))
}

// addFinding skips a finding that repeats the last one, as the entries of one resource's map can.
func addFinding(findings []Finding, finding Finding) []Finding {
	if len(findings) > 0 && findings[len(findings)-1] == finding {
		return findings
	}
	return append(findings, finding)
}

// GroupsNeedingProperties returns the groups whose properties a review compares and the snapshot lacks.
// Some servers take one request for each group's properties, so the caller reads only these.
func GroupsNeedingProperties(server Snapshot, plan Plan) []access.ID {
	affectsGroups := slices.ContainsFunc(plan.Changes, func(change ResourceChange) bool {
		return change.Action != NoOp && change.Type != access.RoleKind.Resource && change.Type != access.GrantResource
	})
	if !affectsGroups {
		return nil
	}

	s := simulate(server, plan, false)
	var needed []access.ID
	for _, t := range s.transitions() {
		_, isWritten := s.groupWrites[t.to]
		if t.from == t.to && !isWritten {
			continue
		}
		for _, id := range []access.ID{t.from, t.to} {
			group, exists := server.Groups[id]
			if exists && group.Properties == nil {
				needed = append(needed, id)
			}
		}
	}
	slices.Sort(needed)
	return slices.Compact(needed)
}
