package audit

import (
	"fmt"

	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
)

func (r *Report) judge(rules policy.Policy, people []policy.Person) error {
	checker, err := policy.NewChecker(rules, r.server, policy.Planned{}, r.options.Now)
	if err != nil {
		return err
	}
	isNeeded := map[*policy.Exception]bool{}
	for _, rule := range checker.Rules {
		r.judgeRule(checker, rule, people, isNeeded)
	}
	if unreadable := policy.UnreadableUsers(r.server); len(rules.Rules) > 0 && !unreadable.IsEmpty() {
		r.Unjudged = append(r.Unjudged, unreadable)
	}
	for _, warning := range checker.Warnings(isNeeded) {
		r.Warnings = append(r.Warnings, prose.Sentence("Line %s of the policy: %s", prose.Words(fmt.Sprint(warning.Line)), warning.Text))
	}
	return nil
}

// judgeRule adds the exceptions that someone needs to isNeeded.
func (r *Report) judgeRule(checker *policy.Checker, rule *policy.Rule, people []policy.Person, isNeeded map[*policy.Exception]bool) {
	var gaps policy.Gaps
	mayHaveHiddenGrant := false
	for _, person := range people {
		verdict := checker.Judge(rule, person)
		gaps.Add(person, verdict.Gap)
		for _, exception := range verdict.Excusing {
			isNeeded[exception] = true
		}
		if verdict.IsHidden {
			mayHaveHiddenGrant = true
		} else if !verdict.Offence.IsEmpty() {
			r.Breaches = append(r.Breaches, policy.Breach{Rule: rule, Person: person, Offence: verdict.Offence})
		}
	}

	if mayHaveHiddenGrant {
		r.Unjudged = append(r.Unjudged, prose.Sentence("The rule %s cannot be judged, because this server does not show which roles have %s. %s",
			prose.Name(rule.Name), prose.ListOf(checker.HiddenPermissions(rule), prose.Permission), policy.HiddenHint))
	}
	r.Unjudged = append(r.Unjudged, gaps.Texts(rule)...)
}
