package audit

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
)

// WriteMarkdown writes the report for a person: the breaches, and then either the changes, or each group
// with its people and each role. All text from the server or the policy is in code spans.
func (r *Report) WriteMarkdown(out io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "# Access audit of %s\n", prose.CodeSpan(r.server.Server))
	for _, note := range slices.Concat(r.Notes, r.filterNotes()) {
		fmt.Fprintf(&text, "\n%s\n", note.Markdown())
	}
	r.writeBreaches(&text)
	text.WriteString(prose.Section("Not judged", r.Unjudged, prose.Text.Markdown))
	text.WriteString(prose.Section("Warnings", r.Warnings, prose.Text.Markdown))

	if r.options.Since != nil {
		r.writeChanges(&text)
	} else {
		groups := r.listedGroups()
		r.writeGroups(&text, groups)
		r.writeRoles(&text, groups)
	}
	if !r.isNarrowed() {
		r.writeRolesToTidy(&text)
	}
	_, err := io.WriteString(out, text.String())
	return err
}

func (r *Report) filterNotes() []prose.Text {
	filter := r.options.Filter
	var conditions []prose.Text
	if len(filter.Users) > 0 {
		conditions = append(conditions, prose.Sentence("are among %s", prose.ListOf(filter.Users, prose.Name)))
	}
	if len(filter.Groups) > 0 {
		conditions = append(conditions, prose.Sentence("have their primary group among %s", prose.ListOf(filter.Groups, prose.Name)))
	}
	if filter.Permission != nil {
		conditions = append(conditions, prose.Sentence("have %s", prose.Code(filter.Permission.String())))
	}
	if len(conditions) == 0 {
		return nil
	}
	return []prose.Text{prose.Sentence("Apart from breaches, this report lists only the people who %s.", prose.List(conditions))}
}

// listedGroups returns the groups of the listed users and, unless the report is about certain users,
// the other groups that fit the filter.
func (r *Report) listedGroups() []access.Group {
	hasUsers := map[access.ID]bool{}
	for _, user := range r.users {
		hasUsers[user.Group.ID] = true
	}
	filter := r.options.Filter
	return slices.DeleteFunc(r.server.SortedGroups(), func(group access.Group) bool {
		fits := len(filter.Users) == 0 && filter.keepsGroup(group.Name) && filter.keepsGrants(r.server.GrantsOfRole(group.RoleID))
		return !hasUsers[group.ID] && !fits
	})
}

func (r *Report) writeGroups(text *strings.Builder, groups []access.Group) {
	text.WriteString("\n## Groups\n")
	members := map[access.ID][]listedUser{}
	for _, user := range r.users {
		members[user.Group.ID] = append(members[user.Group.ID], user)
	}
	for _, group := range groups {
		role := "none that the server lists"
		if _, exists := r.server.Roles[group.RoleID]; exists {
			role = prose.CodeSpan(r.server.Roles[group.RoleID].Name)
		}
		fmt.Fprintf(text, "\n### %s\n\n- Role: %s\n- Restrictions: %s\n",
			prose.CodeSpan(group.Name), role, describeRestrictions(restrictionsOf(policy.Person{Group: group})))
		writePeople(text, members[group.ID])
	}
	if len(members[0]) > 0 {
		text.WriteString("\n### In no group that the server lists\n\n")
		writePeople(text, members[0])
	}
}

func writePeople(text *strings.Builder, users []listedUser) {
	if len(users) == 0 {
		text.WriteString("- People: none with an account\n")
		return
	}
	text.WriteString("- People:\n")
	for _, user := range users {
		e := user.entry
		text.WriteString("  - " + prose.CodeSpan(e.Username))
		if e.FullName != "" {
			text.WriteString(", " + prose.CodeSpan(e.FullName))
		}
		if isDisabled(e) {
			text.WriteString(" (disabled)")
		}
		if user.User.HasUnreadableSubgroups || len(user.User.Subgroups) > 0 {
			fmt.Fprintf(text, "; subgroups: %s; restrictions with those: %s", describeSubgroups(e.Subgroups), describeRestrictions(e.Restrictions))
		}
		text.WriteString("\n")
	}
}

// describeRestrictions does not call the absence of restrictions "all data", because a tenant can still confine a group.
func describeRestrictions(restrictions map[string][]string) string {
	if restrictions == nil {
		return "unknown"
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(restrictions)) {
		parts = append(parts, prose.CodeSpan(name)+" = "+codeSpans(restrictions[name]))
	}
	return cmp.Or(strings.Join(parts, " and "), "none")
}

func codeSpans(names []string) string {
	return strings.Join(prose.CodeSpans(names), ", ")
}

// writeRoles includes the roles that no group holds, so that a diff shows every role that was made by hand.
func (r *Report) writeRoles(text *strings.Builder, groups []access.Group) {
	text.WriteString("\n## Roles\n")
	isHeld := map[access.ID]bool{}
	for _, group := range groups {
		isHeld[group.RoleID] = true
	}
	filter := r.options.Filter
	for _, role := range r.server.SortedRoles() {
		grants := r.server.GrantsOfRole(role.ID)
		fits := len(filter.Users)+len(filter.Groups) == 0 && filter.keepsGrants(grants)
		if !isHeld[role.ID] && !fits {
			continue
		}
		fmt.Fprintf(text, "\n### %s\n\n", prose.CodeSpan(role.Name))
		if len(grants) == 0 {
			text.WriteString("- No permissions\n")
		}
		for _, key := range grants.Keys() {
			text.WriteString("- " + prose.CodeSpan(string(key)))
			if !grants[key].IsBlank() {
				text.WriteString(": " + strings.Join(grants[key].Names(), ", "))
			}
			text.WriteString("\n")
		}
	}
}

func (r *Report) writeRolesToTidy(text *strings.Builder) {
	unused, equal := r.unusedRoles(), r.equalRoles()
	if len(unused)+len(equal) > 0 {
		text.WriteString("\n## Roles to tidy up\n\n")
	}
	if len(unused) > 0 {
		fmt.Fprintf(text, "- No group holds: %s\n", codeSpans(unused))
	}
	title := "Equal permissions"
	if len(r.server.HiddenGrants()) > 0 {
		title += ", as far as the server shows them"
	}
	for _, names := range equal {
		fmt.Fprintf(text, "- %s: %s\n", title, codeSpans(names))
	}
}
