package export

import (
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// nameCounts says how many records have each name, exactly and in any letter case.
type nameCounts struct {
	exact, folded map[string]int
}

func countNames[R interface{ Ref() access.Ref }](records []R) nameCounts {
	counts := nameCounts{exact: map[string]int{}, folded: map[string]int{}}
	for _, record := range records {
		counts.exact[access.Normalize(record.Ref().Name)]++
		counts.folded[access.FoldName(record.Ref().Name)]++
	}
	return counts
}

// identifiesOne reports whether a reference by this name finds exactly one record.
func (c nameCounts) identifiesOne(name string) bool {
	return name != "" && c.exact[access.Normalize(name)] == 1
}

// requireUnique returns a problem if the file could not manage a record of this name.
func (c nameCounts) requireUnique(name string) error {
	if c.folded[access.FoldName(name)] > 1 {
		return access.Problemf("Duplicate name", "Another one has the same name, ignoring letter case.")
	}
	return nil
}

// shortKeys returns a key for each record, made from the first few words of its name.
func shortKeys(prefix string, records []access.Ref) map[access.ID]string {
	const maxKeyRunes = 32
	shortened := slices.Clone(records)
	for i, record := range shortened {
		runes := []rune(record.Name)
		if len(runes) > maxKeyRunes {
			name := string(runes[:maxKeyRunes])
			if lastSpace := strings.LastIndex(name, " "); lastSpace > 0 {
				name = name[:lastSpace]
			}
			shortened[i].Name = name
		}
	}
	return labels(prefix, shortened)
}
