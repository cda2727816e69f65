package judge

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
)

// A -forbid is a rule without exceptions that judges every group as well as every user. Its report
// has one entry for the whole rule.

// checkForbidden returns the breach of one -forbid, and false if it is ruled out.
func checkForbidden(pattern policy.Pattern, expected, worstCase *world) (Breach, bool) {
	check := checkPattern(pattern, expected)
	certain := slices.DeleteFunc(slices.Clone(check.breaches), func(b plannedBreach) bool { return !b.condition.IsCertain() })
	if len(certain) > 0 {
		return certainBreach(pattern, certain), true
	}

	if worstCase != expected {
		check = checkPattern(pattern, worstCase)
	}
	var reason prose.Text
	var addresses []string
	switch {
	case len(check.breaches) > 0:
		reason = check.breaches[0].condition.Reason
		addresses = allAddresses(check.breaches)
	case len(check.blindMoves) > 0:
		reason = prose.Words("Someone gets a group or a role that is missing from the server's list.")
		addresses = addressesOf(check.blindMoves)
	default:
		return Breach{}, false
	}

	// One reason shows the pattern. The addresses show how far it goes.
	reason = prose.Sentence("It cannot be ruled out. %s", reason)
	said := reason.Plain()
	others := slices.DeleteFunc(slices.Clone(addresses), func(address string) bool { return strings.Contains(said, address) })
	if len(others) > 0 {
		reason = prose.Sentence("%s It also depends on %s.", reason, prose.ListOf(others, prose.Code))
	}
	return Breach{Rule: prose.Name(pattern.String()), Reason: reason, Addresses: addresses}, true
}

func checkPattern(pattern policy.Pattern, w *world) *ruleCheck {
	rules := policy.Policy{Rules: []policy.Rule{policy.Forbid(pattern)}}
	checker, _ := policy.NewChecker(rules, w.result.Before, policy.Planned{}, time.Time{}) // The rule names no group, and no date.
	return checkRule(w, checker, checker.Rules[0], true)
}

func certainBreach(pattern policy.Pattern, breaches []plannedBreach) Breach {
	var groups []access.Group
	for _, breach := range breaches {
		groups = append(groups, breach.Person.Group)
	}
	slices.SortFunc(groups, func(a, b access.Group) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID)) })
	groups = slices.CompactFunc(groups, func(a, b access.Group) bool { return a.ID == b.ID })

	addresses := allAddresses(breaches)
	reason := prose.Sentence("It is gained through %s, because of %s.", prose.ListOf(groups, prose.Group), prose.ListOf(addresses, prose.Code))
	return Breach{Rule: prose.Name(pattern.String()), Reason: reason, Addresses: addresses}
}

func allAddresses(breaches []plannedBreach) []string {
	addresses := []string{}
	for _, breach := range breaches {
		addresses = append(addresses, breach.addresses...)
	}
	slices.Sort(addresses)
	return slices.Compact(addresses)
}
