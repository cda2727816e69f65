package review

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// rehearsal applies a plan to a copy of a picture.
type rehearsal struct {
	Picture
	plan Plan
	// worst, if it is not nil, makes every unknown grant as much as it can of these rules.
	worst []Rule

	// choices has the candidates that a stand-in role or group stands for.
	roleChoices, groupChoices map[access.ID][]access.ID
	lastStandIn               access.ID

	// written has what the steps have set of each role and group, for the sake of its unknowns.
	writtenRoles, writtenGroups map[access.ID]Values

	roleNames, groupNames map[string][]access.ID
	usersByName           map[string][]access.User
	// leaving has the single grants that some step gives up, and taken those that one has made.
	leaving map[access.GrantID]access.Grant
	taken   map[access.GrantID]bool
	placed  map[access.ID]bool

	refusals, unknown []Finding
	// isOpen means that something is unknown and has no candidates.
	isOpen bool
}

func rehearse(before Picture, plan Plan, worst []Rule) *rehearsal {
	r := &rehearsal{
		Picture: before.clone(), plan: plan, worst: worst, lastStandIn: math.MinInt32,
		roleChoices: map[access.ID][]access.ID{}, groupChoices: map[access.ID][]access.ID{},
		roleNames: namesOf(before.Roles), groupNames: namesOf(before.Groups), usersByName: map[string][]access.User{},
		leaving: map[access.GrantID]access.Grant{}, taken: map[access.GrantID]bool{}, placed: map[access.ID]bool{},
		writtenRoles: map[access.ID]Values{}, writtenGroups: map[access.ID]Values{},
		refusals: []Finding{}, unknown: []Finding{},
	}
	for _, user := range before.Users {
		r.usersByName[access.FoldName(user.Username)] = append(r.usersByName[access.FoldName(user.Username)], user)
	}
	for _, step := range plan.Steps {
		if step.Type == access.GrantResource && step.Before != nil && (step.After == nil || step.After.Ref.only() != step.Before.Ref.only()) {
			for key, grant := range step.Before.Grants {
				r.leaving[access.GrantID{Role: step.Before.Ref.only(), Key: key}] = grant
			}
		}
	}
	r.run()
	r.uniteChoices()
	return r
}

func namesOf[R interface{ Ref() access.Ref }](records map[access.ID]R) map[string][]access.ID {
	names := map[string][]access.ID{}
	for id, record := range records {
		name := record.Ref().Name
		names[access.FoldName(name)] = append(names[access.FoldName(name)], id)
	}
	return names
}

// run lets a step with an obstacle wait while others go on, as the provider does. It is refused
// once none can, and Terraform then leaves out whatever follows it.
func (r *rehearsal) run() {
	steps := r.plan.Steps
	isDone, obstacles := make([]bool, len(steps)), make([]string, len(steps))
	for hasMoved := true; hasMoved; {
		hasMoved = false
		for i, step := range steps {
			if isDone[i] || slices.ContainsFunc(step.Follows, func(at int) bool { return !isDone[at] }) {
				continue
			}
			if obstacles[i] = r.apply(step); obstacles[i] == "" {
				isDone[i], hasMoved = true, true
			}
		}
	}
	for i, obstacle := range obstacles {
		if obstacle != "" {
			r.refusals = append(r.refusals, Finding{steps[i].Address, obstacle})
		}
	}
	for i, step := range steps {
		if !isDone[i] && len(r.refusals) == 0 {
			r.isOpen = true
			r.unknown = append(r.unknown, Finding{step.Address, "Its place in Terraform's order cannot be told from the plan."})
		}
	}
}

// apply changes nothing if it returns an obstacle.
func (r *rehearsal) apply(step Step) (obstacle string) {
	switch step.Type {
	case access.RoleKind.Resource:
		obstacle = r.applyRole(step)
	case access.GrantResource:
		obstacle = r.applyGrant(step)
	case access.GroupKind.Resource:
		obstacle = r.applyGroup(step)
	case access.MemberResource:
		obstacle = r.applyMember(step)
	}
	if obstacle == "" && step.After != nil && len(step.After.Unknown) > 0 {
		r.unknown = append(r.unknown, Finding{step.Address, "Known only after apply: " + access.JoinWords(step.After.Unknown) + "."})
	}
	return obstacle
}

// candidates are the records that a step's reference may be, at this point of the apply. It notes one that is not settled.
func (r *rehearsal) candidates(step Step, attribute access.Field, names map[string][]access.ID) []access.ID {
	ids := slices.Clone(step.After.Ref.IDs)
	for _, name := range step.After.Ref.Names {
		found := names[access.FoldName(name)]
		if ids = append(ids, found...); len(found) == 0 {
			ids = nil
			break
		}
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	finding := Finding{step.Address, fmt.Sprintf("Its %s is known only after apply, and is one of %d that the plan refers to.", attribute, len(ids))}
	if len(ids) == 0 {
		r.isOpen, finding.Reason = true, fmt.Sprintf("Its %s is known only after apply, and the plan does not show where it comes from.", attribute)
	}
	if len(ids) != 1 && !slices.Contains(r.unknown, finding) {
		r.unknown = append(r.unknown, finding)
	}
	return ids
}

// choose gives the one candidate, or a stand-in for them all.
func (r *rehearsal) choose(candidates []access.ID, choices map[access.ID][]access.ID) access.ID {
	if len(candidates) == 1 {
		return candidates[0]
	}
	r.lastStandIn++
	choices[r.lastStandIn] = candidates
	return r.lastStandIn
}

// uniteChoices gives each stand-in all that any of its candidates grants.
func (r *rehearsal) uniteChoices() {
	for id, candidates := range r.roleChoices {
		r.Roles[id] = r.union(id, candidates, func(role access.ID) access.ID { return role })
	}
	for id, candidates := range r.groupChoices {
		r.Roles[id] = r.union(id, candidates, func(group access.ID) access.ID { return r.Groups[group].RoleID })
		r.Groups[id] = access.Group{ID: id, RoleID: id}
	}
}

func (r *rehearsal) union(id access.ID, candidates []access.ID, roleOf func(access.ID) access.ID) access.Role {
	role := access.Role{ID: id, Grants: access.Grants{}}
	for _, candidate := range candidates {
		role.Grants.Add(r.Roles[roleOf(candidate)].Grants)
	}
	return role
}

// settled takes out of a difference what rests on something unknown.
func (r *rehearsal) settled(d difference) difference {
	roleID, group := r.Groups[d.to].RoleID, r.writtenGroups[d.to]
	role := r.writtenRoles[roleID]
	_, isStandIn := r.groupChoices[d.to]
	if _, holdsStandIn := r.roleChoices[roleID]; isStandIn || holdsStandIn || role.HasOpenKeys {
		d.gains, d.loses = nil, nil
	}
	for key, pending := range role.Pending {
		if lost, isLost := d.loses[key]; isLost && lost.Without(pending).IsBlank() {
			delete(d.loses, key)
		} else if isLost {
			d.loses[key] = lost.Without(pending)
		}
	}
	maps.DeleteFunc(d.properties, func(name, _ string) bool {
		value, isNamed := group.Properties[name]
		return isStandIn || isNamed && value == "" || group.Properties == nil && slices.Contains(group.Unknown, string(access.FieldProperties))
	})
	return d
}
