package review

import (
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Rule is one -forbid. It forbids gaining an operation of a permission or, if Grant is blank,
// gaining anything of that permission.
type Rule struct {
	Key   access.Key
	Grant access.Grant
}

// ParseRule reads KEY or KEY:OPERATION.
func ParseRule(text string) (Rule, error) {
	rule := Rule{Key: access.Key(text)}
	colon := strings.LastIndex(text, ":")
	if colon >= 0 {
		rule.Key = access.Key(text[:colon])
		op, err := access.ParseOperation(rule.Key, text[colon+1:])
		if err != nil {
			return Rule{}, err
		}
		rule.Grant[op] = true
	}
	return rule, rule.Key.Validate()
}

func (r Rule) String() string {
	if r.Grant.IsBlank() {
		return string(r.Key)
	}
	return string(r.Key) + ":" + r.Grant.String()
}

// isBrokenBy reports whether the gains include what the rule forbids.
func (r Rule) isBrokenBy(gains access.Grants) bool {
	gained, isGained := gains[r.Key]
	return isGained && r.Grant.Without(gained).IsBlank()
}

// relevantPart returns the part of some grants that the rule is about.
func (r Rule) relevantPart(grants access.Grants) access.Grants {
	grant, hasKey := grants[r.Key]
	if !hasKey {
		return nil
	}
	return access.Grants{r.Key: grant}
}
