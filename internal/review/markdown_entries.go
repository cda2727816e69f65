package review

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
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
	risk risk
	text string
}

// userList is like the users of a Change. Its names are nil if the account may not read users.
type userList struct {
	names, disabled []string
}

// newEntries states each change of a role once, however many groups hold the role.
func newEntries(changes []Change) []entry {
	var entries []entry
	var changedRoles []access.ID
	byRole := map[access.ID][]Change{}
	for _, change := range changes {
		role := change.changedRole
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
		groups = append(groups, access.CodeSpan(*change.ToGroup))
		users.names = append(users.names, change.Users...)
		users.disabled = append(users.disabled, change.DisabledUsers...)
	}
	slices.Sort(users.names)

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
		subject: "Role " + access.CodeSpan(*first.ToRole),
		lines:   grantLines(first),
		details: []string{reach, people, causeText(first.roleAddresses, first.Inferred)},
	}
}

// newGroupEntry takes a change of one group, or a move. If the group keeps its role, the role's own
// changes are left to newRoleEntry.
func newGroupEntry(c Change) entry {
	e := entry{
		users:      userList{names: c.Users, disabled: c.DisabledUsers},
		showsUsers: c.isStay || len(c.Users) > 0,
		lines:      propertyLines(c),
	}
	addresses := c.Addresses
	if c.changedRole == 0 {
		e.lines = append(e.lines, grantLines(c)...)
	} else {
		addresses = slices.DeleteFunc(slices.Clone(addresses), func(address string) bool { return slices.Contains(c.roleAddresses, address) })
	}

	switch {
	case c.ToGroup == nil:
		e.subject = "Destroyed group " + groupText(c.FromGroup, c.FromRole)
	case c.FromGroup == nil && len(c.Users) == 0:
		e.subject = "New group " + groupText(c.ToGroup, c.ToRole)
	case c.isStay && c.changedRole != 0:
		e.subject = "Group " + groupText(c.ToGroup, c.ToRole)
	case c.isStay:
		e.subject = "Group " + access.CodeSpan(*c.ToGroup) + " (from " + roleText(c.FromRole) + " to " + roleText(c.ToRole) + ")"
	default:
		e.subject = "From " + groupText(c.FromGroup, c.FromRole) + " to " + groupText(c.ToGroup, c.ToRole)
		e.isMove = true
	}

	if c.isUnrestricted && !e.isMove {
		e.details = append(e.details, "has no restriction, so its members see all data")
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
func (e entry) heading(level risk) string {
	if !e.showsUsers {
		return e.subject
	}
	limit := maxListedNames
	if e.isMove && level < riskOtherGain {
		// Who gets the risky access is the point of the entry, so as many names as fit are shown.
		limit = len(e.users.names)
	}
	return e.subject + ", " + e.users.describe(limit)
}

func groupText(group, role *string) string {
	if group == nil {
		return "no group"
	}
	return access.CodeSpan(*group) + " (" + roleText(role) + ")"
}

func roleText(role *string) string {
	if role == nil {
		return "role unknown"
	}
	return "role " + access.CodeSpan(*role)
}

func causeText(addresses []string, isInferred bool) string {
	spans := access.QuoteEach(addresses, access.CodeSpan)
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
	spans := make([]string, len(u.names))
	for i, name := range u.names {
		spans[i] = access.CodeSpan(name)
		if slices.Contains(u.disabled, name) {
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
	for _, key := range slices.Sorted(maps.Keys(c.Gains)) {
		lines = append(lines, line{risk: c.risks[key], text: grantText("gains", key, c.Gains[key])})
	}
	for _, key := range slices.Sorted(maps.Keys(c.Loses)) {
		lines = append(lines, line{risk: riskLoss, text: grantText("loses", key, c.Loses[key])})
	}
	return lines
}

func grantText(verb, key string, operations []string) string {
	text := verb + " " + access.CodeSpan(key)
	if len(operations) > 0 {
		text += ": " + strings.Join(operations, ", ")
	}
	return text
}

func propertyLines(c Change) []line {
	var lines []line
	for _, name := range slices.Sorted(maps.Keys(c.Properties)) {
		lines = append(lines, propertyLine(c, access.CodeSpan(name), c.Properties[name]))
	}
	return lines
}

func propertyLine(c Change, name string, p PropertyChange) line {
	if c.ToGroup == nil {
		return line{riskLoss, "no longer sees the data of " + name + " " + access.CodeSpan(*p.Before)}
	}
	if !p.restrictsAfter {
		return unrestrictedLine(c, name, p)
	}

	after := access.CodeSpan(*p.After)
	switch {
	case p.isMenu:
		return line{riskOtherGain, "gets menu " + after + " by " + name + ", which can add tools as well as take them away"}
	case p.restrictedBefore:
		// Another value may show other data, so it counts as a gain.
		return line{riskOtherGain, "sees other data: " + name + " goes from " + access.CodeSpan(*p.Before) + " to " + after}
	case c.FromGroup == nil:
		return line{riskOtherGain, "sees data, restricted by " + name + " to " + after}
	default:
		return line{riskLoss, "is restricted by " + name + " to " + after}
	}
}

// unrestrictedLine describes a property that is removed, or is set to the root device group.
func unrestrictedLine(c Change, name string, p PropertyChange) line {
	root := ""
	if p.After != nil {
		root = "; " + access.CodeSpan(*p.After) + " is the root device group, which restricts nothing"
	}
	switch {
	case !p.restrictedBefore:
		return line{riskOtherGain, "is not restricted by " + name + root}
	case c.movesToEmptyRole:
		// This is the usual leaver. Calling it a high risk would teach reviewers to skip that section.
		return line{riskLoss, "is no longer restricted by " + name + ", but the new role grants nothing"}
	default:
		return line{riskLiftedRestriction, "is no longer restricted by " + name + ", which was " + access.CodeSpan(*p.Before) + root}
	}
}
