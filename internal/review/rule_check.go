package review

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

// ruleCheck looks for every way in which the plan may give someone what one rule forbids.
// It serves both -policy and -forbid.
type ruleCheck struct {
	*simulation
	rule  policy.Rule
	judge policy.Judge

	// These have only the grants that the rule is about. The first two are keyed by the ID of a role.
	matchedBefore, matchedAfter map[access.ID]access.Grants
	anything, hidden            access.Grants

	breaches []plannedBreach
	// excused has the people who would be in breach without an exception.
	excused map[*policy.Exception][]policy.Person
}

// plannedBreach is a breach that the plan causes, or may cause.
type plannedBreach struct {
	policy.Breach
	// doubt is empty if the breach is certain. Otherwise it says what the breach depends on.
	doubt     phrase
	addresses []string
}

func (b plannedBreach) isCertain() bool {
	return b.doubt == phrase{}
}

// checkRule judges every user, and a stand-in for each group that may have no members.
// With judgesEveryGroup, the other groups get a stand-in too.
func (s *simulation) checkRule(rule policy.Rule, judge policy.Judge, judgesEveryGroup bool) *ruleCheck {
	c := s.newRuleCheck(rule, judge)

	// Someone who is in a group from the start can see it in any of its states.
	allStates := map[access.ID][]groupState{}
	for _, id := range slices.Concat(slices.Collect(maps.Keys(s.before.Groups)), s.groups.surviving) {
		allStates[id] = c.statesOf(id, nil)
	}

	hasMembers := map[access.ID]bool{}
	for _, user := range s.before.SortedUsers() {
		destination := s.after.Users[user.ID].Group
		switch {
		case s.isUnplaced(user.ID):
			c.checkPerson(user, user.Group, allStates[user.Group], c.untilMoved(user))
			continue
		case destination == user.Group:
			c.checkPerson(user, user.Group, allStates[user.Group], uncertainty{})
		default:
			c.checkPerson(user, user.Group, c.statesOf(destination, s.movePrerequisites[user.ID]), uncertainty{})
			c.checkPerson(user, user.Group, allStates[user.Group], c.untilMoved(user))
		}
		hasMembers[destination] = true
	}
	for _, group := range s.after.SortedGroups() {
		if judgesEveryGroup || !hasMembers[group.ID] {
			c.checkPerson(access.User{}, group.ID, allStates[group.ID], uncertainty{})
		}
	}
	for _, move := range s.possibleMoves {
		c.checkPossibleMove(move)
	}
	return c
}

func (s *simulation) newRuleCheck(rule policy.Rule, judge policy.Judge) *ruleCheck {
	c := &ruleCheck{
		simulation:    s,
		rule:          rule,
		judge:         judge,
		matchedBefore: map[access.ID]access.Grants{},
		matchedAfter:  map[access.ID]access.Grants{},
		hidden:        rule.Patterns.Match(s.before.HiddenGrants()),
		excused:       map[*policy.Exception][]policy.Person{},
	}
	for id, role := range s.before.Roles {
		c.matchedBefore[id] = c.match(role.Grants)
	}
	for id, role := range s.after.Roles {
		c.matchedAfter[id] = c.match(role.Grants)
	}
	everything := access.Grants{}
	for key := range s.before.Offers {
		everything[key] = access.AllOperations
	}
	c.anything = c.match(everything)
	return c
}

// match returns the part of some grants that the rule is about.
func (c *ruleCheck) match(grants access.Grants) access.Grants {
	return c.before.Effective(c.rule.Patterns.Match(grants))
}

// untilMoved is the doubt about what a user gets in the group that they leave.
func (c *ruleCheck) untilMoved(user access.User) uncertainty {
	if len(c.userWrites[user.ID]) > 0 {
		return until(c.userWrites[user.ID][0].address)
	}
	return c.unplacedUsers[user.ID]
}

// checkPossibleMove stops at the first group that would be a breach. One is enough to show the problem.
func (c *ruleCheck) checkPossibleMove(move possibleMove) {
	users := []access.User{move.user}
	if move.isAnyone() && c.rule.Restriction != "" {
		// The user may be one who brings an unrestricted subgroup.
		users = append(users, slices.DeleteFunc(c.before.SortedUsers(), func(user access.User) bool { return len(user.Subgroups) == 0 })...)
	}
	found := len(c.breaches)
	for _, group := range move.to {
		states := c.statesOf(group, move.prerequisites)
		for _, user := range users {
			c.checkPerson(user, user.Group, states, move.uncertainty)
			if len(c.breaches) > found {
				return
			}
		}
	}
}

// checkPerson compares what someone has now with each state that they may find themselves in.
// doubt is empty if they certainly end in the group that the states are of.
func (c *ruleCheck) checkPerson(user access.User, from access.ID, states []groupState, doubt uncertainty) {
	before := policy.Person{User: user, Group: c.before.Groups[from], Subgroups: c.before.SubgroupsOf(user)}
	before.Role = access.Role{ID: before.Group.RoleID, Grants: c.matchedBefore[before.Group.RoleID]}
	subgroups := c.after.SubgroupsOf(user)
	for i, subgroup := range subgroups {
		subgroups[i] = c.atWorst(subgroup)
	}

	for _, state := range states {
		after := policy.Person{User: user, Group: state.group, Role: state.role, Subgroups: subgroups}
		stateDoubt := state.doubt
		if doubt.address != "" {
			stateDoubt = doubt
		}
		if !c.compare(before, after, stateDoubt) {
			c.compareWithHiddenGrants(before, after, stateDoubt)
		}
	}
}

// compare records the breach that the change from before to after adds, and reports whether there is one.
func (c *ruleCheck) compare(before, after policy.Person, doubt uncertainty) bool {
	offence, exception := c.judge.Compare(c.rule, before, after)
	if exception != nil {
		c.excused[exception] = append(c.excused[exception], after)
	}
	if offence.IsEmpty() {
		return false
	}

	if doubt.address == "" {
		doubt = c.doubtAboutRestriction(offence)
	}
	breach := plannedBreach{Breach: policy.Breach{Rule: c.rule, Person: after, Offence: offence}, doubt: doubt.reason}
	causes := c.causesOf(breach.Breach, before.Group.ID)
	if doubt.address != "" {
		causes = append(causes, cause{address: doubt.address})
	}
	breach.addresses = addressesOf(causes)
	c.breaches = append(c.breaches, breach)
	return true
}

// compareWithHiddenGrants assumes that an existing role has the permissions that the server does not show.
func (c *ruleCheck) compareWithHiddenGrants(before, after policy.Person, doubt uncertainty) {
	_, existsAlready := c.before.Roles[after.Role.ID]
	if len(c.hidden) == 0 || !existsAlready {
		return
	}
	after.Role.Grants = after.Role.Grants.Union(c.hidden)
	if before.Role.ID == after.Role.ID {
		before.Role.Grants = before.Role.Grants.Union(c.hidden)
	}
	if c.compare(before, after, doubt) && doubt.address == "" {
		c.breaches[len(c.breaches)-1].doubt = words("This server does not show which roles have a permission without operations.")
	}
}

// doubtAboutRestriction is empty if one of the groups certainly lacks the restriction.
func (c *ruleCheck) doubtAboutRestriction(offence policy.Offence) uncertainty {
	var doubt uncertainty
	for _, group := range offence.Unrestricted {
		write := c.groupWrites[group.ID]
		if !write.hasUnknownProperty(c.rule.Restriction) {
			return uncertainty{}
		}
		doubt = uncertainty{address: write.address, reason: sentence("The properties of %s are known only after apply.", identifier(write.address))}
	}
	return doubt
}

// causesOf returns the resources that bring a breach about. Of those that write to the role, only the
// ones that write a forbidden permission are to blame.
func (c *ruleCheck) causesOf(breach policy.Breach, from access.ID) []cause {
	person := breach.Person
	causes := c.roleCauses(difference{toRole: person.Role.ID, gains: breach.Offence.Grants})
	if from != person.Group.ID {
		causes = append(causes, c.userWrites[person.User.ID]...)
	}
	for _, group := range append([]access.Group{person.Group}, breach.Offence.Unrestricted...) {
		write, isWritten := c.groupWrites[group.ID]
		// A plain rename can take a group out of an exception.
		if write.changesAccess || isWritten && len(causes) == 0 {
			causes = append(causes, write.cause)
		}
	}
	return causes
}
