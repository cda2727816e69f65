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
)

// WriteMarkdown writes the report for a person: the breaches, each group with its people, and each role.
// All text from the server or the policy is in code spans.
func (r *Report) WriteMarkdown(out io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "# Access audit of %s\n", access.CodeSpan(r.server.Server))
	r.writeBreaches(&text)
	writeNotes(&text, "Not judged", r.Unjudged)
	writeNotes(&text, "Warnings", r.Warnings)
	r.writeGroups(&text)
	r.writeRoles(&text)
	_, err := io.WriteString(out, text.String())
	return err
}

func (r *Report) writeBreaches(text *strings.Builder) {
	text.WriteString("\n## Breaches\n\n")
	switch {
	case r.options.Policy == nil:
		text.WriteString("None were looked for, because the audit ran without `-policy`.\n")
	case len(r.Breaches) > 0:
		text.WriteString("To allow one, add the line after it to the rule's `except`.\n")
	case len(r.Unjudged) > 0:
		text.WriteString("None were found, but not every rule could be judged.\n")
	default:
		text.WriteString("Nobody breaks a rule.\n")
	}

	for i, breach := range r.Breaches {
		if i == 0 || breach.Rule.Name != r.Breaches[i-1].Rule.Name {
			fmt.Fprintf(text, "\n### %s\n\n", access.CodeSpan(breach.Rule.Name))
		}
		fmt.Fprintf(text, "- %s %s\n", breach.Sentence("has", access.CodeSpan), access.CodeSpan(breach.ExceptionLine()))
	}
}

func writeNotes(text *strings.Builder, title string, notes []Note) {
	if len(notes) > 0 {
		fmt.Fprintf(text, "\n## %s\n\n", title)
	}
	for _, note := range notes {
		fmt.Fprintf(text, "- %s\n", note.markdown)
	}
}

func (r *Report) writeGroups(text *strings.Builder) {
	text.WriteString("\n## Groups\n")
	if r.options.Permission != nil {
		fmt.Fprintf(text, "\nOnly the groups and roles that have %s are listed.\n", access.CodeSpan(r.options.Permission.String()))
	}

	members := map[access.ID][]policy.Person{}
	for _, person := range r.users() {
		members[person.Group.ID] = append(members[person.Group.ID], person)
	}
	for _, group := range r.server.SortedGroups() {
		if !r.keeps(r.server.GrantsOfRole(group.RoleID)) {
			continue
		}
		role := "none that exists"
		if _, exists := r.server.Roles[group.RoleID]; exists {
			role = access.CodeSpan(r.server.Roles[group.RoleID].Name)
		}
		fmt.Fprintf(text, "\n### %s\n\n- Role: %s\n- Restrictions: %s\n",
			access.CodeSpan(group.Name), role, describeRestrictions(restrictionsOf(policy.Person{Group: group})))
		writePeople(text, members[group.ID])
	}
	if len(members[0]) > 0 {
		text.WriteString("\n### In no group\n\n")
		writePeople(text, members[0])
	}
}

func writePeople(text *strings.Builder, people []policy.Person) {
	if len(people) == 0 {
		text.WriteString("- People: none with an account\n")
		return
	}
	text.WriteString("- People:\n")
	for _, person := range people {
		text.WriteString("  - " + access.CodeSpan(person.User.Username))
		if person.User.FullName != "" {
			text.WriteString(", " + access.CodeSpan(person.User.FullName))
		}
		if person.User.IsDisabled() {
			text.WriteString(" (disabled)")
		}
		if person.User.HasUnreadableSubgroups {
			text.WriteString("; subgroups and restrictions unknown")
		}
		if len(person.Subgroups) > 0 {
			fmt.Fprintf(text, "; subgroups: %s; restrictions with those: %s", codeSpans(subgroupsOf(person)), describeRestrictions(restrictionsOf(person)))
		}
		text.WriteString("\n")
	}
}

func describeRestrictions(restrictions map[string][]string) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(restrictions)) {
		parts = append(parts, access.CodeSpan(name)+" to "+codeSpans(restrictions[name]))
	}
	return cmp.Or(strings.Join(parts, "; "), "none, so all data is visible")
}

func codeSpans(names []string) string {
	return strings.Join(access.QuoteEach(names, access.CodeSpan), ", ")
}

// writeRoles includes the roles that no group holds, so that a diff shows every role that was made by hand.
func (r *Report) writeRoles(text *strings.Builder) {
	text.WriteString("\n## Roles\n")
	roles := slices.SortedFunc(maps.Values(r.server.Roles), func(a, b access.Role) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID))
	})
	for _, role := range roles {
		grants := r.server.GrantsOfRole(role.ID)
		if !r.keeps(grants) {
			continue
		}
		fmt.Fprintf(text, "\n### %s\n\n", access.CodeSpan(role.Name))
		if len(grants) == 0 {
			text.WriteString("- No permissions\n")
		}
		for _, key := range grants.Keys() {
			text.WriteString("- " + access.CodeSpan(string(key)))
			if !grants[key].IsBlank() {
				text.WriteString(": " + strings.Join(grants[key].Names(), ", "))
			}
			text.WriteString("\n")
		}
	}
}
