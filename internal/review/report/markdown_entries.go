package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/judge"
)

// maxListedNames limits the lists of users, groups and addresses.
const maxListedNames = 25

// entry is one subject of the Markdown report: a role, a group, or the users who make the same move.
type entry struct {
	// subject names the role, the group or the move.
	subject string
	// users is shown after the subject if showsUsers is true.
	users      userList
	showsUsers bool
	isMove     bool

	// lines has the gains and losses, riskiest first.
	lines []line
	// details says whom the change reaches and what causes it.
	details []string
}

type line struct {
	risk judge.Risk
	text string
}

// userList is like the users of a Change. Both lists are sorted. Its names are nil if the account may not read users.
type userList struct {
	names, disabled []string
}

// newEntries states each change of a role once, however many groups hold the role.
func newEntries(changes []Change) []entry {
	var entries []entry
	var changedRoles []access.ID
	byRole := map[access.ID][]Change{}
	for _, change := range changes {
		role := change.found.ChangedRole
		if role != 0 && len(change.Gains)+len(change.Loses) > 0 {
			if byRole[role] == nil {
				changedRoles = append(changedRoles, role)
			}
			byRole[role] = append(byRole[role], change)
		}
		if role == 0 || len(change.Properties) > 0 {
			entries = append(entries, newGroupEntry(change))
		}
	}
	for _, role := range changedRoles {
		entries = append(entries, newRoleEntry(byRole[role]))
	}

	for _, e := range entries {
		slices.SortStableFunc(e.lines, func(a, b line) int { return cmp.Compare(a.risk, b.risk) })
	}
	return entries
}

// newRoleEntry takes the changes of all the groups that keep one role.
func newRoleEntry(changes []Change) entry {
	first := changes[0]
	var groups []string
	var users userList
	for _, change := range changes {
		groups = append(groups, prose.CodeSpan(*change.ToGroup))
		users.names = append(users.names, change.Users...)
		users.disabled = append(users.disabled, change.DisabledUsers...)
	}
	slices.Sort(users.names)
	slices.Sort(users.disabled)

	reach := "reaches " + access.Count(len(groups), "group") + ": " + joinList(groups, maxListedNames)
	var people string
	switch {
	case first.Users == nil:
		people = "the account may not read their users"
	case len(users.names) == 0:
		people = "reaches 0 users"
	case len(users.names) > maxListedNames:
		people = "reaches " + users.count()
	default:
		people = "reaches " + users.describe(maxListedNames)
	}

	return entry{
		subject: "Role " + prose.CodeSpan(*first.ToRole),
		lines:   grantLines(first),
		details: []string{reach, people, causeText(first.found.RoleAddresses, first.Inferred)},
	}
}

// newGroupEntry takes a change of one group, or a move. If the group keeps its role, the role's own
// changes are left to newRoleEntry.
func newGroupEntry(c Change) entry {
	e := entry{
		users:      userList{names: c.Users, disabled: c.DisabledUsers},
		showsUsers: c.found.IsStay || len(c.Users) > 0,
		lines:      propertyLines(c),
	}
	addresses := c.Addresses
	if c.found.ChangedRole == 0 {
		e.lines = append(e.lines, grantLines(c)...)
	} else {
		addresses = slices.DeleteFunc(slices.Clone(addresses), func(address string) bool { return slices.Contains(c.found.RoleAddresses, address) })
	}

	switch {
	case c.ToGroup == nil:
		e.subject = "Destroyed group " + groupText(c.FromGroup, c.FromRole)
	case c.FromGroup == nil && len(c.Users) == 0:
		e.subject = "New group " + groupText(c.ToGroup, c.ToRole)
	case c.found.IsStay && c.found.ChangedRole != 0:
		e.subject = "Group " + groupText(c.ToGroup, c.ToRole)
	case c.found.IsStay:
		e.subject = "Group " + prose.CodeSpan(*c.ToGroup) + " (from " + roleText(c.FromRole) + " to " + roleText(c.ToRole) + ")"
	default:
		e.subject = "From " + groupText(c.FromGroup, c.FromRole) + " to " + groupText(c.ToGroup, c.ToRole)
		e.isMove = true
	}

	if c.found.IsUnrestricted && !e.isMove {
		e.details = append(e.details, "has no restrictions")
	}
	if len(c.SubgroupUsers) > 0 {
		e.details = append(e.details, "is a subgroup of "+userList{names: c.SubgroupUsers}.describe(maxListedNames))
	}
	if len(addresses) > 0 {
		e.details = append(e.details, causeText(addresses, c.Inferred))
	}
	return e
}

// heading returns the entry's first line in a section with the given risk.
func (e entry) heading(level judge.Risk) string {
	if !e.showsUsers {
		return e.subject
	}
	limit := maxListedNames
	if e.isMove && level < judge.RiskOtherGain {
		// Who gets the risky access is the point of the entry, so as many names as fit are shown.
		limit = len(e.users.names)
	}
	return e.subject + ", " + e.users.describe(limit)
}

func groupText(group, role *string) string {
	if group == nil {
		return "no group"
	}
	return prose.CodeSpan(*group) + " (" + roleText(role) + ")"
}

func roleText(role *string) string {
	if role == nil {
		return "role unknown"
	}
	return "role " + prose.CodeSpan(*role)
}

func causeText(addresses []string, isInferred bool) string {
	spans := prose.CodeSpans(addresses)
	const maxListedAddresses = 10
	text := "caused by " + joinList(spans, maxListedAddresses)
	if isInferred {
		text += " (inferred from an ID that is known only after apply)"
	}
	return text
}

func (u userList) count() string {
	text := access.Count(len(u.names), "user")
	if len(u.disabled) > 0 {
		text += fmt.Sprintf(" (%d disabled)", len(u.disabled))
	}
	return text
}

func (u userList) describe(limit int) string {
	if u.names == nil {
		return "whose users the account may not read"
	}
	if len(u.names) == 0 {
		return "0 users"
	}
	spans := prose.CodeSpans(u.names)
	for i, name := range u.names {
		if _, isDisabled := slices.BinarySearch(u.disabled, name); isDisabled {
			spans[i] += " (disabled)"
		}
	}
	return access.Count(len(spans), "user") + ": " + joinList(spans, limit)
}

// joinList shows as many items as the limit and maxListBytes allow, and counts the rest.
func joinList(items []string, limit int) string {
	size := 0
	for i, item := range items {
		size += len(item) + len(", ")
		if i == limit || size > maxListBytes {
			return fmt.Sprintf("%s and %d more", strings.Join(items[:i], ", "), len(items)-i)
		}
	}
	return strings.Join(items, ", ")
}

func grantLines(c Change) []line {
	var lines []line
	risks := risksByKey(c.found.Gains)
	for _, key := range slices.Sorted(maps.Keys(c.Gains)) {
		lines = append(lines, line{risk: risks[key], text: grantText("gains", key, c.Gains[key])})
	}
	for _, key := range slices.Sorted(maps.Keys(c.Loses)) {
		lines = append(lines, line{risk: judge.RiskLoss, text: grantText("loses", key, c.Loses[key])})
	}
	return lines
}

func grantText(verb, key string, operations []string) string {
	text := verb + " " + prose.CodeSpan(key)
	if len(operations) > 0 {
		text += ": " + strings.Join(operations, ", ")
	}
	return text
}

func propertyLines(c Change) []line {
	var lines []line
	for _, name := range slices.Sorted(maps.Keys(c.Properties)) {
		lines = append(lines, propertyLine(c, prose.CodeSpan(name), c.Properties[name]))
	}
	return lines
}

func propertyLine(c Change, name string, p PropertyChange) line {
	if c.ToGroup == nil {
		return line{judge.RiskLoss, "no longer sees the data of " + name + " " + prose.CodeSpan(*p.Before)}
	}
	if !p.found.RestrictsAfter {
		return unrestrictedLine(c, name, p)
	}

	after := prose.CodeSpan(*p.After)
	switch {
	case p.found.IsMenu:
		return line{judge.RiskOtherGain, "gets menu " + after + " by " + name + ", which can add tools as well as take them away"}
	case p.found.RestrictedBefore:
		// Another value may show other data, so it counts as a gain.
		return line{judge.RiskOtherGain, "sees other data: " + name + " goes from " + prose.CodeSpan(*p.Before) + " to " + after}
	case c.FromGroup == nil:
		return line{judge.RiskOtherGain, "sees data, restricted by " + name + " to " + after}
	default:
		return line{judge.RiskLoss, "is restricted by " + name + " to " + after}
	}
}

// unrestrictedLine describes a property that is removed, or is set to a value that does not count as a restriction.
func unrestrictedLine(c Change, name string, p PropertyChange) line {
	root := ""
	if p.After != nil {
		root = "; " + prose.CodeSpan(*p.After) + " is the root group or no valid ID, so it may restrict nothing"
	}
	switch {
	case !p.found.RestrictedBefore:
		return line{judge.RiskOtherGain, "is not restricted by " + name + root}
	case c.found.MovesToEmptyRole:
		// This is the usual leaver. Calling it a high risk would teach reviewers to skip that section.
		return line{judge.RiskLoss, "is no longer restricted by " + name + ", but the new role grants nothing"}
	default:
		return line{judge.RiskLiftedRestriction, "is no longer restricted by " + name + ", which was " + prose.CodeSpan(*p.Before) + root}
	}
}
