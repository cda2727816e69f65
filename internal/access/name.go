package access

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var integerName = regexp.MustCompile(`^[+-]?[0-9]+$`)

// ValidateName applies the server's naming rule. It also refuses whitespace around a name,
// because some servers trim it and the plan would then never be empty.
func (k Kind) ValidateName(name string) error {
	summary := "Invalid " + k.Noun + " name"
	trimmed := strings.TrimSpace(name)
	switch {
	case trimmed == "":
		return Problemf(summary, "A %s name cannot be blank. Give the %[1]s a name.", k.Noun).OnField(FieldName)
	case integerName.MatchString(trimmed):
		return Problemf(summary, "%q is an integer, which the server could take for a %s's ID. Add something that is not a digit, as in %q.",
			name, k.Noun, k.Title+" "+trimmed).OnField(FieldName)
	case trimmed != name:
		return Problemf(summary, "%q begins or ends with whitespace, which a server may drop. Write %q.", name, trimmed).OnField(FieldName)
	}
	return nil
}

// Normalize converts a text to Unicode NFC, as Terraform does with every string and the decoder of
// YAML files does with every value. Two spellings of one accent are then equal.
func Normalize(text string) string {
	return norm.NFC.String(text)
}

// SameText compares two strings the way Terraform does.
func SameText(a, b string) bool {
	return a == b || Normalize(a) == Normalize(b)
}

// FoldName returns a form of the name that is equal for all names that a server may treat as
// duplicates: it ignores letter case and surrounding whitespace.
func FoldName(name string) string {
	normalized := Normalize(strings.TrimSpace(name))
	return strings.ToLower(strings.ToUpper(normalized))
}

// PreferUntrimmed returns sent if the server did nothing but trim it, and stored otherwise.
// It keeps a server that trims text from causing a difference in every plan.
func PreferUntrimmed(stored, sent string) string {
	wasOnlyTrimmed := strings.Contains(sent, stored) && strings.TrimSpace(sent) == strings.TrimSpace(stored)
	if wasOnlyTrimmed {
		return sent
	}
	return stored
}

// MatchesStored reports whether the text that the server stores is the text that was sent,
// apart from trimming and Unicode normalization.
func MatchesStored(stored, sent string) bool {
	return SameText(PreferUntrimmed(stored, sent), sent)
}
