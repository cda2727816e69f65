package review

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"terraform-provider-unifiedassurance/internal/policy"
)

// Report is the result of a review. Its JSON is a released format.
type Report struct {
	FormatVersion string `json:"format_version"`
	Server        string `json:"server"`
	// Partial means that the plan covers only part of the configuration.
	Partial bool `json:"partial"`
	// HidesBlankGrants means that someone gets another role, on a server that does not show which roles
	// have a permission without operations. Changes may then lack those permissions.
	HidesBlankGrants bool `json:"hides_permissions_without_operations"`

	Changes []Change `json:"changes"`
	Renames []Rename `json:"renames"`
	// FollowOnRefusals counts the resources that are left out of Refusals because they fail only by one of those.
	FollowOnRefusals int `json:"follow_on_refusals"`
	// Refusals fail in every order of steps. Warnings do not affect the result.
	Refusals []Finding `json:"refusals"`
	Warnings []Finding `json:"warnings"`
	Unknown  []Finding `json:"unknown"`
	// Forbidden has the rules that are broken or cannot be ruled out.
	Forbidden []Breach `json:"forbidden"`
	// Exceptions has the exceptions of the policy that the plan needs.
	Exceptions []UsedException `json:"exceptions"`
	// Lockout has what the provider's own account loses of what it needs, or is nil.
	Lockout map[string][]string `json:"lockout"`
}

// Finding is a remark about one resource.
type Finding struct {
	Address string `json:"address"`
	Reason  string `json:"reason"`

	reasonMarkdown string
}

func newFinding(address string, reason phrase) Finding {
	return Finding{Address: address, Reason: reason.plain, reasonMarkdown: reason.markdown}
}

// NewFinding returns a finding whose reason is a fixed text, without any name from the plan or the server.
func NewFinding(address, reason string) Finding {
	return newFinding(address, words(reason))
}

// Breach is a rule that is broken or cannot be ruled out.
type Breach struct {
	Rule   string `json:"rule"`
	Reason string `json:"reason"`
	// Addresses has the resources that cause the breach.
	Addresses []string `json:"addresses"`

	// These are set for a rule of a policy. User is empty for a group without members, or for a user who is unknown.
	User      string `json:"user,omitempty"`
	UserGroup string `json:"user_group,omitempty"`
	Role      string `json:"role,omitempty"`
	// Exception is the line of the policy that would allow the breach.
	Exception string `json:"exception,omitempty"`

	reasonMarkdown string
}

func newBreach(rule string, addresses []string, reason phrase) *Breach {
	return &Breach{Rule: rule, Reason: reason.plain, Addresses: addresses, reasonMarkdown: reason.markdown}
}

// Passes reports whether the plan is fit to apply: nothing is refused, and every rule is ruled out.
func (r Report) Passes() bool {
	return len(r.Refusals)+r.FollowOnRefusals == 0 && len(r.Forbidden) == 0
}

// Options are the review command's flags.
type Options struct {
	// Forbidden has the values of -forbid.
	Forbidden policy.Patterns
	// Strict keeps an unknown ID from ruling a rule out, whatever its expression refers to.
	Strict bool
	// Policy is nil without -policy. It implies Strict.
	Policy *policy.Policy
	// Now decides which exceptions have expired.
	Now time.Time
}

// ruleNames returns the name of everything that a plan must pass.
func (o Options) ruleNames() []string {
	var names []string
	for _, pattern := range o.Forbidden {
		names = append(names, pattern.String())
	}
	if o.Policy == nil {
		return names
	}
	for _, rule := range o.Policy.Rules {
		names = append(names, rule.Name)
	}
	if o.Policy.MaxUsersLosingAccess != nil {
		names = append(names, policy.LimitField)
	}
	return append(names, lockoutRule)
}

// Review compares the server with the server as the plan will leave it.
// It returns an error if the plan or a rule does not fit the server.
func Review(server Snapshot, plan Plan, options Options) (Report, error) {
	for _, pattern := range options.Forbidden {
		if err := pattern.Check(server.Offers); err != nil {
			return Report{}, fmt.Errorf("-forbid %s: %w", pattern, err)
		}
	}
	if err := server.checkPriorState(plan); err != nil {
		return Report{}, err
	}
	server = server.withBlankGrantsFrom(plan)
	s := simulate(server, plan, false)
	report := s.newReport(options.Forbidden)

	worstCase := s
	if options.Strict || options.Policy != nil {
		worstCase = simulate(server, plan, true)
		// Only the first simulation can tell which record a sensitive name is inferred to mean.
		maps.Copy(worstCase.masks.names, s.masks.names)
	}
	for _, pattern := range options.Forbidden {
		breach := s.checkForbidden(pattern, worstCase)
		if breach != nil {
			report.Forbidden = append(report.Forbidden, *breach)
		}
	}
	if options.Policy != nil {
		if err := worstCase.applyPolicy(&report, *options.Policy, options.Now); err != nil {
			return Report{}, err
		}
	}
	report.addDeferred(plan.Deferred, options.ruleNames())
	return report, nil
}

// newReport returns the part of the report that is the same whatever the rules are, apart from the order of risks.
func (s *simulation) newReport(forbidden policy.Patterns) Report {
	// The lists start out empty rather than nil, so that the JSON has [] and not null.
	report := Report{
		FormatVersion: "1",
		Server:        s.before.Server,
		Partial:       s.plan.IsPartial,
		Changes:       []Change{},
		Renames:       s.renames(),
		Refusals:      append([]Finding{}, s.refusals...),
		Warnings:      append(append([]Finding{}, s.plan.Warnings...), s.warnings...),
		Unknown:       append([]Finding{}, s.unknown...),
		Forbidden:     []Breach{},
		Exceptions:    []UsedException{},
	}

	followOn := maps.Clone(s.followOnRefusals)
	for _, refusal := range s.refusals {
		delete(followOn, refusal.Address)
	}
	report.FollowOnRefusals = len(followOn)

	for _, t := range s.transitions() {
		d := s.compare(t)
		getsExistingRole := d.toRole > 0 && d.toRole != d.fromRole
		if s.before.IsPadded && getsExistingRole {
			report.HidesBlankGrants = true
		}
		if d.isEmpty() {
			continue
		}
		report.Changes = append(report.Changes, s.newChange(d, forbidden))
		if lost := neededByProvider(d.loses); len(lost) > 0 && slices.ContainsFunc(d.users, s.before.isOwnAccount) {
			report.Lockout = s.masks.showGrants(d.fromRole, lost)
		}
	}
	return report
}

// addDeferred keeps every rule from passing a plan that leaves some resources for a later one.
func (r *Report) addDeferred(addresses, rules []string) {
	if len(addresses) == 0 {
		return
	}
	for _, address := range addresses {
		r.Unknown = append(r.Unknown, NewFinding(address, "Terraform has deferred this change, so the plan does not show it in full."))
	}
	reason := sentence("It cannot be ruled out, because Terraform has deferred the changes to %s. Review a plan that has no deferred changes.",
		joinPhrases(identifiers(addresses)))
	for _, rule := range rules {
		if !slices.ContainsFunc(r.Forbidden, func(breach Breach) bool { return breach.Rule == rule }) {
			r.Forbidden = append(r.Forbidden, *newBreach(rule, addresses, reason))
		}
	}
}
