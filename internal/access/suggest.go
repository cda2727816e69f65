package access

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agext/levenshtein"
)

// Suggest returns a sentence such as ` Did you mean "x"?`, with a space in front of it.
// It returns "" if no candidate is close to text.
func Suggest(text string, candidates []string) string {
	return didYouMean(nearest(text, candidates))
}

// SuggestKey is like Suggest, but also recognizes the right permission name in the wrong package.
func SuggestKey(key Key, keys []Key) string {
	var all, sameName []string
	for _, candidate := range keys {
		all = append(all, string(candidate))
		if strings.EqualFold(candidate.Name(), key.Name()) {
			sameName = append(sameName, string(candidate))
		}
	}

	best := nearest(string(key), all)
	isOneTypo := best != "" && distance(string(key), best) <= 1
	if isOneTypo || len(sameName) == 0 {
		return didYouMean(best)
	}

	slices.Sort(sameName)
	best = slices.MinFunc(sameName, func(a, b string) int {
		return distance(string(key), a) - distance(string(key), b)
	})
	return didYouMean(best)
}

// nearest returns the candidate that text most likely misspells or, failing that, a candidate that
// begins with text. It returns "" if there is neither.
func nearest(text string, candidates []string) string {
	var best, completion string
	bestDistance := max(2, utf8.RuneCountInString(text)/2) + 1
	for _, candidate := range slices.Sorted(slices.Values(candidates)) {
		candidateDistance := distance(text, candidate)
		if candidateDistance < bestDistance {
			best = candidate
			bestDistance = candidateDistance
		}
		if completion == "" && text != "" && strings.HasPrefix(strings.ToLower(candidate), strings.ToLower(text)) {
			completion = candidate
		}
	}
	return cmp.Or(best, completion)
}

func distance(a, b string) int {
	return levenshtein.Distance(strings.ToLower(a), strings.ToLower(b), nil)
}

func didYouMean(suggestion string) string {
	if suggestion == "" {
		return ""
	}
	return fmt.Sprintf(" Did you mean %q?", suggestion)
}
