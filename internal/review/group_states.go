package review

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// This file lists everything that a group may give its members, at the end of the apply or on the way
// there. A state on the way counts because a failure can leave the server in it.

// groupState is one thing that a group may give its members.
type groupState struct {
	group access.Group
	// role has only the grants that the rule is about.
	role access.Role
	// doubt has no address if the group certainly ends in this state.
	doubt uncertainty
}

// statesOf returns the states that someone may find a group in, if the given resources are applied before they join it.
func (c *ruleCheck) statesOf(id access.ID, prerequisites map[string]bool) []groupState {
	before, existsBefore := c.before.Groups[id]
	after, existsAfter := c.after.Groups[id]
	if !existsAfter {
		if !existsBefore {
			return nil
		}
		return c.withRole(before, before.RoleID, prerequisites)
	}

	write, isWritten := c.groupWrites[id]
	after = c.atWorst(after)

	// The group is in its planned state only after Terraform has applied what its role depends on.
	ofRole := write.planned.Target.Prerequisites
	var states []groupState
	possibleRole, isUncertain := c.possibleRoles[id]
	if isUncertain && c.rule.Restriction == "" {
		for _, role := range possibleRole.candidates {
			states = append(states, withDoubt(c.withRole(after, role, prerequisites, ofRole), possibleRole.uncertainty)...)
		}
	} else {
		states = c.withRole(after, after.RoleID, prerequisites, ofRole)
	}

	if existsBefore && isWritten && !prerequisites[write.address] {
		states = append(states, withDoubt(c.withRole(before, before.RoleID, prerequisites), until(write.address))...)
	}
	return states
}

// withRole returns the states of a group that holds a role, once the resources in any of the sets are applied.
func (c *ruleCheck) withRole(group access.Group, id access.ID, applied ...map[string]bool) []groupState {
	before, existsBefore := c.before.Roles[id]
	after, existsAfter := c.after.Roles[id]
	before.Grants = c.matchedBefore[id]
	after.Grants = c.matchedAfter[id]
	if !existsAfter {
		return []groupState{{group: group, role: before}}
	}
	if c.rule.Restriction != "" {
		return []groupState{{group: group, role: after}}
	}

	var states []groupState
	add := func(grants access.Grants, doubt uncertainty) {
		role := after
		role.Grants = grants
		states = append(states, groupState{group: group, role: role, doubt: doubt})
	}
	if !slices.ContainsFunc(c.possibleGrants[id], func(possible possibleGrant) bool { return possible.isAnything }) {
		add(after.Grants, uncertainty{})
	}

	// atMost grows to everything that the role may have at one time, which is what forbid_together is about.
	atMost := after.Grants
	for _, possible := range c.possibleGrants[id] {
		grants := c.match(possible.grants)
		if possible.isAnything {
			grants = c.anything
		}
		if len(grants) > 0 {
			atMost = atMost.Union(grants)
			add(atMost, possible.uncertainty)
		}
	}

	for _, write := range c.roleWrites[id] {
		isApplied := slices.ContainsFunc(applied, func(addresses map[string]bool) bool { return addresses[write.address] })
		if isApplied || !existsBefore || len(c.revokedBy(write, id)) == 0 {
			continue
		}
		if len(c.roleWrites[id]) == 1 {
			add(before.Grants, until(write.address))
		} else {
			// One resource's grant may come before another's revocation.
			add(atMost.Union(before.Grants), until(write.address))
		}
	}
	return states
}

// revokedBy returns what a role has now, and no longer has after one write.
func (c *ruleCheck) revokedBy(write roleWrite, id access.ID) access.Grants {
	had := c.matchedBefore[id]
	return had.GainsOver(write.change.ApplyTo(access.Role{Grants: had}).Grants)
}

// atWorst returns a group as the plan leaves it. A restriction whose value is unknown may restrict
// nothing, and a name that is unknown may be one that no exception has.
func (c *ruleCheck) atWorst(group access.Group) access.Group {
	write, isWritten := c.groupWrites[group.ID]
	if write.hasUnknownProperty(c.rule.Restriction) {
		group.Properties = nil
	}
	if isWritten && write.planned.Name == "" {
		group.Name = ""
	}
	return group
}

// until is the doubt of a state that lasts only until a resource is applied.
func until(address string) uncertainty {
	return uncertainty{
		address: address,
		reason:  sentence("It may happen during the apply, until Terraform has applied %s, and it lasts if that step fails. Use two applies.", identifier(address)),
	}
}

// withDoubt gives a doubt to all of the states.
func withDoubt(states []groupState, doubt uncertainty) []groupState {
	for i := range states {
		states[i].doubt = doubt
	}
	return states
}
