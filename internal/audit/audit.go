// Package audit reports each user's access on a whole server, and each breach of a policy.
// The same server always gives the same bytes, so that two reports can be compared with diff.
//
// The package does no I/O except to the writer that it is given, and imports only access and policy.
package audit

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

// Options are the audit command's flags.
type Options struct {
	// Permission, if set, keeps only the people who have it. The policy still judges everyone.
	Permission *policy.Pattern
	Policy     *policy.Policy
	// Now decides which exceptions have expired.
	Now time.Time
}

// Report is the result of an audit.
type Report struct {
	Breaches []policy.Breach
	// Unjudged has a reason for each rule that cannot be judged for everyone.
	Unjudged []Note
	Warnings []Note

	server  access.Snapshot
	options Options
	// people has the users, and a stand-in for each group without members.
	people []policy.Person
}

// Note is a remark in two forms. In the Markdown, all text from the server or the policy is in code spans.
type Note struct {
	Plain, markdown string
}

// newNote takes a function that writes the remark, and quotes each name with the function that it is given.
func newNote(write func(quote func(string) string) string) Note {
	return Note{Plain: write(strconv.Quote), markdown: write(access.CodeSpan)}
}

// Audit needs a snapshot that has the users, and the properties of every group.
// It returns an error if the server cannot say who has the permission of the options.
func Audit(server access.Snapshot, options Options) (Report, error) {
	report := Report{server: server, options: options, people: policy.People(server)}
	report.noteGaps()
	if options.Policy != nil {
		report.judge(*options.Policy)
	}
	if options.Permission != nil {
		if err := checkPermission(server, *options.Permission); err != nil {
			return Report{}, fmt.Errorf("-permission %s: %w", options.Permission, err)
		}
		report.people = slices.DeleteFunc(report.people, func(person policy.Person) bool { return !report.keeps(person.Role.Grants) })
	}
	return report, nil
}

func checkPermission(server access.Snapshot, permission policy.Pattern) error {
	hidden := permission.Match(server.HiddenGrants())
	if len(hidden) > 0 {
		return fmt.Errorf("this server does not show which roles have %s, which has no operations; look at the roles in the web interface", hidden.Keys()[0])
	}
	return permission.Check(server.Offers)
}

// keeps reports whether the report is about someone who has these grants.
func (r *Report) keeps(grants access.Grants) bool {
	return r.options.Permission == nil || len(r.options.Permission.Match(grants)) > 0
}

// noteGaps says what the report lacks because the server does not show it.
func (r *Report) noteGaps() {
	if len(r.server.HiddenGrants()) > 0 {
		r.Warnings = append(r.Warnings, newNote(func(quote func(string) string) string {
			return "This server does not show which roles have a permission without operations, so the report leaves out " +
				joinKeys(r.server.HiddenGrants(), quote) + "."
		}))
	}
	if len(r.server.UnreadableUsers) > 0 {
		r.Warnings = append(r.Warnings, r.unreadableUsersNote())
	}
	var names []string
	for _, person := range r.people {
		if person.User.HasUnreadableSubgroups {
			names = append(names, person.User.Username)
		}
	}
	if len(names) > 0 {
		r.Warnings = append(r.Warnings, newNote(func(quote func(string) string) string {
			return "The subgroups of " + joinNames(names, quote) + " are in an unknown shape, so the data that they see is unknown."
		}))
	}
}

func (r *Report) unreadableUsersNote() Note {
	return newNote(func(quote func(string) string) string {
		return "Some users' access is unknown, because these fields cannot be read: " + joinNames(r.server.UnreadableUsers, quote) +
			". Look at those accounts in the web interface."
	})
}

func joinNames(names []string, quote func(string) string) string {
	return access.JoinWords(access.QuoteEach(names, quote))
}

func joinKeys(grants access.Grants, quote func(string) string) string {
	var keys []string
	for _, key := range grants.Keys() {
		keys = append(keys, string(key))
	}
	return joinNames(keys, quote)
}

// restrictionsOf returns the values of each property that restricts a person. People see all that any of
// their groups may see, so a property restricts them only if all of their groups have it.
// The result is nil if their subgroups cannot be read.
func restrictionsOf(person policy.Person) map[string][]string {
	if person.User.HasUnreadableSubgroups {
		return nil
	}
	restrictions := map[string][]string{}
	for name := range person.Group.Properties {
		if len(person.GroupsWithout(name)) > 0 {
			continue
		}
		var values []string
		for _, group := range person.Groups() {
			values = append(values, group.Properties[name])
		}
		slices.Sort(values)
		restrictions[name] = slices.Compact(values)
	}
	return restrictions
}

// subgroupsOf returns the sorted names of a person's subgroups, or nil if they cannot be read.
func subgroupsOf(person policy.Person) []string {
	if person.User.HasUnreadableSubgroups {
		return nil
	}
	names := []string{}
	for _, subgroup := range person.Subgroups {
		names = append(names, subgroup.Name)
	}
	slices.Sort(names)
	return names
}

// users returns the people without the stand-ins.
func (r *Report) users() []policy.Person {
	return slices.DeleteFunc(slices.Clone(r.people), func(person policy.Person) bool { return person.User.ID == 0 })
}
