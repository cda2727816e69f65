package audit

import (
	"cmp"
	"fmt"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// writeChanges writes one item for each user whose entry differs from the one in the earlier report.
func (r *Report) writeChanges(text *strings.Builder) {
	text.WriteString("\n## Changes since the earlier report\n\n")
	if len(r.changes) == 0 {
		text.WriteString("Nobody's entry has changed.\n")
	}
	for _, c := range r.changes {
		fmt.Fprintf(text, "- %s\n", strings.Join(c.describe(), "; "))
	}
}

// describe returns the parts of one line, which says all that has changed for the user.
func (c change) describe() []string {
	name := prose.CodeSpan(c.Username)
	nothing := newPermissions(nil)
	switch {
	case c.Before == nil:
		parts := []string{name + " is new, in " + c.After.place()}
		if isDisabled(*c.After) {
			parts = append(parts, "disabled")
		}
		if len(c.After.Subgroups) > 0 {
			parts = append(parts, "subgroups: "+codeSpans(c.After.Subgroups))
		}
		parts = append(parts, "restrictions: "+describeRestrictions(c.After.Restrictions))
		return append(parts, describePermissionChanges(nothing, c.After.Permissions)...)
	case c.After == nil:
		return append([]string{name + " is gone or renamed, from " + c.Before.place()}, describePermissionChanges(c.Before.Permissions, nothing)...)
	}

	before, after := *c.Before, *c.After
	parts := []string{name + " went from " + before.place() + " to " + after.place()}
	if before.place() == after.place() {
		parts = []string{name + " stayed in " + after.place()}
	}
	addIf := func(differs bool, what, from, to string) {
		if differs {
			parts = append(parts, what+" went from "+from+" to "+to)
		}
	}
	addIf(!equalPointers(before.Enabled, after.Enabled), "the account", before.status(), after.status())
	addIf(before.FullName != after.FullName, "the full name", prose.CodeSpan(before.FullName), prose.CodeSpan(after.FullName))
	addIf(!before.hasSameSubgroups(after), "subgroups", describeSubgroups(before.Subgroups), describeSubgroups(after.Subgroups))
	addIf(!before.hasSameRestrictions(after), "restrictions", describeRestrictions(before.Restrictions), describeRestrictions(after.Restrictions))
	return append(parts, describePermissionChanges(before.Permissions, after.Permissions)...)
}

// place names the user's group and role.
func (e entry) place() string {
	switch {
	case e.UserGroup == nil && e.Permissions == nil:
		return "an unknown group"
	case e.UserGroup == nil:
		return "no group"
	case e.Role == nil:
		return prose.CodeSpan(*e.UserGroup) + " (role unknown)"
	default:
		return prose.CodeSpan(*e.UserGroup) + " (role " + prose.CodeSpan(*e.Role) + ")"
	}
}

func isDisabled(e entry) bool {
	return e.Enabled != nil && !*e.Enabled
}

func (e entry) status() string {
	switch {
	case e.Enabled == nil:
		return "an unknown status"
	case *e.Enabled:
		return "enabled"
	default:
		return "disabled"
	}
}

func describeSubgroups(names []string) string {
	if names == nil {
		return "unknown"
	}
	return cmp.Or(codeSpans(names), "none")
}

func describePermissionChanges(before, after *permissions) []string {
	if before == nil || after == nil {
		return []string{"what they gained and lost is unknown"}
	}
	var parts []string
	if gained := after.grants.GainsOver(before.grants); len(gained) > 0 {
		parts = append(parts, "gained "+describeGrants(gained))
	}
	if lost := before.grants.GainsOver(after.grants); len(lost) > 0 {
		parts = append(parts, "lost "+describeGrants(lost))
	}
	return parts
}

// describeGrants lists every permission, because an auditor needs the whole list.
func describeGrants(grants access.Grants) string {
	var parts []string
	for _, key := range grants.Keys() {
		parts = append(parts, prose.Grants(0, access.Grants{key: grants[key]}).Markdown())
	}
	return strings.Join(parts, ", ")
}
