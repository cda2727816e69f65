package review

import (
	"fmt"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// This file renders the sections of the report that are plain lists. Each function returns the list's items.

func (r Report) forbiddenItems() []string {
	var items []string
	for _, breach := range r.Forbidden {
		item := "- Forbidden: " + access.CodeSpan(breach.Rule) + ". " + breach.reasonMarkdown
		if breach.Exception != "" {
			item += "\n  - To allow it, add this to the rule's `except`: " + access.CodeSpan(breach.Exception)
		}
		items = append(items, item)
	}
	return items
}

func (r Report) refusalItems() []string {
	items := findingItems("Refused: ", r.Refusals)
	if r.FollowOnRefusals > 0 {
		items = append(items, fmt.Sprintf("- That also stops %s, which refer to those names.", access.Count(r.FollowOnRefusals, "other resource")))
	}
	return items
}

func (r Report) lockoutItems() []string {
	if len(r.Lockout) == 0 {
		return nil
	}
	item := "- The provider's own account, which then cannot undo this"
	for _, key := range slices.Sorted(maps.Keys(r.Lockout)) {
		item += "\n  - " + grantText("loses", key, r.Lockout[key])
	}
	return []string{item}
}

func (r Report) exceptionItems() []string {
	var items []string
	for _, used := range r.Exceptions {
		subject := "User " + access.CodeSpan(used.User)
		if used.Group != "" {
			subject = "Group " + access.CodeSpan(used.Group)
		}
		item := fmt.Sprintf("- %s is excepted from %s on line %d", subject, access.CodeSpan(used.Rule), used.Line)
		if used.Until != "" {
			item += ", until " + used.Until
		}
		if used.Reason != "" {
			item += ". Its reason: " + access.CodeSpan(used.Reason)
		}
		if used.Group != "" && len(used.Users) > 0 {
			item += "\n  - for " + userList{names: used.Users}.describe(maxListedNames)
		}
		items = append(items, item)
	}
	return items
}

func (r Report) renameItems() []string {
	var items []string
	for _, rename := range r.Renames {
		item := fmt.Sprintf("- The %s %s becomes %s, by %s", rename.Kind, access.CodeSpan(rename.From), access.CodeSpan(rename.To), access.CodeSpan(rename.Address))
		if rename.Kind == access.GroupKind.Noun {
			item += "\n  - an identity provider matches people to a group by its name"
		}
		items = append(items, item)
	}
	return items
}

func findingItems(prefix string, findings []Finding) []string {
	items := make([]string, len(findings))
	for i, finding := range findings {
		items[i] = "- " + prefix + access.CodeSpan(finding.Address) + ": " + finding.reasonMarkdown
	}
	return items
}
