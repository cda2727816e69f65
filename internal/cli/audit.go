package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"time"

	"terraform-provider-unifiedassurance/internal/audit"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/transport"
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
	options := audit.Options{Now: time.Now()}
	var permission, policyPath, sincePath onlyOnce
	flags := flag.NewFlagSet("audit", flag.ContinueOnError)
	format := flags.String("format", "markdown", "print the report in this `FORMAT`: markdown, csv or json")
	flags.Func("permission", "list only the users who have this `KEY[:OPERATION]`, such as device/Devices:delete", permission.set)
	flags.Func("user", "list only the user with this `NAME`; you can repeat this flag", appendTo(&options.Filter.Users))
	flags.Func("group", "list only the users whose primary group has this `NAME`; you can repeat this flag", appendTo(&options.Filter.Groups))
	flags.Func("since", "list only the users whose entry differs from that in this `FILE`, an earlier JSON report", sincePath.set)
	flags.Func("policy", "fail if anyone breaks a rule in this `FILE`", policyPath.set)
	if err := parseFlags(console, flags, auditHelp, args); err != nil {
		return err
	}
	write, isKnown := auditFormats[*format]
	if !isKnown {
		return usageError{fmt.Errorf("there is no format %q; the formats are markdown, csv and json", *format)}
	}
	if sincePath.value != nil && *format == "csv" {
		return usageError{errors.New("-since has no CSV form; use -format markdown or -format json")}
	}

	var err error
	if options.Policy, err = readPolicy(policyPath); err != nil {
		return err
	}
	if options.Since, err = readEarlierReport(sincePath); err != nil {
		return err
	}
	if permission.value != nil {
		pattern, err := policy.ParsePattern(*permission.value)
		if err != nil {
			return fmt.Errorf("-permission %s: %w", *permission.value, err)
		}
		options.Filter.Permission = &pattern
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

// readEarlierReport returns nil if the flag was not given.
func readEarlierReport(path onlyOnce) (*audit.Earlier, error) {
	if path.value == nil {
		return nil, nil
	}
	file, err := os.Open(*path.value)
	if err != nil {
		return nil, fmt.Errorf("-since: %w; name a file that audit -format json wrote", err)
	}
	defer file.Close()

	earlier, err := audit.ReadEarlier(file)
	if err != nil {
		return nil, fmt.Errorf("-since %s: %w", *path.value, err)
	}
	return earlier, nil
}

func auditServer(ctx context.Context, console Console, options audit.Options) (audit.Report, error) {
	config, err := console.clientConfig()
	if err != nil {
		return audit.Report{}, err
	}
	server := session.Open(config)
	if options.Since != nil {
		earlierServer, err := transport.ParseEndpoint(options.Since.Server)
		if err != nil || !transport.SameServer(earlierServer, config.Endpoint) {
			return audit.Report{}, fmt.Errorf("-since: that report is of another server, %q, and this one is %q. Name a report of this server",
				options.Since.Server, server.Address)
		}
	}

	snapshot, err := readWholeServer(ctx, server, "audit")
	if err != nil {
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
// It lists the notes and the breaches there if the report's format has no place for them.
func printVerdict(console Console, report audit.Report, listsBreaches bool) error {
	for _, warning := range report.Warnings {
		console.printErr("Warning: %s\n", warning.Plain())
	}
	if listsBreaches {
		for _, note := range report.Notes {
			console.printErr("Note: %s\n", note.Plain())
		}
		for _, breach := range report.Breaches {
			console.printErr("Breach of %q: %s To allow it: %s\n", breach.Rule.Name, breach.Sentence("has").Plain(), breach.ExceptionLine().Plain())
		}
	}
	for _, reason := range report.Unjudged {
		console.printErr("Error: %s\n", reason.Plain())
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
