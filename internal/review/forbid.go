package review

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// findBreach returns the breach of a rule that the differences certainly break, or nil.
func (s *simulation) findBreach(rule Rule, differences []difference) *Breach {
	var groups []phrase
	var causes []cause
	for _, d := range differences {
		if rule.isBrokenBy(d.gains) {
			groups = append(groups, s.groupName(d.to))
			// Only the resources that write the forbidden permission are to blame.
			d.gains = rule.relevantPart(d.gains)
			d.loses = nil
			causes = append(causes, s.causes(d)...)
		}
	}
	if len(groups) == 0 {
		return nil
	}
	addresses := addressesOf(causes)
	reason := sentence("It is gained through %s, because of %s.", joinPhrases(slices.Compact(groups)), joinPhrases(identifiers(addresses)))
	return newBreach(rule, addresses, reason)
}

// findPossibleBreach returns the breach of a rule that cannot be ruled out, or nil.
func (s *simulation) findPossibleBreach(rule Rule) *Breach {
	check := ruleCheck{simulation: s, rule: rule, outcomes: map[access.ID][]outcome{}, reasons: map[string]phrase{}}
	for _, t := range s.transitions() {
		if t.to != 0 {
			check.checkTransition(t)
		}
	}
	for _, move := range s.possibleMoves {
		check.checkPossibleMove(move)
	}
	if len(check.reasons) == 0 {
		return nil
	}

	// One reason shows the pattern. The addresses show how far it goes.
	addresses := slices.Sorted(maps.Keys(check.reasons))
	reason := sentence("It cannot be ruled out. %s", check.reasons[addresses[0]])
	if len(addresses) > 1 {
		reason = sentence("%s It also depends on %s.", reason, joinPhrases(identifiers(addresses[1:])))
	}
	return newBreach(rule, addresses, reason)
}

// ruleCheck looks for every way in which someone may gain what one rule forbids.
type ruleCheck struct {
	*simulation
	rule Rule
	// outcomes caches the result of outcomesOfGroup.
	outcomes map[access.ID][]outcome
	// reasons has a reason for each resource that keeps the rule from being ruled out, by address.
	reasons map[string]phrase
}

// outcome is one thing that a group's members may have of the rule's permission after the apply.
type outcome struct {
	role   access.ID
	grants access.Grants
	// uncertainty has no address if the outcome is certain.
	uncertainty uncertainty
	// isHidden means that the role may have had the permission all along, where the server cannot show it.
	isHidden bool
}

func (c *ruleCheck) checkTransition(t transition) {
	for _, o := range c.outcomesOfGroup(t.to) {
		if !c.isGain(t.from, o) {
			continue
		}
		if o.uncertainty.address != "" {
			c.record(o.uncertainty)
			continue
		}

		reason := "It depends on a value that is known only after apply, in %s."
		if o.isHidden {
			reason = "%s gives someone another role, and this server does not show which roles have a permission without operations."
		}
		for _, address := range addressesOf(c.causes(difference{transition: t, toRole: o.role, gains: o.grants})) {
			c.record(uncertainty{address: address, reason: sentence(reason, identifier(address))})
		}
	}
}

func (c *ruleCheck) checkPossibleMove(move possibleMove) {
	for _, group := range move.to {
		outcomes := c.outcomesOfGroup(group)
		if move.isTemporary {
			// The user may pass through before the plan has changed the group or its role.
			role := c.before.Groups[group].RoleID
			outcomes = append(slices.Clone(outcomes), outcome{role: role, grants: c.rule.relevantPart(c.before.grantsOfRole(role))})
		}
		if slices.ContainsFunc(outcomes, func(o outcome) bool { return c.isGain(move.user.Group, o) }) {
			c.record(move.uncertainty)
			return
		}
	}
}

func (c *ruleCheck) record(u uncertainty) {
	_, isRecorded := c.reasons[u.address]
	if !isRecorded {
		c.reasons[u.address] = u.reason
	}
}

// isGain reports whether an outcome breaks the rule for someone who comes from the given group.
func (c *ruleCheck) isGain(from access.ID, o outcome) bool {
	fromRole := c.before.Groups[from].RoleID
	if o.isHidden && o.role == fromRole {
		return false
	}
	had := c.rule.relevantPart(c.before.Roles[fromRole].Grants)
	return c.rule.isBrokenBy(o.grants.GainsOver(had))
}

func (c *ruleCheck) outcomesOfGroup(group access.ID) []outcome {
	outcomes, isCached := c.outcomes[group]
	if isCached {
		return outcomes
	}

	role, isUncertain := c.possibleRoles[group]
	if !isUncertain {
		role = target{id: c.after.Groups[group].RoleID}
	}
	for _, id := range role.possible() {
		for _, o := range c.outcomesOfRole(id) {
			if isUncertain {
				o.uncertainty = role.uncertainty
			}
			outcomes = append(outcomes, o)
		}
	}
	c.outcomes[group] = outcomes
	return outcomes
}

func (c *ruleCheck) outcomesOfRole(role access.ID) []outcome {
	key := c.rule.Key
	hasOperations := !c.before.Offers[key].IsBlank()
	var outcomes []outcome
	add := func(o outcome) {
		// A blank row of a permission that has operations grants nothing.
		grant, hasRow := o.grants[key]
		if hasRow && (!grant.IsBlank() || !hasOperations) {
			o.role = role
			outcomes = append(outcomes, o)
		}
	}

	add(outcome{grants: c.rule.relevantPart(c.after.Roles[role].Grants)})
	for _, possible := range c.possibleGrants[role] {
		grants := c.rule.relevantPart(possible.grants)
		if possible.isAnything {
			grants = access.Grants{key: access.AllOperations}
		}
		add(outcome{grants: grants, uncertainty: possible.uncertainty})
	}

	_, existsAlready := c.before.Roles[role]
	if c.before.IsPadded && existsAlready {
		add(outcome{grants: access.Grants{key: {}}, isHidden: true})
	}
	return outcomes
}
