package policy

import (
	"fmt"
	"slices"
	"time"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// Check returns an error if the policy names something that the server lacks, since a typo would switch
// a rule off. properties has the names of the properties that the server is known to have.
func (p Policy) Check(server access.Snapshot, properties []string) error {
	var mistakes yamlfile.Mistakes
	for _, rule := range p.Rules {
		for _, pattern := range rule.Patterns {
			if err := pattern.Check(server.Offers); err != nil {
				mistakes = append(mistakes, yamlfile.Mistake{Line: rule.Line, Text: fmt.Sprintf("In the rule %q, %s", rule.Name, err)})
			}
		}
		if rule.Restriction != "" && !slices.Contains(properties, rule.Restriction) {
			mistakes = append(mistakes, yamlfile.Mistake{Line: rule.Line, Text: fmt.Sprintf("In the rule %q, the server shows no property %q.%s It shows %s.",
				rule.Name, rule.Restriction, access.Suggest(rule.Restriction, properties), access.JoinQuoted(properties))})
		}
	}
	if mistakes != nil {
		return fmt.Errorf("the policy does not fit this server: %w", mistakes)
	}
	return nil
}

// Warning is a line of the policy that has no effect.
type Warning struct {
	Line int
	// format has a %s for each of the names.
	format string
	names  []string
}

// Text returns the warning as sentences. quote is applied to all text from the file.
func (w Warning) Text(quote func(string) string) string {
	quoted := make([]any, len(w.names))
	for i, name := range w.names {
		quoted[i] = quote(name)
	}
	return fmt.Sprintf(w.format, quoted...)
}

// PlannedNames has the usernames and the names of groups that a plan adds to those on the server.
type PlannedNames struct {
	Users, Groups []string
}

// Warnings finds the exceptions that cover nobody, and the operations that nobody can have.
func (j Judge) Warnings(policy Policy, offers access.Grants, planned PlannedNames) []Warning {
	var warnings []Warning
	for _, rule := range policy.Rules {
		for _, pattern := range rule.Patterns {
			if len(pattern.Match(offers)) == 0 {
				format := "No role shows that the server offers %s, so that entry may never match. Check its operation."
				warnings = append(warnings, Warning{Line: rule.Line, format: format, names: []string{pattern.String()}})
			}
		}
		for _, exception := range rule.Exceptions {
			problem := j.problemOf(exception, planned)
			if problem != "" {
				names := []string{exception.User + exception.Group, rule.Name}
				warnings = append(warnings, Warning{Line: exception.Line, format: "The exception for %s from the rule %s " + problem, names: names})
			}
		}
	}
	return warnings
}

// problemOf says why an exception covers nobody, or returns "".
func (j Judge) problemOf(exception Exception, planned PlannedNames) string {
	has := func(names []string, name string) bool {
		return slices.ContainsFunc(names, func(other string) bool { return access.SameText(other, name) })
	}
	switch {
	case exception.hasExpired(j.now):
		return "has expired. Its last day was " + exception.Until.Format(time.DateOnly) + ". Delete the line, or give it a later date."
	case j.isAmbiguous(exception):
		return "covers nobody, because several have that name. Rename all but one."
	case exception.User != "" && len(j.users.Matches(exception.User)) == 0 && !has(planned.Users, exception.User):
		return "names nobody: there is no such user. Correct the name, or delete the line."
	case exception.Group != "" && j.groupsNamed[norm.NFC.String(exception.Group)] == 0 && !has(planned.Groups, exception.Group):
		return "names nobody: there is no such group. Correct the name, or delete the line."
	default:
		return ""
	}
}
