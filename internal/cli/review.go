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

const aboutReview = `Prints who would gain and lose what by a plan. It takes what terraform show -json
prints, from a FILE or from standard input, and only reads the server that the
UNIFIEDASSURANCE_ variables name. It exits with 0 after a review, with 1 if it could
not review, and with 3 if the apply would be refused or a -forbid is not met.
`

// errObjection is a review that has printed why the plan should not be applied.
var errObjection = fmt.Errorf("objection: %w", errReported)

func runReview(ctx context.Context, console Console, args []string) error {
	flags := flag.NewFlagSet("review", flag.ContinueOnError)
	asJSON := flags.Bool("json", false, "print JSON, which is never cut, in place of Markdown")
	var forbidden []string
	flags.Func("forbid", "a `KEY[:OPERATION]` that nobody may gain, such as AAA/Roles:update; may be repeated", func(text string) error {
		forbidden = append(forbidden, text)
		return nil
	})
	if err := parseFlags(console, flags, aboutReview, args, "FILE"); err != nil {
		return err
	}
	rules := make([]review.Rule, len(forbidden))
	for i, text := range forbidden {
		var err error
		if rules[i], err = review.ParseRule(text); err != nil {
			return fmt.Errorf("-forbid %s: %w", text, err)
		}
	}
	plan, err := readPlan(console, flags.Arg(0))
	if err != nil {
		return err
	}
	report, err := reviewOnServer(ctx, console, plan, rules)
	if err != nil {
		return err
	}

	if *asJSON {
		encoder := json.NewEncoder(console.Out)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(report)
	} else {
		_, err = io.WriteString(console.Out, report.Markdown())
	}
	if err == nil && !report.Passes() {
		return errObjection
	}
	return err
}

func readPlan(console Console, path string) (review.Plan, error) {
	if path == "" || path == "-" {
		if console.In == nil {
			return review.Plan{}, errors.New("no plan was given; name a file, or pipe terraform show -json tfplan into review")
		}
		return planfile.Read(console.In)
	}
	file, err := os.Open(path)
	if err != nil {
		return review.Plan{}, fmt.Errorf("%w; name a file that holds what terraform show -json tfplan prints", err)
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > planfile.MaxBytes {
		return review.Plan{}, planfile.ErrTooLarge
	}
	return planfile.Read(file)
}

func reviewOnServer(ctx context.Context, console Console, plan review.Plan, rules []review.Rule) (review.Report, error) {
	config, err := settings.Resolve(nil, console.Getenv)
	if err != nil {
		return review.Report{}, err
	}
	config.UserAgent = release.UserAgent()
	run := session.Open(config)
	picture, err := run.Picture(ctx)
	if err != nil {
		return review.Report{}, err
	}
	if picture.Users == nil {
		picture.Occupied = run.Occupied(ctx, plan)
	} else if directory, _ := run.Groups.Users(ctx); directory.Warning != nil { // the picture has just read them
		console.note("Warning: %s\n", directory.Warning)
	}
	return review.Review(picture, plan, rules)
}
