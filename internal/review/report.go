package review

import (
	"cmp"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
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
	// Refusals fail in every order of steps. Warnings do not affect the result.
	Refusals []Finding `json:"refusals"`
	Warnings []Finding `json:"warnings"`
	Unknown  []Finding `json:"unknown"`
	// Forbidden has the rules that are broken or cannot be ruled out.
	Forbidden []Breach `json:"forbidden"`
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

	reasonMarkdown string
}

func newBreach(rule Rule, addresses []string, reason phrase) *Breach {
	return &Breach{Rule: rule.String(), Reason: reason.plain, Addresses: addresses, reasonMarkdown: reason.markdown}
}

// Passes reports whether the plan is fit to apply: nothing is refused, and every rule is ruled out.
func (r Report) Passes() bool {
	return len(r.Refusals) == 0 && len(r.Forbidden) == 0
}

// Options are the review command's flags.
type Options struct {
	Rules []Rule
	// Strict keeps an unknown ID from ruling a rule out, whatever its expression refers to.
	Strict bool
}

// Review compares the server with the server as the plan will leave it.
// It returns an error if the plan or a rule does not fit the server.
func Review(server Snapshot, plan Plan, options Options) (Report, error) {
	if err := cmp.Or(server.checkRules(options.Rules), server.checkPriorState(plan)); err != nil {
		return Report{}, err
	}
	server = server.withBlankGrantsFrom(plan)
	s := simulate(server, plan, false)

	// The lists start out empty rather than nil, so that the JSON has [] and not null.
	report := Report{
		FormatVersion: "1",
		Server:        server.Server,
		Partial:       plan.IsPartial,
		Changes:       []Change{},
		Refusals:      append([]Finding{}, s.refusals...),
		Warnings:      append(append([]Finding{}, plan.Warnings...), s.warnings...),
		Unknown:       append([]Finding{}, s.unknown...),
		Forbidden:     []Breach{},
	}

	var differences []difference
	for _, t := range s.transitions() {
		d := s.compare(t)
		getsExistingRole := d.toRole > 0 && d.toRole != d.fromRole
		if server.IsPadded && getsExistingRole {
			report.HidesBlankGrants = true
		}
		if d.isEmpty() {
			continue
		}
		differences = append(differences, d)
		report.Changes = append(report.Changes, s.newChange(d, options.Rules))
		if slices.ContainsFunc(d.users, server.isOwnAccount) {
			report.Lockout = s.lockout(d)
		}
	}

	worstCase := s
	if options.Strict && len(options.Rules) > 0 {
		worstCase = simulate(server, plan, true)
	}
	for _, rule := range options.Rules {
		breach := s.findBreach(rule, differences)
		if breach == nil {
			breach = worstCase.findPossibleBreach(rule)
		}
		if breach != nil {
			report.Forbidden = append(report.Forbidden, *breach)
		}
	}
	return report, nil
}

// lockout returns the losses that would keep the provider from working, or nil.
func (s *simulation) lockout(d difference) map[string][]string {
	needed := access.Grant{access.Read: true, access.Update: true}
	lost := access.Grants{}
	for _, key := range []access.Key{"AAA/Permissions", access.RolesPermission, "AAA/UserGroups"} {
		lost[key] = d.loses[key].Intersect(needed)
	}
	lost = lost.WithoutBlanks()
	if len(lost) == 0 {
		return nil
	}
	return s.masks.showGrants(d.fromRole, lost)
}
