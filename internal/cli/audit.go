package cli

import (
	"context"
	"flag"
	"fmt"
	"io"
	"strconv"
	"time"

	"terraform-provider-unifiedassurance/internal/audit"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/session"
)

const auditHelp = `Shows each user's access on the whole server, whether Terraform manages it or
not, and each breach of a policy. It reads the server that the
UNIFIEDASSURANCE_ variables name, and changes nothing.

Exit status:
  0  the server was audited, and nobody breaks a rule
  1  the server could not be audited, or a rule could not be judged
  3  someone breaks a rule
`

var auditFormats = map[string]func(*audit.Report, io.Writer) error{
	"markdown": (*audit.Report).WriteMarkdown,
	"csv":      (*audit.Report).WriteCSV,
	"json":     (*audit.Report).WriteJSON,
}

func runAudit(ctx context.Context, console Console, args []string) error {
	var permission, policyPath onlyOnce
	flags := flag.NewFlagSet("audit", flag.ContinueOnError)
	format := flags.String("format", "markdown", "print the report in this `FORMAT`: markdown, csv or json")
	flags.Func("permission", "list only the users who have this `KEY[:OPERATION]`, such as device/Devices:delete", permission.set)
	flags.Func("policy", "fail if anyone breaks a rule in this `FILE`", policyPath.set)
	if err := parseFlags(console, flags, auditHelp, args); err != nil {
		return err
	}
	write, isKnown := auditFormats[*format]
	if !isKnown {
		return usageError{fmt.Errorf("there is no format %q; the formats are markdown, csv and json", *format)}
	}

	rules, err := readPolicy(policyPath)
	if err != nil {
		return err
	}
	options := audit.Options{Policy: rules, Now: time.Now()}
	if permission.value != nil {
		pattern, err := policy.ParsePattern(*permission.value)
		if err != nil {
			return fmt.Errorf("-permission %s: %w", *permission.value, err)
		}
		options.Permission = &pattern
	}

	report, err := auditServer(ctx, console, options)
	if err != nil {
		return err
	}
	if err := write(&report, console.Out); err != nil {
		return err
	}
	return printVerdict(console, report, *format == "csv")
}

func auditServer(ctx context.Context, console Console, options audit.Options) (audit.Report, error) {
	config, err := console.clientConfig()
	if err != nil {
		return audit.Report{}, err
	}
	server := session.Open(config)

	snapshot, err := server.Snapshot(ctx, true)
	if err != nil {
		return audit.Report{}, err
	}
	if err := requireUsers(ctx, server, "audit"); err != nil {
		return audit.Report{}, err
	}
	if options.Policy != nil {
		if err := checkPolicy(ctx, server, snapshot, *options.Policy); err != nil {
			return audit.Report{}, err
		}
	}
	return audit.Audit(snapshot, options)
}

// printVerdict explains the exit status on standard error, since the report usually goes to a file.
// It lists the breaches there if the report's format has no place for them.
func printVerdict(console Console, report audit.Report, listsBreaches bool) error {
	for _, warning := range report.Warnings {
		console.printErr("Warning: %s\n", warning.Plain)
	}
	if listsBreaches {
		for _, breach := range report.Breaches {
			console.printErr("Breach of %q: %s To allow it: %s\n", breach.Rule.Name, breach.Sentence("has", strconv.Quote), breach.ExceptionLine())
		}
	}
	for _, reason := range report.Unjudged {
		console.printErr("Error: %s\n", reason.Plain)
	}

	switch {
	case len(report.Breaches) > 0:
		console.printErr("Breaches of the policy: %d\n", len(report.Breaches))
		return errRejected
	case len(report.Unjudged) > 0:
		return errAlreadyReported
	default:
		return nil
	}
}
