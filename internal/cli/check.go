package cli

import (
	"context"
	"flag"
	"os/signal"
	"syscall"

	"terraform-provider-unifiedassurance/internal/check"
)

const checkHelp = `Tests each step of using the server that the UNIFIEDASSURANCE_ variables name,
and explains the first one that fails. It also reports how the server behaves
where Oracle's reference is silent. It changes nothing unless you add -write.

The exit status is 0 if the provider can work with the server, and 1 if not.
`

func runCheck(ctx context.Context, console Console, args []string) error {
	flags := flag.NewFlagSet("check", flag.ContinueOnError)
	write := flags.Bool("write", false, "also create, change and delete a throwaway role and user group")
	if err := parseFlags(console, flags, checkHelp, args); err != nil {
		return err
	}
	if *write {
		// Neither a closed pipe nor a closed terminal may end the program before it has cleaned up.
		signal.Ignore(syscall.SIGPIPE)
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}
	if !check.Run(ctx, console.Out, check.Options{Getenv: console.Getenv, Write: *write}) {
		return errAlreadyReported
	}
	return nil
}
