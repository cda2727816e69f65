// Package review works out who gains and loses what access by a Terraform plan.
//
// A plan goes one way through three packages: simulate applies it to a copy of the server, judge
// applies the rules to the result, and report writes the findings as Markdown or JSON.
//
// The package does no I/O, and imports only those three.
package review

import (
	"terraform-provider-unifiedassurance/internal/review/judge"
	"terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// Options are the review command's flags.
type Options struct {
	judge.Rules
	// Strict keeps an unknown ID from ruling a rule out, whatever its expression refers to. A policy implies it.
	Strict bool
}

// Review compares the server with the server as the plan will leave it.
// It returns an error if the plan or a rule does not fit the server, or if a rule cannot be judged.
func Review(server simulate.Server, plan simulate.Plan, options Options) (report.Report, error) {
	if err := server.CheckPriorState(plan); err != nil {
		return report.Report{}, err
	}

	result := simulate.Run(server, plan, false)
	worstCase := result
	if options.Strict || options.Policy != nil {
		worstCase = simulate.Run(server, plan, true)
	}

	findings, err := judge.Judge(result, worstCase, options.Rules)
	if err != nil {
		return report.Report{}, err
	}
	return report.New(findings)
}
