package access

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-unifiedassurance/internal/api"
)

var integerName = regexp.MustCompile(`^[+-]?[0-9]+$`)

// ValidateName applies the server's naming rule, and refuses names that a server may trim.
func ValidateName(name string) error {
	const summary = "Invalid role name"
	switch trimmed := strings.TrimSpace(name); {
	case trimmed == "":
		return fieldProblem(api.FieldName, summary, "A role name cannot be blank. Give the role a name.")
	case integerName.MatchString(trimmed):
		return fieldProblem(api.FieldName, summary,
			"%q is an integer, which the server could take for a role's ID. Add something that is not a digit, as in %q.", name, "Role "+trimmed)
	case trimmed != name:
		return fieldProblem(api.FieldName, summary, "%q begins or ends with whitespace, which a server may drop. Write %q.", name, trimmed)
	}
	return nil
}

// sameText allows for Terraform, which turns every string into Unicode NFC.
func sameText(a, b string) bool { return a == b || norm.NFC.String(a) == norm.NFC.String(b) }

// foldName is equal for names that a server may take for one and the same.
func foldName(name string) string {
	return strings.ToLower(strings.ToUpper(norm.NFC.String(strings.TrimSpace(name))))
}

// keepSpelling returns the known text if the server did no more than trim it.
func keepSpelling(stored api.Text, known string) string {
	if text := string(stored); !strings.Contains(known, text) || strings.TrimSpace(known) != strings.TrimSpace(text) {
		return text
	}
	return known
}
