package report

import (
	"fmt"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// This file renders the sections of the report that are plain lists. Each function returns the list's items.

func (r Report) forbiddenItems() []string {
	var items []string
	for _, breach := range r.Forbidden {
		item := "- Forbidden: " + prose.CodeSpan(breach.Rule) + ". " + breach.reason.Markdown()
		if breach.Exception != "" {
			item += "\n  - To allow it, add this to the rule's `except`: " + prose.CodeSpan(breach.Exception)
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

func (r Report) outsideItems() []string {
	var items []string
	for _, outside := range r.OutsideChanges {
		fate := "**Kept:**"
		if outside.Undone {
			fate = "**Undone:**"
		}
		items = append(items, fmt.Sprintf("- %s the %s %s %s", fate, outside.Kind, prose.CodeSpan(outside.Name), outside.change.Markdown()))
	}
	return items
}

func (r Report) exceptionItems() []string {
	var items []string
	for _, used := range r.Exceptions {
		subject := "User " + prose.CodeSpan(used.User)
		if used.Group != "" {
			subject = "Group " + prose.CodeSpan(used.Group)
		}
		item := fmt.Sprintf("- %s is excepted from %s on line %d", subject, prose.CodeSpan(used.Rule), used.Line)
		if used.Until != "" {
			item += ", until " + used.Until
		}
		if used.Reason != "" {
			item += ". Its reason: " + prose.CodeSpan(used.Reason)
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
		item := fmt.Sprintf("- The %s %s becomes %s, by %s", rename.Kind, prose.CodeSpan(rename.From), prose.CodeSpan(rename.To), prose.CodeSpan(rename.Address))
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
		items[i] = "- " + prefix + prose.CodeSpan(finding.Address) + ": " + finding.reason.Markdown()
	}
	return items
}
