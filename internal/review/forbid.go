package review

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/policy"
)

// A -forbid is a rule without exceptions that judges every group as well as every user. Its report
// has one entry for the whole rule.

// checkForbidden returns the breach of one -forbid, or nil. worstCase is s itself, or its strict counterpart.
func (s *simulation) checkForbidden(pattern policy.Pattern, worstCase *simulation) *Breach {
	rule := policy.Rule{Name: pattern.String(), Patterns: policy.Patterns{pattern}}
	breaches := s.checkRule(rule, policy.Judge{}, true).breaches

	certain := slices.DeleteFunc(slices.Clone(breaches), func(b plannedBreach) bool { return !b.isCertain() })
	if len(certain) > 0 {
		var groups []phrase
		for _, breach := range certain {
			groups = append(groups, s.groupName(breach.Person.Group.ID))
		}
		slices.SortFunc(groups, func(a, b phrase) int { return cmp.Compare(a.plain, b.plain) })
		addresses := allAddresses(certain)
		return newBreach(rule.Name, addresses,
			sentence("It is gained through %s, because of %s.", joinPhrases(slices.Compact(groups)), joinPhrases(identifiers(addresses))))
	}

	if worstCase != s {
		breaches = worstCase.checkRule(rule, policy.Judge{}, true).breaches
	}
	if len(breaches) == 0 {
		return nil
	}
	// One reason shows the pattern. The addresses show how far it goes.
	addresses := allAddresses(breaches)
	reason := sentence("It cannot be ruled out. %s", breaches[0].doubt)
	others := slices.DeleteFunc(slices.Clone(addresses), func(address string) bool { return strings.Contains(reason.plain, address) })
	if len(others) > 0 {
		reason = sentence("%s It also depends on %s.", reason, joinPhrases(identifiers(others)))
	}
	return newBreach(rule.Name, addresses, reason)
}

func allAddresses(breaches []plannedBreach) []string {
	addresses := []string{}
	for _, breach := range breaches {
		addresses = append(addresses, breach.addresses...)
	}
	slices.Sort(addresses)
	return slices.Compact(addresses)
}
