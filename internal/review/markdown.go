package review

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"terraform-provider-unifiedassurance/internal/access"
)

const (
	// sectionLimit keeps all sections together under what a pull-request comment may hold.
	sectionLimit = 11000
	listLimit    = 25
	nameLimit    = 120
	reasonLimit  = 1200
)

// Markdown is the report for people. Every text from the plan or the server is in a code span.
func (r Report) Markdown() string {
	var refused, wider, narrower, unknown []string
	for _, breach := range r.Forbidden {
		refused = append(refused, "- Forbidden: "+code(breach.Rule)+". "+prose(breach.Reason))
	}
	for _, refusal := range r.Refusals {
		refused = append(refused, "- Refused: "+code(refusal.Address)+". "+prose(refusal.Reason))
	}
	for _, finding := range r.Unknown {
		unknown = append(unknown, "- "+code(finding.Address)+": "+prose(finding.Reason))
	}
	for _, c := range r.Changes {
		lifted, set := c.propertyLines()
		wider = c.appendItem(wider, append(lifted, grantLines("gains", c.Gains)...))
		narrower = c.appendItem(narrower, append(set, grantLines("loses", c.Loses)...))
	}

	text := "**Access review: " + r.summary(len(wider), len(narrower)) + ".**\n"
	if len(r.Lockout) > 0 {
		text += section("Lock-out", []string{"- The provider's own account, which then cannot undo this\n  - " + strings.Join(grantLines("loses", r.Lockout), "\n  - ")})
	}
	return text + section("Do not apply", refused) + section("More access", wider) + section("Unknown until apply", unknown) + section("Less access", narrower)
}

func (r Report) summary(wider, narrower int) string {
	var parts []string
	for _, part := range []struct {
		count      int
		noun, rest string
	}{
		{len(r.Forbidden), "rule", " not met"}, {len(r.Refusals), "refusal", ""}, {min(len(r.Lockout), 1), "lock-out", ""},
		{wider, "gain", ""}, {narrower, "reduction", ""}, {len(r.Unknown), "unknown", ""},
	} {
		if part.count > 0 {
			parts = append(parts, access.Count(part.count, part.noun)+part.rest)
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "nobody gains or loses anything")
}

func section(title string, items []string) string {
	if len(items) == 0 {
		return ""
	}
	text := "\n### " + title + "\n\n"
	for i, item := range items {
		if len(text)+len(item) > sectionLimit {
			return text + fmt.Sprintf("- and %d more; `-json` has them all\n", len(items)-i)
		}
		text += item + "\n"
	}
	return text
}

func (c Change) appendItem(items, lines []string) []string {
	if len(lines) == 0 {
		return items
	}
	var head string
	switch {
	case c.ToGroup == nil:
		head = "Destroyed group " + code(*c.FromGroup)
	case c.FromGroup == nil && len(c.Users) > 0:
		head = "From no group to " + code(*c.ToGroup)
	case c.FromGroup == nil:
		head = "New group " + code(*c.ToGroup)
	case c.isStay:
		head = "Group " + code(*c.ToGroup)
	default:
		head = "From " + code(*c.FromGroup) + " to " + code(*c.ToGroup)
	}
	if c.isStay || len(c.Users) > 0 {
		head += ", " + people(c.Users)
	}
	if len(c.SubgroupUsers) > 0 {
		head += "; a subgroup of " + people(c.SubgroupUsers)
	}
	return append(items, "- "+head+"\n  - "+strings.Join(cutList(lines), "\n  - "))
}

func people(usernames []string) string {
	if usernames == nil {
		return "whose users the account may not read"
	}
	names := make([]string, len(usernames))
	for i, name := range usernames {
		names[i] = code(name)
	}
	return strings.TrimSuffix(access.Count(len(names), "user")+": "+strings.Join(cutList(names), ", "), ": ")
}

// cutList also keeps a list to a quarter of a section, so that the first item always fits.
func cutList(entries []string) []string {
	size := 0
	for i, entry := range entries {
		if size += len(entry); i == listLimit || size > sectionLimit/4 {
			return append(entries[:i:i], fmt.Sprintf("and %d more", len(entries)-i))
		}
	}
	return entries
}

func grantLines(verb string, grants map[string][]string) (lines []string) {
	for _, key := range slices.Sorted(maps.Keys(grants)) {
		lines = append(lines, strings.TrimSuffix(verb+" "+code(key)+": "+strings.Join(grants[key], ", "), ": "))
	}
	return lines
}

// propertyLines counts a changed value as wider, since it may show other data.
func (c Change) propertyLines() (wider, narrower []string) {
	for _, name := range slices.Sorted(maps.Keys(c.Properties)) {
		switch p, name := c.Properties[name], code(name); {
		case c.ToGroup == nil:
			narrower = append(narrower, "no longer sees what "+name+" "+code(*p.Before)+" shows")
		case p.Before == nil && c.FromGroup == nil:
			wider = append(wider, "sees data, restricted by "+name+" to "+code(*p.After))
		case p.Before == nil:
			narrower = append(narrower, "is restricted by "+name+" to "+code(*p.After))
		case p.After == nil:
			wider = append(wider, "is no longer restricted by "+name+", which was "+code(*p.Before))
		default:
			wider = append(wider, "sees other data: "+name+" goes from "+code(*p.Before)+" to "+code(*p.After))
		}
	}
	return wider, narrower
}

var quotedName = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)

// prose turns the quoted names of one of our own sentences into code spans.
func prose(sentence string) string {
	size := 0
	return quotedName.ReplaceAllStringFunc(sentence, func(quoted string) string {
		name, _ := strconv.Unquote(quoted) // %q wrote it
		span := code(name)
		if size += len(span); size > reasonLimit {
			return "…"
		}
		return span
	})
}

// code is a span in which no text can act: as Markdown, as a mention or on a terminal.
func code(text string) string {
	var shown strings.Builder
	for i, r := range []rune(text) {
		switch {
		case i == nameLimit:
			shown.WriteRune('…')
		case i > nameLimit:
		case unicode.IsPrint(r) && r != '`':
			shown.WriteRune(r)
		default:
			fmt.Fprintf(&shown, `\u%04x`, r)
		}
	}
	return "`" + cmp.Or(shown.String(), " ") + "`"
}
