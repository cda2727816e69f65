// Package judge turns the simulation of a plan, and a policy, into findings. It is the second step of a review.
//
// It knows no format of a report, and nothing about the kinds of rule. Start reading at Judge.
//
// The package does no I/O, and imports only access, policy, prose and simulate.
package judge

import (
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// Rules has what a plan must pass.
type Rules struct {
	// Forbidden has the values of -forbid.
	Forbidden policy.Patterns
	// Policy is nil without -policy.
	Policy *policy.Policy
	// Now decides which exceptions have expired.
	Now time.Time
}

// Judge describes a simulated plan, and applies the rules to it. worstCase is the strict simulation of
// the same plan, or else the same result. It returns an error if a rule does not fit the server.
func Judge(result, worstCase *simulate.Result, rules Rules) (Findings, error) {
	findings := describe(result, rules.Forbidden)
	maps.Copy(findings.Sensitive, worstCase.Sensitive)

	// All rules share these, and a review without rules needs neither.
	expectedWorld := sync.OnceValue(func() *world { return newWorld(result) })
	worstWorld := expectedWorld
	if worstCase != result {
		worstWorld = sync.OnceValue(func() *world { return newWorld(worstCase) })
	}

	for _, pattern := range rules.Forbidden {
		if err := pattern.Check(result.Before.Offers); err != nil {
			return Findings{}, fmt.Errorf("-forbid %s: %w", pattern, err)
		}
		breach, isBroken := checkForbidden(pattern, expectedWorld(), worstWorld())
		if isBroken {
			findings.Breaches = append(findings.Breaches, breach)
		}
	}
	if rules.Policy != nil {
		if err := findings.addPolicy(worstWorld(), *rules.Policy, rules.Now); err != nil {
			return Findings{}, err
		}
	}
	findings.addDeferred(result.Deferred, rules.names())
	return findings, nil
}

// names returns the name of everything that a plan must pass.
func (r Rules) names() []string {
	var names []string
	for _, pattern := range r.Forbidden {
		names = append(names, pattern.String())
	}
	if r.Policy == nil {
		return names
	}
	for _, rule := range r.Policy.Rules {
		names = append(names, rule.Name)
	}
	if r.Policy.MaxUsersLosingAccess != nil {
		names = append(names, policy.LimitField)
	}
	return append(names, lockoutRule)
}

// addDeferred keeps every rule from passing a plan that leaves some resources for a later one.
func (f *Findings) addDeferred(addresses, rules []string) {
	if len(addresses) == 0 {
		return
	}
	for _, address := range addresses {
		f.Unknown = append(f.Unknown, simulate.Note{Address: address, Text: prose.Words("Terraform has deferred this change, so the plan does not show it in full.")})
	}
	reason := prose.Sentence("It cannot be ruled out, because Terraform has deferred the changes to %s. Review a plan that has no deferred changes.",
		prose.ListOf(addresses, prose.Code))
	for _, rule := range rules {
		if !slices.ContainsFunc(f.Breaches, func(breach Breach) bool { return breach.Rule.Bare() == rule }) {
			f.Breaches = append(f.Breaches, Breach{Rule: prose.Name(rule), Reason: reason, Addresses: addresses})
		}
	}
}

// addressesOf returns the sorted, distinct addresses. The result is never nil.
func addressesOf(causes []simulate.Cause) []string {
	addresses := make([]string, len(causes))
	for i, cause := range causes {
		addresses[i] = cause.Address
	}
	slices.Sort(addresses)
	return slices.Compact(addresses)
}
