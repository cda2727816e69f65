package policy

import (
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
)

// Checker applies a policy's rules, with their exceptions, to the people of one server on one day.
type Checker struct {
	// Rules has the policy's rules, in the order of the file.
	Rules []*Rule

	ignoresHidden bool
	now           time.Time
	server        access.Snapshot
	names         names
	exceptions    map[*Rule]exceptionIndex
	scopes        map[*Rule]scope
}

// Planned has what a plan changes about the names that a policy can use. It is the zero value for an audit.
type Planned struct {
	// Groups has all groups as they are after the apply.
	Groups map[access.ID]access.Group
	// Users has the listed usernames that have no account yet.
	Users []string
}

// NewChecker returns an error if a name in only_groups means no group, or several.
func NewChecker(policy Policy, server access.Snapshot, planned Planned, now time.Time) (*Checker, error) {
	c := &Checker{
		ignoresHidden: policy.IgnoresHidden,
		now:           now,
		server:        server,
		names:         newNames(server, planned),
		exceptions:    map[*Rule]exceptionIndex{},
		scopes:        map[*Rule]scope{},
	}
	var mistakes misfits
	for _, rule := range policy.Rules {
		c.Rules = append(c.Rules, &rule)
		c.exceptions[&rule] = c.indexExceptions(&rule)
		c.scopes[&rule] = c.names.scopeOf(&rule, &mistakes)
	}
	return c, mistakes.err()
}

// Verdict is what one rule makes of one person.
type Verdict struct {
	// Offence is empty if the person keeps the rule, or has an exception.
	Offence Offence
	// IsHidden means that the offence is only possible. It rests on a permission that the server does not show.
	IsHidden bool
	// Gap is set if the rule cannot be judged for the person.
	Gap Gap
	// Excusing has the exceptions without which the person would break the rule, or might.
	Excusing []*Exception
}

func (v Verdict) isClear() bool {
	return v.Offence.IsEmpty() && v.Gap == ""
}

// Judge applies a rule to a person as they are.
func (c *Checker) Judge(rule *Rule, person Person) Verdict {
	if !c.scopes[rule].hasNow(person) {
		return Verdict{}
	}
	verdict := rule.judge(person)
	if verdict.isClear() {
		verdict = Verdict{Offence: rule.kind.Offence(person.withHiddenGrants()), IsHidden: true}
	}
	if verdict.isClear() {
		return Verdict{}
	}

	// An exception counts as needed even for a hidden permission that the policy ignores.
	if exceptions := c.exceptions[rule].covering(person); len(exceptions) > 0 {
		return Verdict{Excusing: exceptions}
	}
	if verdict.IsHidden && c.ignoresHidden {
		return Verdict{}
	}
	return verdict
}

// JudgeChange applies a rule to what a plan does to a person. The offence is only what the plan adds.
func (c *Checker) JudgeChange(rule *Rule, before, after Person) Verdict {
	if !c.scopes[rule].hasAfterPlan(after) {
		return Verdict{}
	}
	exceptions := c.exceptions[rule].covering(after)

	// Someone who comes under the rule, or who loses an exception, is in breach with all that they keep.
	isLost := func(exception *Exception) bool { return !slices.Contains(exceptions, exception) }
	if !c.scopes[rule].hasNow(before) || slices.ContainsFunc(c.exceptions[rule].covering(before), isLost) {
		before = Person{}
	}

	verdict := rule.judgeChange(before, after)
	if verdict.isClear() && !c.ignoresHidden {
		keepsRole := before.Role != nil && after.Role != nil && before.Role.ID == after.Role.ID
		if keepsRole {
			before = before.withHiddenGrants()
		}
		verdict = rule.judgeChange(before, after.withHiddenGrants())
		verdict.IsHidden = true
	}

	switch {
	case verdict.isClear():
		return Verdict{}
	case len(exceptions) == 0:
		return verdict
	case verdict.Offence.IsEmpty():
		// The person is excepted, and nothing shows that the plan gives them anything.
		return Verdict{}
	default:
		return Verdict{Excusing: exceptions}
	}
}

func (r *Rule) judge(person Person) Verdict {
	offence := r.kind.Offence(person)
	switch {
	case !offence.IsEmpty():
		return Verdict{Offence: offence}
	case person.HasUnknownGroup():
		return Verdict{Gap: UnknownGroup}
	default:
		return Verdict{Gap: r.kind.CannotTell(person)}
	}
}

func (r *Rule) judgeChange(before, after Person) Verdict {
	verdict := r.judge(after)
	if verdict.Offence.IsEmpty() {
		return verdict
	}
	earlier := r.judge(before)
	if earlier.Offence.IsEmpty() {
		// With a gap, nobody can tell whether the offence is new.
		return Verdict{Offence: verdict.Offence, Gap: earlier.Gap}
	}
	return Verdict{Offence: r.kind.Added(earlier.Offence, verdict.Offence)}
}

// HiddenPermissions returns the permissions that a rule is about, and that the server does not show.
func (c *Checker) HiddenPermissions(rule *Rule) []access.Key {
	return rule.kind.Needs().Permissions.Match(c.server.HiddenGrants()).Keys()
}
