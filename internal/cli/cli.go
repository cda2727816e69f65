// Package cli has the commands that a person can run.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"terraform-provider-unifiedassurance/internal/release"
)

const usage = `Terraform starts this program as a provider for roles and user groups in Oracle
Communications Unified Assurance. A person can run these commands:

  ` + release.Name + ` COMMAND

  check     try the server that the UNIFIEDASSURANCE_ variables name, and say
            what is wrong
  export    print that server's roles as resources with import blocks
  review    print who would gain and lose what by a plan
  sandbox   serve an in-memory imitation of the API on loopback
  version   print the version
  help      print this text

COMMAND -help lists a command's flags. With -debug in place of a command, the
provider waits for a Terraform to attach.
`

const (
	exitFailure   = 1
	exitUsage     = 2
	exitObjection = 3
)

// Console is a command's surroundings.
type Console struct {
	// In is nil if nothing is piped in.
	In       io.Reader
	Out, Err io.Writer
	// ErrIsTerminal allows progress on Err.
	ErrIsTerminal bool
	Getenv        func(string) string
}

type usageError struct{ error }

// Run returns the exit status.
func Run(ctx context.Context, console Console, args []string) int {
	if len(args) == 0 {
		console.note("%s", usage)
		return exitUsage
	}
	var err error
	switch command, rest := args[0], args[1:]; command {
	case "check":
		err = runCheck(ctx, console, rest)
	case "export":
		err = runExport(ctx, console, rest)
	case "review":
		err = runReview(ctx, console, rest)
	case "sandbox":
		err = runSandbox(ctx, console, rest)
	case "version", "-version", "--version":
		_, err = fmt.Fprintln(console.Out, release.Name, release.Version)
	case "help", "-help", "--help", "-h":
		_, err = io.WriteString(console.Out, usage)
	default:
		err = usageError{fmt.Errorf("there is no command %q; the commands are check, export, review, sandbox, version and help", command)}
	}

	if err == nil || errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if !errors.Is(err, errReported) {
		console.note("Error: %s\n", err)
	}
	if errors.Is(err, errObjection) {
		return exitObjection
	}
	if errors.As(err, new(usageError)) {
		return exitUsage
	}
	return exitFailure
}

// note writes to standard error, where a failure has nowhere to be reported.
func (c Console) note(format string, args ...any) { _, _ = fmt.Fprintf(c.Err, format, args...) }

func parseFlags(console Console, flags *flag.FlagSet, about string, args []string, operands ...string) error {
	flags.SetOutput(io.Discard)
	err := flags.Parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		var help strings.Builder
		flags.SetOutput(&help)
		flags.PrintDefaults()
		_, _ = fmt.Fprintf(console.Out, "%s %s\n\n%s\n%s", release.Name, flags.Name(), about, help.String())
		return err
	case err != nil:
		return usageError{fmt.Errorf("%w; see %s -help", err, flags.Name())}
	case len(operands) > 0 && flags.NArg() > len(operands):
		return usageError{fmt.Errorf("%s takes its flags and then one %s, but got %q too; see %[1]s -help", flags.Name(), operands[0], flags.Arg(1))}
	case flags.NArg() > len(operands):
		return usageError{fmt.Errorf("%s takes no argument, but got %q; see %[1]s -help", flags.Name(), flags.Arg(0))}
	}
	return nil
}
