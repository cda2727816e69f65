package policy

import (
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// This file finds the lines of a policy that cannot have the effect that they seem to have.

// misfits has the mistakes that show only beside a server.
type misfits yamlfile.Mistakes

func (m *misfits) addf(rule *Rule, format string, args ...any) {
	*m = append(*m, yamlfile.Mistake{Line: rule.Line, Text: fmt.Sprintf("In the rule %q, ", rule.Name) + fmt.Sprintf(format, args...)})
}

func (m misfits) err() error {
	if len(m) == 0 {
		return nil
	}
	return fmt.Errorf("the policy does not fit this server: %w", yamlfile.Mistakes(m))
}

// Check returns an error if the policy names something that the server lacks, since a typo would switch
// a rule off. properties has the names of the properties that the server is known to have.
func (p Policy) Check(server access.Snapshot, properties []string) error {
	var mistakes misfits
	for _, rule := range p.Rules {
		needs := rule.kind.Needs()
		for _, pattern := range needs.Permissions {
			if len(mistakes) >= yamlfile.MaxMistakesShown {
				// Each mistake takes a search for a suggestion, and no more would be shown.
				return mistakes.err()
			}
			if err := pattern.Check(server.Offers); err != nil {
				mistakes.addf(&rule, "%s", err)
			}
		}
		for _, property := range needs.Properties {
			if !slices.Contains(properties, property) {
				mistakes.addf(&rule, "the server shows no property %q.%s It shows %s.", property, access.Suggest(property, properties), access.JoinQuoted(properties))
			}
		}
	}
	return mistakes.err()
}

// Warning is a line of the policy that has no effect.
type Warning struct {
	Line int
	Text prose.Text
}

// Warnings finds the exceptions that cover nobody, and the operations that nobody can have.
// If isNeeded is not nil, it also finds the exceptions that never end and that nobody needs.
func (c *Checker) Warnings(isNeeded map[*Exception]bool) []Warning {
	var warnings []Warning
	for _, rule := range c.Rules {
		for _, pattern := range rule.kind.Needs().Permissions {
			if len(pattern.Match(c.server.Offers)) == 0 {
				text := prose.Sentence("No role shows that the server offers %s, so that entry may never match. Check its operation.", prose.Name(pattern.String()))
				warnings = append(warnings, Warning{Line: rule.Line, Text: text})
			}
		}
		for i := range rule.exceptions {
			exception := &rule.exceptions[i]
			problem := c.problemOf(exception)
			if problem == "" && isNeeded != nil && !isNeeded[exception] && !exception.Until.IsSet() {
				problem = "is needed by nobody today, and would admit someone later without a review. Delete the line, or give it an until."
			}
			if problem != "" {
				text := prose.Sentence("The exception for %s from the rule %s %s", c.subjectOf(exception), prose.Name(rule.Name), prose.Words(problem))
				warnings = append(warnings, Warning{Line: exception.Line, Text: text})
			}
		}
	}
	return warnings
}

// problemOf says why an exception covers nobody, or returns "".
func (c *Checker) problemOf(exception *Exception) string {
	n := c.names
	switch {
	case exception.Until.HasPassed(c.now):
		return "has expired. Its last day was " + exception.Until.String() + ". Delete the line, or give it a later date."
	case n.isAmbiguous(exception):
		return "covers nobody, because several have that name. Rename all but one."
	case exception.User != "" && len(n.users.Matches(exception.User)) == 0 && !n.futureUsers[access.Normalize(exception.User)]:
		return "names nobody: there is no such user. Correct the name, or delete the line."
	case exception.Group != "" && len(n.groups[access.Normalize(exception.Group)])+len(n.plannedGroups[access.Normalize(exception.Group)]) == 0:
		return "names nobody: there is no such group. Correct the name, or delete the line."
	default:
		return ""
	}
}

// subjectOf returns the name in an exception. It is hidden in a report that hides the record's name.
func (c *Checker) subjectOf(exception *Exception) prose.Text {
	if exception.Group != "" {
		group := access.Ref{Name: exception.Group}
		if ids := slices.Concat(c.names.groups[access.Normalize(group.Name)], c.names.plannedGroups[access.Normalize(group.Name)]); len(ids) > 0 {
			group.ID = ids[0]
		}
		return prose.Record(access.GroupKind, group)
	}
	user := access.Ref{Name: exception.User}
	if users := c.names.users.Matches(user.Name); len(users) > 0 {
		user.ID = users[0].ID
	}
	return prose.Record(access.UserKind, user)
}
