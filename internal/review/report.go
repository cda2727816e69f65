package review

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Report is the result of a review, and its JSON.
type Report struct {
	FormatVersion string    `json:"format_version"`
	Changes       []Change  `json:"changes"`
	Refusals      []Finding `json:"refusals"`
	Unknown       []Finding `json:"unknown"`
	// Forbidden has the rules that are broken or cannot be ruled out.
	Forbidden []Breach `json:"forbidden"`
	// Lockout is what the provider's own account loses of what it needs.
	Lockout map[string][]string `json:"lockout,omitempty"`
}

// Change stands for all who share a way from one group to another, or who stay in one.
type Change struct {
	FromGroup  *string                   `json:"from_group"`
	ToGroup    *string                   `json:"to_group"`
	Users      []string                  `json:"users"`
	Gains      map[string][]string       `json:"gains"`
	Loses      map[string][]string       `json:"loses"`
	Properties map[string]PropertyChange `json:"properties"`
	// SubgroupUsers have the group as a subgroup, so its properties reach them too.
	SubgroupUsers []string `json:"subgroup_users,omitempty"`

	isStay bool
}

// PropertyChange has nil for a property that is not set.
type PropertyChange struct {
	Before *string `json:"before"`
	After  *string `json:"after"`
}

// Finding is about one resource.
type Finding struct {
	Address string `json:"address"`
	Reason  string `json:"reason"`
}

// Breach is about one rule.
type Breach struct {
	Rule   string `json:"rule"`
	Reason string `json:"reason"`
}

// Passes is false if the apply would be refused, or a rule is broken or cannot be ruled out.
func (r Report) Passes() bool { return len(r.Refusals)+len(r.Forbidden) == 0 }

// Review fails if the plan or a rule does not fit the server.
func Review(server Picture, plan Plan, rules []Rule) (Report, error) {
	before := server.clone()
	if err := cmp.Or(before.checkRules(rules), before.fit(plan)); err != nil {
		return Report{}, err
	}
	after := rehearse(before, plan, nil)
	report := Report{FormatVersion: "1", Changes: []Change{}, Refusals: after.refusals, Unknown: after.unknown, Forbidden: []Breach{}}
	var certain []difference
	for _, d := range compare(before, after.Picture) {
		d = after.settled(d)
		if len(d.gains)+len(d.loses)+len(d.properties) > 0 {
			certain, report.Changes = append(certain, d), append(report.Changes, d.change(before, after.Picture, plan))
		}
		if slices.ContainsFunc(d.users, func(name string) bool { return strings.EqualFold(name, before.Account) }) {
			report.Lockout = operationsOf(needed(d.loses), plan)
		}
	}
	if len(rules) > 0 {
		worst := rehearse(before, plan, rules)
		possible := compare(before, worst.Picture)
		for _, rule := range rules {
			if reason := worst.judge(rule, before, certain, possible); reason != "" {
				report.Forbidden = append(report.Forbidden, Breach{rule.String(), reason})
			}
		}
	}
	return report, nil
}

// needed is the part of some grants that the provider cannot do without.
func needed(grants access.Grants) access.Grants {
	part := access.Grants{}
	for _, key := range []access.Key{"AAA/Permissions", "AAA/Roles", "AAA/UserGroups"} {
		if grant := grants[key].Without(access.Grant{access.Create: true, access.Delete: true, access.Execute: true}); !grant.IsBlank() {
			part[key] = grant
		}
	}
	return part
}

// judge is empty if the rule surely holds.
func (r *rehearsal) judge(rule Rule, before Picture, certain, possible []difference) (reason string) {
	var groups []string
	for _, d := range certain {
		if rule.isBrokenBy(d.gains) {
			groups = append(groups, r.plan.show(r.Groups[d.to].Name))
		}
	}
	changesRole := func(d difference) bool {
		return d.to != 0 && r.Groups[d.to].RoleID > 0 && r.Groups[d.to].RoleID != before.Groups[d.from].RoleID
	}
	switch {
	case len(groups) > 0:
		return "It is gained through " + access.JoinQuoted(slices.Compact(groups)) + "."
	case r.isOpen || slices.ContainsFunc(possible, func(d difference) bool { return rule.isBrokenBy(d.gains) }):
		return "It cannot be ruled out, as it depends on what is known only after apply."
	case r.IsPadded && r.Offers[rule.Key].IsBlank() && slices.ContainsFunc(possible, changesRole):
		return "It cannot be ruled out: someone gets another role, and this server does not show which roles hold a permission that has no operations."
	}
	return ""
}
