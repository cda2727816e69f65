package review

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

const (
	// maxReportBytes is a little under what a comment on a pull request may hold.
	// Only the lines that are never cut can make a report longer.
	maxReportBytes = 58000
	// maxOrdinaryLines limits the lines of one entry outside the section of high risks.
	maxOrdinaryLines = 50
)

// section is a heading and its list items.
type section struct {
	title string
	// uncut comes first and is always shown. Of items, only as many as fit are shown.
	uncut, items []string
}

// Markdown returns the report for people, with the riskiest changes first.
// All text from the plan or the server is in code spans.
func (r Report) Markdown() string {
	entries := newEntries(r.Changes)
	highRisks := renderEntries(entries, riskForbidden, riskLiftedRestriction)
	gains := renderEntries(entries, riskOtherGain, riskOtherGain)
	losses := renderEntries(entries, riskLoss, riskLoss)

	sections := []section{
		{title: "Do not apply", uncut: r.forbiddenItems(), items: findingItems("Refused: ", r.Refusals)},
		{title: "Lock-out", uncut: r.lockoutItems()},
		{title: "High risk", uncut: highRisks},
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
	return text + renderSections(sections, maxReportBytes-len(text))
}

func (r Report) summary(highRisks, gains, losses int) string {
	var parts []string
	add := func(count int, noun, suffix string) {
		if count > 0 {
			parts = append(parts, access.Count(count, noun)+suffix)
		}
	}
	add(len(r.Forbidden), "rule", " not met")
	add(len(r.Refusals), "refusal", "")
	add(min(len(r.Lockout), 1), "lock-out", "")
	add(highRisks, "high risk", "")
	add(gains, "gain", "")
	add(losses, "reduction", "")
	add(len(r.Unknown), "unknown", "")
	if len(parts) == 0 {
		parts = append(parts, "nobody gains or loses anything")
	}
	add(len(r.Warnings), "warning", "")
	return strings.Join(parts, ", ")
}

func (r Report) forbiddenItems() []string {
	var items []string
	for _, breach := range r.Forbidden {
		items = append(items, "- Forbidden: "+code(breach.Rule)+". "+breach.reasonMarkdown)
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

func findingItems(prefix string, findings []Finding) []string {
	items := make([]string, len(findings))
	for i, finding := range findings {
		items[i] = "- " + prefix + code(finding.Address) + ": " + finding.reasonMarkdown
	}
	return items
}

// renderSections shares what the uncut items leave of the budget among the sections that have others.
func renderSections(sections []section, budget int) string {
	sectionsToCut := 0
	for _, s := range sections {
		budget -= len(strings.Join(s.uncut, "\n"))
		if len(s.items) > 0 {
			sectionsToCut++
		}
	}

	var text strings.Builder
	for _, s := range sections {
		if len(s.uncut)+len(s.items) == 0 {
			continue
		}
		text.WriteString("\n### " + s.title + "\n\n")
		for _, item := range s.uncut {
			text.WriteString(item + "\n")
		}
		if len(s.items) > 0 {
			shown := itemsThatFit(s.items, budget/sectionsToCut)
			text.WriteString(shown)
			budget -= len(shown)
			sectionsToCut--
		}
	}
	return text.String()
}

func itemsThatFit(items []string, budget int) string {
	var text strings.Builder
	for i, item := range items {
		if text.Len()+len(item) > budget {
			fmt.Fprintf(&text, "- and %d more; `-json` has them all\n", len(items)-i)
			break
		}
		text.WriteString(item + "\n")
	}
	return text.String()
}

// renderEntries returns one list item for each entry that has lines within a range of risks,
// riskiest first. An entry's details go with the first section that the entry appears in.
func renderEntries(entries []entry, riskiest, safest risk) []string {
	type item struct {
		entry entry
		risk  risk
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
		if i == maxOrdinaryLines && l.risk >= riskOtherGain {
			fmt.Fprintf(&text, "\n  - and %d more", len(lines)-i)
			break
		}
		text.WriteString("\n  - " + l.text)
	}
	return text.String()
}
