// Package cli has the commands that a person can run: their flags, help texts and exit statuses.
// The work itself is done by packages audit, check, drift, export, review and sandbox.
//
// It may import any package except provider and those under dev.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/settings"
	"terraform-provider-unifiedassurance/internal/transport"
)

const usage = `This is the Terraform provider for roles and user groups in Oracle
Communications Unified Assurance. Terraform starts it for you. It also has
commands that you can run yourself:

  ` + release.Name + ` COMMAND

  install   put this program where terraform init finds it
  check     test the connection to your server, and explain what is wrong
  export    write your server's roles as configuration, or all of it as a repository
  review    show who would gain and lose which access if you applied a plan
  drift     show how the server differs from your team files, or edit them to match
  audit     show who has which access today, and who breaks your policy
  sandbox   run an imitation of the server on this machine
  version   print the version
  help      print this text

The commands connect through UNIFIEDASSURANCE_ENDPOINT and the provider's other
environment variables. COMMAND -help lists a command's flags.

To debug the provider, run it with -debug and let Terraform attach to it.
`

const (
	exitFailure  = 1
	exitUsage    = 2
	exitRejected = 3
)

// Console has a command's input, output and environment.
type Console struct {
	// In is nil if nothing is piped in.
	In       io.Reader
	Out, Err io.Writer
	// ErrIsTerminal means that a person watches Err, so a command may show its progress there.
	ErrIsTerminal bool
	Getenv        func(string) string
}

// usageError is a mistake on the command line.
type usageError struct{ error }

// errAlreadyReported is a failure that the command has explained in its own output.
var errAlreadyReported = errors.New("already reported")

// Run runs the command that args names, and returns the exit status.
func Run(ctx context.Context, console Console, args []string) int {
	if len(args) == 0 {
		console.printErr("%s", usage)
		return exitUsage
	}
	var err error
	command := args[0]
	rest := args[1:]
	switch command {
	case "audit":
		err = runAudit(ctx, console, rest)
	case "check":
		err = runCheck(ctx, console, rest)
	case "drift":
		err = runDrift(ctx, console, rest)
	case "install":
		err = runInstall(console, rest)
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
		err = usageError{fmt.Errorf("there is no command %q; the commands are audit, check, drift, export, install, review, sandbox, version and help", command)}
	}

	if err == nil || errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if !errors.Is(err, errAlreadyReported) {
		console.printErr("Error: %s\n", err)
	}
	if errors.Is(err, errRejected) {
		return exitRejected
	}
	if errors.As(err, new(usageError)) {
		return exitUsage
	}
	return exitFailure
}

// clientConfig returns the settings for the server that the environment names.
func (c Console) clientConfig() (transport.Config, error) {
	config, err := settings.Resolve(nil, c.Getenv)
	config.UserAgent = release.UserAgent()
	return config, err
}

// printErr writes to standard error. It ignores a failure, because there is nowhere left to report it.
func (c Console) printErr(format string, args ...any) {
	_, _ = fmt.Fprintf(c.Err, format, args...)
}

// parseFlags prints the help if it is asked for. operands names the arguments that may follow the flags.
// One that ends in three dots can be repeated.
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
	case len(operands) > 0 && strings.HasSuffix(operands[0], "..."):
		return nil
	case len(operands) > 0 && flags.NArg() > len(operands):
		return usageError{fmt.Errorf("%s takes its flags and then one %s, but got %q too; see %[1]s -help", flags.Name(), operands[0], flags.Arg(1))}
	case flags.NArg() > len(operands):
		return usageError{fmt.Errorf("%s takes no argument, but got %q; see %[1]s -help", flags.Name(), flags.Arg(0))}
	}
	return nil
}

// isSet reports whether the command line has the flag, even with an empty value.
func isSet(flags *flag.FlagSet, name string) bool {
	found := false
	flags.Visit(func(f *flag.Flag) { found = found || f.Name == name })
	return found
}
