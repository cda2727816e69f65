package judge

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// ruleCheck looks for every way in which a plan may give someone what one rule forbids.
// It serves both -policy and -forbid.
type ruleCheck struct {
	world   *world
	checker *policy.Checker
	rule    *policy.Rule

	breaches []plannedBreach
	// excused has the people who would be in breach without an exception.
	excused map[*policy.Exception][]policy.Person
	gaps    policy.Gaps
	// blindMoves has the resources that give someone a group or a role that the server does not show.
	blindMoves []simulate.Cause
}

// plannedBreach is a breach that the plan causes, or may cause.
type plannedBreach struct {
	policy.Breach
	condition simulate.Condition
	// isHidden means that the breach rests on a permission that the server does not show.
	isHidden  bool
	addresses []string
}

// checkRule judges every user, and a stand-in for each group that may have no members.
// With forEveryGroup, the other groups get a stand-in too.
func checkRule(w *world, checker *policy.Checker, rule *policy.Rule, forEveryGroup bool) *ruleCheck {
	c := &ruleCheck{world: w, checker: checker, rule: rule, excused: map[*policy.Exception][]policy.Person{}}
	for _, s := range w.users {
		c.check(s)
	}
	for _, s := range w.standIns(forEveryGroup) {
		c.check(s)
	}
	for _, move := range w.result.PossibleMoves {
		c.checkPossibleMove(move)
	}
	return c
}

// checkPossibleMove stops at the first group that would be a breach. One is enough to show the problem.
func (c *ruleCheck) checkPossibleMove(move simulate.PossibleMove) {
	users := c.world.movers(move)
	for _, group := range move.To {
		states := c.world.states.Of(group, move.Prerequisites)
		for _, user := range users {
			if c.check(situation{user: user, from: user.Group, group: group, states: states, condition: move.Condition}) {
				return
			}
		}
	}
}

// check compares what someone has now with each state that they may find themselves in.
// It records the first breach, and reports whether there is one.
func (c *ruleCheck) check(s situation) bool {
	before := c.world.before(s)
	for _, state := range s.states {
		after := c.world.after(s, state)
		verdict := c.checker.JudgeChange(c.rule, before, after)
		condition := s.condition.Or(state.Condition)

		for _, exception := range verdict.Excusing {
			c.excused[exception] = append(c.excused[exception], after)
		}
		// Someone whom the plan takes out of a group that cannot be read gains nothing by it.
		isOnlyLeaving := s.group == s.from && len(c.world.result.Users[s.user.ID].MovedBy) > 0
		if verdict.Gap != "" && !isOnlyLeaving {
			c.gaps.Add(after, verdict.Gap)
			c.blindMoves = append(c.blindMoves, c.causesOf(policy.Breach{Person: after}, s, condition)...)
		}
		if !verdict.Offence.IsEmpty() {
			c.addBreach(policy.Breach{Rule: c.rule, Person: after, Offence: verdict.Offence}, s, condition, verdict.IsHidden)
			return true
		}
	}
	return false
}

func (c *ruleCheck) addBreach(breach policy.Breach, s situation, condition simulate.Condition, isHidden bool) {
	condition = condition.Or(c.unknownProperty(breach.Offence))
	if isHidden {
		condition = condition.Or(simulate.Condition{Reason: prose.Words("This server does not show which roles have a permission without operations.")})
	}
	c.breaches = append(c.breaches, plannedBreach{
		Breach:    breach,
		condition: condition,
		isHidden:  isHidden,
		addresses: addressesOf(c.causesOf(breach, s, condition)),
	})
}

// unknownProperty returns a condition if each group is at fault only for a value that is unknown until apply.
func (c *ruleCheck) unknownProperty(offence policy.Offence) simulate.Condition {
	var condition simulate.Condition
	for _, group := range offence.Groups {
		effect := c.world.result.Groups[group.ID]
		if !effect.Planned.HasUnknownValue(offence.Property) {
			return simulate.Condition{}
		}
		address := effect.WrittenBy.Address
		condition = simulate.Condition{Address: address, Reason: prose.Sentence("The properties of %s are known only after apply.", prose.Code(address))}
	}
	return condition
}

// causesOf returns the resources that bring a breach about. Of those that write to the role, only the
// ones that write a forbidden permission are to blame.
func (c *ruleCheck) causesOf(breach policy.Breach, s situation, condition simulate.Condition) []simulate.Cause {
	r := c.world.result
	var causes []simulate.Cause
	if breach.Person.Role != nil {
		causes = r.RoleCauses(breach.Person.Role.ID, breach.Offence.Grants)
	}
	if s.from != s.group {
		causes = append(causes, r.Users[s.user.ID].MovedBy...)
	}
	for _, group := range append([]access.Group{breach.Person.Group}, breach.Offence.Groups...) {
		effect := r.Groups[group.ID]
		// A plain rename can take a group out of an exception.
		mayBeRename := effect.WrittenBy.Address != "" && len(causes) == 0 && !breach.Offence.IsEmpty()
		if effect.ChangesAccess || mayBeRename {
			causes = append(causes, effect.WrittenBy)
		}
	}
	if condition.Address != "" {
		causes = append(causes, simulate.Cause{Address: condition.Address})
	}
	return causes
}
