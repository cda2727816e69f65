package export

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-unifiedassurance/internal/access"
)

// labels returns a resource label for each record, made from its name. If two names give the same label,
// the older record keeps it and the newer one adds its ID, so that a new record never changes the
// address of an old one. The prefix is used if a name alone does not give a valid label.
func labels(prefix string, records []access.Ref) map[access.ID]string {
	taken := map[string]bool{}
	byID := map[access.ID]string{}
	for _, record := range slices.SortedFunc(slices.Values(records), func(a, b access.Ref) int { return cmp.Compare(a.ID, b.ID) }) {
		label := labelFor(prefix, record)
		for taken[label] {
			label += "_" + record.ID.String()
		}
		taken[label] = true
		byID[record.ID] = label
	}
	return byID
}

func labelFor(prefix string, record access.Ref) string {
	words := strings.FieldsFunc(strings.ToLower(access.Normalize(record.Name)), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) || !hclsyntax.ValidIdentifier("a"+string(r))
	})
	label := strings.Join(words, "_")
	switch {
	case label == "":
		return prefix + record.ID.String()
	case !hclsyntax.ValidIdentifier(label):
		return prefix + label
	}
	return label
}
