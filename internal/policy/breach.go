package policy

import (
	"fmt"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// Breach is one person's offence against one rule.
type Breach struct {
	Rule    Rule
	Person  Person
	Offence Offence
}

// Sentence describes the breach with a verb such as "has". quote is applied to every name, so that the
// same sentence can be plain text or Markdown.
func (b Breach) Sentence(verb string, quote func(string) string) string {
	subject := "User " + quote(b.Person.User.Username)
	if b.Person.User.Username == "" {
		subject = "Anyone who joins"
	}
	if b.Person.User.IsDisabled() {
		subject += " (disabled)"
	}
	role := "an unknown role"
	if b.Person.Role.ID != 0 {
		role = "role " + quote(b.Person.Role.Name)
	}
	return fmt.Sprintf("%s %s %s, through group %s and %s.", subject, verb, b.describeOffence(quote), quote(b.Person.Group.Name), role)
}

func (b Breach) describeOffence(quote func(string) string) string {
	var parts []string
	for _, key := range b.Offence.Grants.Keys() {
		part := quote(string(key))
		if !b.Offence.Grants[key].IsBlank() {
			part += " (" + strings.Join(b.Offence.Grants[key].Names(), ", ") + ")"
		}
		parts = append(parts, part)
	}
	if len(parts) > 0 {
		return access.JoinWords(parts)
	}

	text := "access that " + quote(b.Rule.Restriction) + " does not restrict"
	for _, group := range b.Offence.Unrestricted {
		if group.ID != b.Person.Group.ID {
			parts = append(parts, "subgroup "+quote(group.Name))
		}
	}
	if len(parts) > 0 {
		text += " in " + access.JoinWords(parts)
	}
	return text
}

// ExceptionLine returns the entry for the rule's except list that would allow the breach.
func (b Breach) ExceptionLine() string {
	if b.Person.User.Username == "" {
		return "- { group: " + yamlfile.Scalar(b.Person.Group.Name) + " }"
	}
	return "- { user: " + yamlfile.Scalar(b.Person.User.Username) + " }"
}
