package audit

import (
	"fmt"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
)

func (r *Report) writeBreaches(text *strings.Builder) {
	text.WriteString("\n## Breaches\n\n")
	switch {
	case r.options.Policy == nil:
		text.WriteString("None were looked for, because the audit ran without `-policy`.\n")
	case len(r.Breaches) > 0:
		text.WriteString("To allow one, add the line after it to the rule's `except`.\n")
	case len(r.Unjudged) > 0:
		text.WriteString("None were found, but not every rule could be judged.\n")
	default:
		text.WriteString("Nobody breaks a rule.\n")
	}

	var rule *policy.Rule
	for _, breaches := range byCause(r.Breaches) {
		if breaches[0].Rule != rule {
			rule = breaches[0].Rule
			fmt.Fprintf(text, "\n### %s\n\n", prose.CodeSpan(rule.Name))
		}
		writeCause(text, breaches)
	}
}

// byCause gathers the breaches of one rule by people of one group who have the same offence.
func byCause(breaches []policy.Breach) [][]policy.Breach {
	type cause struct {
		rule  *policy.Rule
		group access.ID
		text  string
	}
	var causes [][]policy.Breach
	positions := map[cause]int{}
	for _, breach := range breaches {
		key := cause{rule: breach.Rule, group: breach.Person.Group.ID, text: breach.Cause().Plain()}
		if _, isKnown := positions[key]; !isKnown {
			positions[key] = len(causes)
			causes = append(causes, nil)
		}
		causes[positions[key]] = append(causes[positions[key]], breach)
	}
	return causes
}

// writeCause names every user, because an auditor needs the whole list.
func writeCause(text *strings.Builder, breaches []policy.Breach) {
	first := breaches[0]
	if len(breaches) == 1 {
		fmt.Fprintf(text, "- %s %s\n", first.Sentence("has").Markdown(), first.ExceptionLine().Markdown())
		return
	}
	var users []string
	for _, breach := range breaches {
		users = append(users, policy.DescribeUser(breach.Person.User).Markdown())
	}
	fmt.Fprintf(text, "- %d users have %s: %s. %s, or for each user a line such as %s\n",
		len(users), first.Cause().Markdown(), strings.Join(users, ", "), first.GroupExceptionLine().Markdown(), first.ExceptionLine().Markdown())
}
