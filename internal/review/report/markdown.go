package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/review/judge"
)

const (
	// maxReportBytes is a little under what a comment on a pull request may hold.
	maxReportBytes = 58000
	// maxListBytes limits each list within one entry, so that no entry is too large to be shown at all.
	maxListBytes = 15000
	// reservedBytes is what an urgent section leaves for each section after it.
	reservedBytes = 2500
	// maxOrdinaryLines limits the lines of one entry outside the section of high risks.
	maxOrdinaryLines = 50
)

// section is a heading and its list items. Only as many items as fit are shown.
type section struct {
	title string
	items []string
	// isUrgent means that the section takes the space that it needs before the others share the rest.
	isUrgent bool
}

// Markdown returns the report for people, with the riskiest changes first.
// All text from the plan or the server is in code spans.
func (r Report) Markdown() string {
	entries := newEntries(r.Changes)
	highRisks := renderEntries(entries, judge.RiskForbidden, judge.RiskLiftedRestriction)
	gains := renderEntries(entries, judge.RiskOtherGain, judge.RiskOtherGain)
	losses := renderEntries(entries, judge.RiskLoss, judge.RiskLoss)

	sections := []section{
		{title: "Do not apply", items: slices.Concat(r.forbiddenItems(), r.refusalItems()), isUrgent: true},
		{title: "Lock-out", items: r.lockoutItems(), isUrgent: true},
		{title: "High risk", items: highRisks, isUrgent: true},
		{title: "Changed outside Terraform", items: r.outsideItems()},
		{title: "Exceptions used", items: r.exceptionItems()},
		{title: "Renamed", items: r.renameItems()},
		{title: "More access", items: gains},
		{title: "Unknown until apply", items: findingItems("", r.Unknown)},
		{title: "Less access", items: losses},
		{title: "Warnings", items: findingItems("", r.Warnings)},
	}

	text := "**Access review: " + r.summary(len(highRisks), len(gains), len(losses)) + ".**\n"
	if r.Partial {
		text += "\nThis plan is partial, as with `-target`. The rest of the configuration may hold changes that this review does not show.\n"
	}
	if r.HidesBlankGrants {
		text += "\nThis server does not show which roles have a permission without operations, such as `global/SUPER`. " +
			"Someone who gets another role may gain one that is not listed here.\n"
	}
	if r.IgnoresHidden {
		text += "\n" + policy.IgnoresHiddenNote.Markdown() + "\n"
	}
	return text + renderSections(sections, maxReportBytes-len(text))
}

func (r Report) summary(highRisks, gains, losses int) string {
	var parts []string
	add := func(count int, noun, suffix string) {
		if count > 0 {
			parts = append(parts, access.Count(count, noun)+suffix)
		}
	}
	brokenRules := map[string]bool{}
	for _, breach := range r.Forbidden {
		brokenRules[breach.Rule] = true
	}
	add(len(brokenRules), "rule", " not met")
	add(len(r.Refusals), "refusal", "")
	add(min(len(r.Lockout), 1), "lock-out", "")
	add(highRisks, "high risk", "")
	add(gains, "gain", "")
	add(losses, "reduction", "")
	add(len(r.Unknown), "unknown", "")
	add(len(r.NextPlanMoves), "move", " in the next plan")
	undone := 0
	for _, change := range r.OutsideChanges {
		if change.Undone {
			undone++
		}
	}
	// Whoever approves the plan accepts the changes that it keeps.
	add(len(r.OutsideChanges)-undone, "outside change", " kept")
	if len(parts) == 0 {
		parts = append(parts, "nobody gains or loses anything")
	}
	add(undone, "outside change", " undone")
	add(len(r.Exceptions), "exception", " used")
	add(len(r.Renames), "rename", "")
	add(len(r.Warnings), "warning", "")
	return strings.Join(parts, ", ")
}

// renderSections shares a budget of bytes among the sections, in their order.
func renderSections(sections []section, budget int) string {
	sections = slices.DeleteFunc(sections, func(s section) bool { return len(s.items) == 0 })
	var text strings.Builder
	for i, s := range sections {
		remaining := budget - text.Len()
		laterSections := len(sections) - i - 1
		share := remaining / (laterSections + 1)
		if s.isUrgent {
			share = remaining - laterSections*reservedBytes
		}
		text.WriteString("\n### " + s.title + "\n\n" + itemsThatFit(s.items, share))
	}
	return text.String()
}

func itemsThatFit(items []string, budget int) string {
	var text strings.Builder
	for i, item := range items {
		if text.Len()+len(item) > budget {
			fmt.Fprintf(&text, "- and %d more, left out to keep the report short; `-json` has them all\n", len(items)-i)
			break
		}
		text.WriteString(item + "\n")
	}
	return text.String()
}

// renderEntries returns one list item for each entry that has lines within a range of risks,
// riskiest first. An entry's details go with the first section that the entry appears in.
func renderEntries(entries []entry, riskiest, safest judge.Risk) []string {
	type item struct {
		entry entry
		risk  judge.Risk
		lines string
	}
	var items []item
	for _, e := range entries {
		lines := slices.DeleteFunc(slices.Clone(e.lines), func(l line) bool { return l.risk < riskiest || l.risk > safest })
		if len(lines) > 0 {
			items = append(items, item{entry: e, risk: lines[0].risk, lines: renderLines(lines)})
		}
	}
	// Entries with the same lines end up next to each other, so that the lines need to be shown only once.
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Or(cmp.Compare(a.risk, b.risk), cmp.Compare(a.lines, b.lines)) })

	rendered := make([]string, len(items))
	for i, it := range items {
		lines := it.lines
		isRepeat := i > 0 && lines == items[i-1].lines && strings.Count(lines, "\n") > 1
		if isRepeat {
			lines = "\n  - the same as the entry above"
		}
		rendered[i] = "- " + it.entry.heading(it.risk) + lines

		isFirstAppearance := it.entry.lines[0].risk == it.risk
		if isFirstAppearance {
			for _, detail := range it.entry.details {
				rendered[i] += "\n  - " + detail
			}
		}
	}
	return rendered
}

func renderLines(lines []line) string {
	var text strings.Builder
	for i, l := range lines {
		if i == maxOrdinaryLines && l.risk >= judge.RiskOtherGain || text.Len() > maxListBytes {
			fmt.Fprintf(&text, "\n  - and %d more", len(lines)-i)
			break
		}
		text.WriteString("\n  - " + l.text)
	}
	return text.String()
}
