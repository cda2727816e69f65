package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/planfile"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review"
	"terraform-provider-unifiedassurance/internal/review/judge"
	"terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/review/simulate"
	"terraform-provider-unifiedassurance/internal/session"
)

const reviewHelp = `Shows who would gain and lose which access if you applied a plan. Give it the
output of terraform show -json, as a FILE or on standard input. It reads the
server that the UNIFIEDASSURANCE_ variables name, and changes nothing.

Exit status:
  0  the plan was reviewed, and nothing stands against it
  1  the plan could not be reviewed
  3  the apply would be refused, or a -forbid or a rule of the policy is broken
     or cannot be ruled out; with -policy, also a lock-out
`

func runReview(ctx context.Context, console Console, args []string) error {
	options := review.Options{Rules: judge.Rules{Now: time.Now()}}
	var policyPath, account onlyOnce
	var forbidden []string
	flags := flag.NewFlagSet("review", flag.ContinueOnError)
	asJSON := flags.Bool("json", false, "print JSON instead of Markdown; the JSON is never shortened")
	flags.BoolVar(&options.Strict, "strict", false, "for -forbid, assume that an ID which is unknown until apply can be any role or group")
	flags.Func("forbid", "fail if anyone gains this `KEY[:OPERATION]`, such as AAA/Roles:update, AAA/* or *:delete; you can repeat this flag", appendTo(&forbidden))
	flags.Func("policy", "fail if the plan breaks a rule in this `FILE`; it implies -strict", policyPath.set)
	flags.Func("account", "look for a lock-out of this `USERNAME`, which will apply the plan; the default is the provider block's, or else this command's own", account.set)
	if err := parseFlags(console, flags, reviewHelp, args, "FILE"); err != nil {
		return err
	}
	for _, text := range forbidden {
		pattern, err := policy.ParsePattern(text)
		if err != nil {
			return fmt.Errorf("-forbid %s: %w", text, err)
		}
		options.Forbidden = append(options.Forbidden, pattern)
	}
	rules, err := readPolicy(policyPath)
	if err != nil {
		return err
	}
	options.Policy = rules

	file, err := readPlan(console, flags.Arg(0))
	if err != nil {
		return err
	}
	result, err := reviewOnServer(ctx, console, file, account, options)
	if err != nil {
		return err
	}
	if err := printReport(console.Out, result, *asJSON); err != nil {
		return err
	}
	if !result.Passes() {
		return errRejected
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

func reviewOnServer(ctx context.Context, console Console, file *planfile.File, accountFlag onlyOnce, options review.Options) (report.Report, error) {
	config, err := console.clientConfig()
	if err != nil {
		return report.Report{}, err
	}

	plan, err := file.Plan(config.Endpoint)
	if err != nil {
		return report.Report{}, err
	}
	server := session.Open(config)
	snapshot, err := server.Snapshot(ctx, options.Policy != nil && options.Policy.NeedsProperties())
	if err != nil {
		return report.Report{}, err
	}
	if options.Policy != nil {
		if err := cmp.Or(requireUsers(ctx, server, "-policy"), checkPolicy(ctx, server, snapshot, *options.Policy)); err != nil {
			return report.Report{}, err
		}
	}
	if len(snapshot.UnreadableUsers) > 0 {
		console.printErr("Warning: The review may leave users out, because it cannot read %s. Look at those accounts in the web interface.\n",
			access.JoinWords(snapshot.UnreadableUsers))
	}

	account, warning, err := applyingAccount(accountFlag, file, snapshot, server.Account)
	if err != nil {
		return report.Report{}, err
	}
	plan.Warnings = append(plan.Warnings, warning...)
	forPlan, err := server.SnapshotForPlan(ctx, snapshot, plan, account)
	if err != nil {
		return report.Report{}, err
	}
	return review.Review(forPlan, plan, options)
}

// applyingAccount returns the account that will apply the plan, which is the one that a lock-out is about.
// A pull request is often reviewed under another, read-only one.
func applyingAccount(flag onlyOnce, file *planfile.File, server access.Snapshot, own string) (account string, warnings []simulate.Note, err error) {
	users := server.UserIndex()
	if flag.value != nil {
		if server.Users == nil {
			return "", nil, errors.New("-account needs the list of users, which this account may not read. Give its role read on AAA/Users")
		}
		user, err := users.FindNamed(*flag.value)
		if err != nil {
			return "", nil, fmt.Errorf("-account: %w", err)
		}
		return user.Username, nil, nil
	}

	username, isSet := file.Account()
	switch {
	case !isSet || server.Users == nil:
		return own, nil, nil
	case username != "" && len(users.Matches(username)) > 0:
		return username, nil, nil
	default:
		text := prose.Sentence("The plan does not show which user this provider block signs in as, so the review looked for a lock-out of its own account. "+
			"Name the account with %s.", prose.Code("-account"))
		return own, []simulate.Note{{Address: "provider", Text: text}}, nil
	}
}

func printReport(out io.Writer, result report.Report, asJSON bool) error {
	if !asJSON {
		_, err := io.WriteString(out, result.Markdown())
		return err
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}
