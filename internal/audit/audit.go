// Package audit reports each user's access on a whole server, and each breach of a policy.
// The same server always gives the same bytes, so that two reports can be compared with diff.
//
// The package does no I/O except to the writer that it is given, and imports only access, policy and prose.
package audit

import (
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
)

// Options are the audit command's flags.
type Options struct {
	// Filter narrows the people that the report lists. The policy still judges everyone.
	Filter Filter
	// Since, if set, narrows them to those whose entry differs from the one in that report.
	Since  *Earlier
	Policy *policy.Policy
	// Now decides which exceptions have expired.
	Now time.Time
}

// Report is the result of an audit.
type Report struct {
	Breaches []policy.Breach
	// Unjudged has a reason for each rule that cannot be judged for everyone.
	Unjudged []prose.Text
	// Warnings ask for something to be done. Notes only say how to read the report.
	Warnings, Notes []prose.Text

	server  access.Snapshot
	options Options
	// users has the users that the report lists.
	users []listedUser
	// changes is nil without Options.Since.
	changes []change
}

// listedUser is a person with their entry in the report.
type listedUser struct {
	policy.Person
	entry entry
}

// Audit needs a snapshot that has the users, and the properties of every group.
// It returns an error if the filter or the policy does not fit the server.
func Audit(server access.Snapshot, options Options) (Report, error) {
	var err error
	options.Filter, err = options.Filter.resolve(server, options.Since)
	if err != nil {
		return Report{}, err
	}

	report := Report{server: server, options: options}
	people := policy.People(server)
	report.noteGaps(people)
	if options.Policy != nil {
		if err := report.judge(*options.Policy, people); err != nil {
			return Report{}, err
		}
	}

	report.users = listUsers(people)
	if options.Since != nil {
		report.changes, report.users = compareWithEarlier(options.Since.entries, report.users, options.Filter)
		return report, nil
	}
	report.users = slices.DeleteFunc(report.users, func(user listedUser) bool { return !options.Filter.keeps(user.entry) })
	return report, nil
}

// isNarrowed reports whether the report may leave users out.
func (r *Report) isNarrowed() bool {
	return !r.options.Filter.isEmpty() || r.options.Since != nil
}

// noteGaps says what the report lacks because the server does not show it.
func (r *Report) noteGaps(people []policy.Person) {
	hidden := r.server.HiddenGrants()
	switch {
	case r.options.Policy != nil && r.options.Policy.IgnoresHidden:
		r.Notes = append(r.Notes, policy.IgnoresHiddenNote)
	case len(hidden) > 0:
		r.Warnings = append(r.Warnings, prose.Sentence("This server does not show which roles have a permission without operations, so the report leaves out %s.",
			prose.ListOf(hidden.Keys(), prose.Permission)))
	}
	if unreadable := policy.UnreadableUsers(r.server); !unreadable.IsEmpty() {
		r.Warnings = append(r.Warnings, unreadable)
	}

	var gaps policy.Gaps
	for _, person := range people {
		gap := person.GapInRestrictions()
		if gap == "" && person.HasUnknownRole() {
			gap = policy.UnknownRole
		}
		gaps.Add(person, gap)
	}
	for _, who := range gaps.People() {
		r.Warnings = append(r.Warnings, prose.Sentence("The report cannot show all the access of %s.", who))
	}
}
