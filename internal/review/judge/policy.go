package judge

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// addPolicy adds the verdict of a policy. The world must be that of a strict simulation.
func (f *Findings) addPolicy(w *world, rules policy.Policy, now time.Time) error {
	r := w.result
	if r.Before.Users == nil {
		return errors.New("-policy needs the list of users, which this account may not read")
	}
	checker, err := policy.NewChecker(rules, r.Before, policy.Planned{Groups: r.After.Groups, Users: r.FutureUsers}, now)
	if err != nil {
		return err
	}
	f.IgnoresHidden = rules.IgnoresHidden
	if unreadable := policy.UnreadableUsers(r.Before); !unreadable.IsEmpty() {
		f.Unjudged = append(f.Unjudged, unreadable)
	}

	for _, rule := range checker.Rules {
		f.addRule(checkRule(w, checker, rule, false))
	}
	f.Breaches = append(f.Breaches, checkLosses(r, rules.MaxUsersLosingAccess, len(f.Lockout) > 0)...)

	for _, warning := range checker.Warnings(nil) {
		f.Warnings = append(f.Warnings, simulate.Note{Address: fmt.Sprint("policy, line ", warning.Line), Text: warning.Text})
	}
	return nil
}

func (f *Findings) addRule(check *ruleCheck) {
	personOf := func(b plannedBreach) policy.Person { return b.Person }
	isMoreCertain := func(later, first plannedBreach) bool {
		return later.condition.IsCertain() && !first.condition.IsCertain()
	}
	for _, breach := range policy.OnePerPerson(check.breaches, personOf, isMoreCertain) {
		f.Breaches = append(f.Breaches, describeBreach(breach))
	}

	byLine := func(a, b *policy.Exception) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.User, b.User), cmp.Compare(a.Group, b.Group))
	}
	for _, exception := range slices.SortedFunc(maps.Keys(check.excused), byLine) {
		f.Exceptions = append(f.Exceptions, describeException(check.rule, exception, check.excused[exception]))
	}
	f.Unjudged = append(f.Unjudged, check.gaps.Texts(check.rule)...)
}

func describeBreach(planned plannedBreach) Breach {
	reason := planned.Sentence("gets")
	if !planned.condition.IsCertain() {
		reason = prose.Sentence("%s %s", planned.Sentence("may get"), planned.condition.Reason)
	}
	if planned.isHidden {
		reason = prose.Sentence("%s %s", reason, policy.HiddenHint)
	}
	return Breach{
		Rule:      prose.Name(planned.Rule.Name),
		Reason:    prose.Sentence("%s Caused by %s.", reason, prose.ListOf(planned.addresses, prose.Code)),
		Addresses: planned.addresses,
		User:      prose.User(planned.Person.User),
		Group:     prose.Group(planned.Person.Group),
		Role:      planned.RoleName(),
		Exception: planned.ExceptionLine(),
	}
}

func describeException(rule *policy.Rule, exception *policy.Exception, people []policy.Person) UsedException {
	used := UsedException{Rule: prose.Name(rule.Name), Line: exception.Line, Until: exception.Until, Reason: prose.Name(exception.Reason)}
	if exception.Group != "" {
		used.Group = prose.Name(exception.Group).From(prose.Group(people[0].Group).Source())
	} else {
		used.User = prose.Name(exception.User).From(prose.User(people[0].User).Source())
	}
	for _, person := range people {
		if person.User.Username != "" {
			used.Users = append(used.Users, prose.User(person.User))
		}
	}
	return used
}
