package audit

import (
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

func (r *Report) judge(rules policy.Policy) {
	judge := policy.NewJudge(r.server, r.options.Now)
	for _, rule := range rules.Rules {
		r.judgeRule(judge, rule)
	}
	if len(rules.Rules) > 0 && len(r.server.UnreadableUsers) > 0 {
		r.Unjudged = append(r.Unjudged, r.unreadableUsersNote())
	}
	for _, warning := range judge.Warnings(rules, r.server.Offers, policy.PlannedNames{}) {
		r.Warnings = append(r.Warnings, newNote(func(quote func(string) string) string {
			return fmt.Sprintf("Line %d of the policy: %s", warning.Line, warning.Text(quote))
		}))
	}
}

func (r *Report) judgeRule(judge policy.Judge, rule policy.Rule) {
	hidden := rule.Patterns.Match(r.server.HiddenGrants())
	mayHaveHiddenGrant := false
	var withUnknownSubgroups []string

	// A role can have hundreds of grants and thousands of users, so each role is matched only once.
	matched := map[access.ID]access.Grants{}
	for id := range r.server.Roles {
		matched[id] = rule.Patterns.Match(r.server.GrantsOfRole(id))
	}

	for _, person := range r.people {
		if judge.ExceptionFor(rule, person) != nil || person.Group.ID == 0 {
			continue
		}
		person.Role.Grants = matched[person.Role.ID]
		offence := rule.OffenceOf(person)
		if !offence.IsEmpty() {
			r.Breaches = append(r.Breaches, policy.Breach{Rule: rule, Person: person, Offence: offence})
			continue
		}

		if rule.Restriction != "" && person.User.HasUnreadableSubgroups {
			withUnknownSubgroups = append(withUnknownSubgroups, person.User.Username)
		}
		person.Role.Grants = person.Role.Grants.Union(hidden)
		mayHaveHiddenGrant = mayHaveHiddenGrant || !rule.OffenceOf(person).IsEmpty()
	}

	if mayHaveHiddenGrant {
		r.Unjudged = append(r.Unjudged, newNote(func(quote func(string) string) string {
			return fmt.Sprintf("The rule %s cannot be judged, because this server does not show which roles have %s. "+
				"Check that in the web interface, and audit with a policy that leaves it out.", quote(rule.Name), joinKeys(hidden, quote))
		}))
	}
	if len(withUnknownSubgroups) > 0 {
		r.Unjudged = append(r.Unjudged, newNote(func(quote func(string) string) string {
			return fmt.Sprintf("The rule %s cannot be judged for %s, whose subgroups are in an unknown shape. "+
				"Check them in the web interface, and add an exception for each.", quote(rule.Name), joinNames(withUnknownSubgroups, quote))
		}))
	}
}
