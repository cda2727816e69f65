// Command terraform-provider-unifiedassurance is the Terraform provider for roles and user groups in
// Oracle Communications Unified Assurance. If Terraform starts it, it serves package provider.
// Otherwise it runs one of the commands in package cli.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/mattn/go-isatty"

	"terraform-provider-unifiedassurance/internal/cli"
	"terraform-provider-unifiedassurance/internal/provider"
)

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	debug := len(args) == 1 && (args[0] == "-debug" || args[0] == "--debug" || args[0] == "-debug=true")
	startedByTerraform := len(args) == 0 && os.Getenv("TF_PLUGIN_MAGIC_COOKIE") != ""
	if debug || startedByTerraform {
		if err := provider.Serve(debug); err != nil {
			fmt.Fprintln(os.Stderr, "Error:", err)
			return 1
		}
		return 0
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	console := cli.Console{Out: os.Stdout, Err: os.Stderr, ErrIsTerminal: isatty.IsTerminal(os.Stderr.Fd()), Getenv: os.Getenv}
	if !isatty.IsTerminal(os.Stdin.Fd()) {
		console.In = os.Stdin
	}
	return cli.Run(ctx, console, args)
}
