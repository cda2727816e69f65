package tfcli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

// Main runs a program that needs the tools, and removes them however it ends.
func Main(run func(context.Context, Tools) error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE)
	tools, err := Prepare(ctx, "")
	if err == nil {
		err = run(ctx, tools)
	}
	stop()
	_ = os.RemoveAll(tools.Dir)
	if err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
		os.Exit(1)
	}
}
