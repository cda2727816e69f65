package policy

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Pattern stands for one operation of a permission or, if Grant is blank, for anything of that
// permission. The key PACKAGE/* stands for every permission of a package, and * for every permission.
type Pattern struct {
	Key   access.Key
	Grant access.Grant
}

const everyPermission access.Key = "*"

// ParsePattern reads KEY or KEY:OPERATION.
func ParsePattern(text string) (Pattern, error) {
	pattern := Pattern{Key: access.Key(text)}
	colon := strings.LastIndex(text, ":")
	if colon >= 0 {
		pattern.Key = access.Key(text[:colon])
		op, err := access.ParseOperation(pattern.Key, text[colon+1:])
		if err != nil {
			return Pattern{}, err
		}
		pattern.Grant[op] = true
	}
	if pattern.Key == everyPermission {
		return pattern, nil
	}
	return pattern, pattern.Key.Validate()
}

func (p Pattern) String() string {
	if p.Grant.IsBlank() {
		return string(p.Key)
	}
	return string(p.Key) + ":" + p.Grant.String()
}

func (p Pattern) isWholePackage() bool {
	return p.Key.Name() == "*"
}

// Match returns the part of the grants that the pattern stands for.
func (p Pattern) Match(grants access.Grants) access.Grants {
	matched := access.Grants{}
	for key, grant := range grants {
		isNamed := key == p.Key || p.Key == everyPermission || p.isWholePackage() && key.Package() == p.Key.Package()
		switch {
		case !isNamed:
		case p.Grant.IsBlank():
			matched[key] = grant
		case grant.Intersect(p.Grant) == p.Grant:
			matched[key] = p.Grant
		}
	}
	return matched
}

// Check returns an error if the server has no such permission or package. A typo would match nobody, and so pass everyone.
func (p Pattern) Check(offers access.Grants) error {
	if len(Pattern{Key: p.Key}.Match(offers)) > 0 {
		return nil
	}
	if !p.isWholePackage() {
		return fmt.Errorf("the server has no permission %q.%s %s", p.Key, access.SuggestKey(p.Key, offers.Keys()), access.CatalogueHint)
	}
	var packages []string
	for key := range offers {
		packages = append(packages, key.Package())
	}
	return fmt.Errorf("the server has no package %q.%s %s", p.Key.Package(), access.Suggest(p.Key.Package(), packages), access.CatalogueHint)
}

// Patterns is the list of a rule.
type Patterns []Pattern

// Match returns the part of the grants that any of the patterns stands for.
func (patterns Patterns) Match(grants access.Grants) access.Grants {
	matched := access.Grants{}
	for _, pattern := range patterns {
		matched.Add(pattern.Match(grants))
	}
	return matched
}

func (patterns Patterns) allMatch(grants access.Grants) bool {
	return !slices.ContainsFunc(patterns, func(pattern Pattern) bool { return len(pattern.Match(grants)) == 0 })
}
