package policy

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// maxExceptedByName is the largest group whose people get an exception each. A larger one is excepted
// as a whole, so that the file stays readable.
const maxExceptedByName = 20

// Starter fits a policy to a server, so that the server passes today and anything new is stopped.
type Starter struct {
	Server access.Snapshot
	// Properties has the names of the properties that the server is known to have.
	Properties []string
	Fallback   access.Group
	// Account is the name of the provider's own account.
	Account string
}

// Text returns a policy file with the rules and the limit of a template, and an exception for each breach that
// exists today. It ignores the template's own exceptions. A rule with only_groups is taken to be about the fallback group.
func (s Starter) Text(template Policy) string {
	people := People(s.Server)
	var rules strings.Builder
	hasRule := false
	for _, rule := range template.Rules {
		text, isKept := s.fitRule(rule, people)
		rules.WriteString("\n" + text)
		hasRule = hasRule || isKept
	}

	var text strings.Builder
	text.WriteString("# What nobody may have. Each exception records access that existed at the export.\n" +
		"# Check them, and give each its real reason. Anything new needs a line of its own.\nrules:")
	if !hasRule {
		text.WriteString(" []")
	}
	text.WriteString(rules.String())
	if template.MaxUsersLosingAccess != nil {
		fmt.Fprintf(&text, "\n# This stops a plan that offboards everyone because a team file was cut short.\n%s: %d\n", LimitField, *template.MaxUsersLosingAccess)
	}
	if len(s.Server.HiddenGrants()) > 0 {
		fmt.Fprintf(&text, "\n# This server does not show who has a permission without operations, such as global/SUPER. The rules therefore\n"+
			"# stop a plan that grants one, but cannot notice a grant by hand, or a move into a role that has one already.\n%s: true\n", HiddenField)
	}
	return text.String()
}

// fitRule returns the lines of a rule, or a comment that says why it is left out.
func (s Starter) fitRule(rule Rule, people []Person) (text string, isKept bool) {
	leftOut := func(reason string) (string, bool) {
		return fmt.Sprintf("  # The rule %s is left out, because %s.\n", yamlfile.Scalar(rule.Name), reason), false
	}
	fitted, lines, obstacle := s.fitKind(rule.kind)
	if obstacle != "" {
		return leftOut(obstacle)
	}
	rule.kind, rule.exceptions = fitted, nil

	if rule.onlyGroups != nil {
		rule.onlyGroups = []string{s.Fallback.Name}
		lines = append(lines, "only_groups: ["+yamlfile.Scalar(s.Fallback.Name)+"]")
		if len(s.failing(rule, people)) > 0 {
			return leftOut("the fallback group's role grants something today")
		}
	}

	rule.exceptions = s.exceptionsFor(rule, people)
	if len(s.failing(rule, people)) > 0 {
		return leftOut("it would need an exception for a name that several users or groups have")
	}
	if len(rule.exceptions) > 0 {
		lines = append(lines, "except:")
	}
	for _, exception := range rule.exceptions {
		subject := "user: " + yamlfile.Scalar(exception.User)
		if exception.Group != "" {
			subject = "group: " + yamlfile.Scalar(exception.Group)
		}
		lines = append(lines, fmt.Sprintf("  - { %s, reason: %s }", subject, yamlfile.Scalar(exception.Reason)))
	}
	return "  - name: " + yamlfile.Scalar(rule.Name) + "\n    " + strings.Join(lines, "\n    ") + "\n", true
}

// fitKind returns a kind without the entries that the server lacks, and its lines. If nothing useful remains, it says why.
func (s Starter) fitKind(kind Kind) (fitted Kind, lines []string, obstacle string) {
	var offered, lacking Patterns
	for _, pattern := range kind.Needs().Permissions {
		if len(pattern.Match(s.Server.Offers)) > 0 {
			offered = append(offered, pattern)
		} else {
			lacking = append(lacking, pattern)
		}
	}
	lacks := "no role shows that this server offers " + lacking.asYAML()

	switch kind := kind.(type) {
	case *forbidAny:
		if len(offered) == 0 {
			return nil, nil, lacks
		}
		lines = []string{"forbid: " + offered.asYAML()}
		if len(lacking) > 0 {
			lines = append(lines, "# The list is shortened, because "+lacks+".")
		}
		return &forbidAny{aboutPermissions{offered}}, lines, ""
	case *forbidTogether:
		if len(lacking) > 0 {
			return nil, nil, lacks
		}
		return kind, []string{"forbid_together: " + offered.asYAML()}, ""
	case requireRestriction:
		isUsed := slices.ContainsFunc(s.Server.SortedGroups(), func(group access.Group) bool { return group.Properties.Restricts(kind.property) })
		if !isUsed || !slices.Contains(s.Properties, kind.property) {
			return nil, nil, "no group is restricted by " + kind.property
		}
		return kind, []string{"require_restriction: " + kind.property}, ""
	default:
		return nil, nil, "export cannot fit this kind of rule to a server"
	}
}

func (patterns Patterns) asYAML() string {
	var entries []string
	for _, pattern := range patterns {
		entries = append(entries, yamlfile.Scalar(pattern.String()))
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

// failure is someone who breaks a rule, or for whom it cannot be judged.
type failure struct {
	Person
	Verdict
}

func (s Starter) failing(rule Rule, people []Person) []failure {
	checker, _ := NewChecker(Policy{Rules: []Rule{rule}, IgnoresHidden: true}, s.Server, Planned{}, time.Time{}) // Only one group has the fallback group's name.
	var failures []failure
	for _, person := range people {
		if verdict := checker.Judge(checker.Rules[0], person); !verdict.isClear() {
			failures = append(failures, failure{Person: person, Verdict: verdict})
		}
	}
	return failures
}

// exceptionsFor names people where it can, so that a new administrator needs a line of their own.
func (s Starter) exceptionsFor(rule Rule, people []Person) []Exception {
	members := map[access.ID]int{}
	for _, user := range s.Server.Users {
		members[user.Group]++
	}
	users := s.Server.UserIndex()

	var ofGroups, ofUsers []Exception
	isExcepted := map[access.ID]bool{}
	for _, f := range s.failing(rule, people) {
		isGroupsOwnFault := slices.ContainsFunc(f.Offence.Groups, func(group access.Group) bool { return group.ID == f.Group.ID })
		isLarge := len(f.Offence.Grants) > 0 && members[f.Group.ID] > maxExceptedByName
		switch {
		case isExcepted[f.Group.ID]:
		case f.User.ID == 0 || isGroupsOwnFault || isLarge:
			isExcepted[f.Group.ID] = true
			ofGroups = append(ofGroups, Exception{Group: f.Group.Name, Reason: s.reasonForGroup(f)})
		case users.IsAccount(s.Account, f.User.Username):
			ofUsers = append(ofUsers, Exception{User: f.User.Username, Reason: "The account of Terraform"})
		default:
			ofUsers = append(ofUsers, Exception{User: f.User.Username, Reason: reasonForUser(f)})
		}
	}
	slices.SortFunc(ofGroups, func(a, b Exception) int { return strings.Compare(a.Group, b.Group) })
	return slices.Concat(ofGroups, ofUsers)
}

const unjudgedReason = "Could not be judged at the export"

func (s Starter) reasonForGroup(f failure) string {
	switch {
	case f.Gap != "":
		return unjudgedReason
	case f.Group.ID == s.Fallback.ID:
		return "The fallback group"
	case len(f.Offence.Groups) > 0:
		return "Had no such restriction at the export"
	case f.User.ID == 0:
		return "Had no members at the export"
	default:
		return fmt.Sprintf("Had more than %d members at the export", maxExceptedByName)
	}
}

func reasonForUser(f failure) string {
	switch {
	case f.Gap != "":
		return unjudgedReason
	case len(f.Offence.Groups) > 0:
		return "Had the subgroup " + f.Offence.Groups[0].Name + " at the export"
	default:
		return "Was in " + f.Group.Name + " at the export"
	}
}
