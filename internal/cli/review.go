package cli

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"terraform-provider-unifiedassurance/internal/planfile"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/review"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/settings"
)

const reviewHelp = `Shows who would gain and lose which access if you applied a plan. Give it the
output of terraform show -json, as a FILE or on standard input. It reads the
server that the UNIFIEDASSURANCE_ variables name, and changes nothing.

Exit status:
  0  the plan was reviewed, and nothing stands against it
  1  the plan could not be reviewed
  3  the apply would be refused, or a -forbid is broken or cannot be ruled out
`

// errPlanRejected means that the review has printed why the plan should not be applied.
var errPlanRejected = fmt.Errorf("plan rejected: %w", errAlreadyReported)

func runReview(ctx context.Context, console Console, args []string) error {
	var options review.Options
	var forbidden []string
	flags := flag.NewFlagSet("review", flag.ContinueOnError)
	asJSON := flags.Bool("json", false, "print JSON instead of Markdown; the JSON is never shortened")
	flags.BoolVar(&options.Strict, "strict", false, "for -forbid, assume that an ID which is unknown until apply can be any role or group")
	flags.Func("forbid", "fail if anyone gains this `KEY[:OPERATION]`, such as AAA/Roles:update; you can repeat this flag", func(text string) error {
		forbidden = append(forbidden, text)
		return nil
	})
	if err := parseFlags(console, flags, reviewHelp, args, "FILE"); err != nil {
		return err
	}
	for _, text := range forbidden {
		rule, err := review.ParseRule(text)
		if err != nil {
			return fmt.Errorf("-forbid %s: %w", text, err)
		}
		options.Rules = append(options.Rules, rule)
	}

	file, err := readPlan(console, flags.Arg(0))
	if err != nil {
		return err
	}
	report, err := reviewOnServer(ctx, console, file, options)
	if err != nil {
		return err
	}
	if err := printReport(console.Out, report, *asJSON); err != nil {
		return err
	}
	if !report.Passes() {
		return errPlanRejected
	}
	return nil
}

func readPlan(console Console, path string) (*planfile.File, error) {
	if path == "" || path == "-" {
		if console.In == nil {
			return nil, errors.New("no plan was given; name a file, or pipe terraform show -json tfplan into review")
		}
		return planfile.Read(console.In)
	}

	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; name a file that holds what terraform show -json tfplan prints", err)
	}
	defer file.Close()

	// Checking the size first saves reading a huge file.
	info, err := file.Stat()
	if err == nil && info.Size() > planfile.MaxBytes {
		return nil, planfile.ErrTooLarge
	}
	return planfile.Read(file)
}

func reviewOnServer(ctx context.Context, console Console, file *planfile.File, options review.Options) (review.Report, error) {
	config, err := settings.Resolve(nil, console.Getenv)
	if err != nil {
		return review.Report{}, err
	}
	config.UserAgent = release.UserAgent()

	plan, err := file.Plan(config.Endpoint)
	if err != nil {
		return review.Report{}, err
	}
	snapshot, warning, err := session.Open(config).Snapshot(ctx, plan)
	if err != nil {
		return review.Report{}, err
	}
	if warning != nil {
		console.printErr("Warning: %s\n", warning)
	}
	return review.Review(snapshot, plan, options)
}

func printReport(out io.Writer, report review.Report, asJSON bool) error {
	if !asJSON {
		_, err := io.WriteString(out, report.Markdown())
		return err
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(report)
}
