package main

import (
	"bytes"
	"context"
	"fmt"
	"net/http/httptest"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const (
	providerConfig = `resource "unifiedassurance_role" "bench" {
  count       = local.roles
  name        = "Bench ${count.index}"
  permissions = local.permissions
}
`
	baselineConfig = `resource "terraform_data" "bench" {
  count            = local.roles
  triggers_replace = local.permissions
}
`
)

var (
	phaseNames    = [...]string{"apply", "no-change plan"}
	phaseCommands = [len(phaseNames)][]string{{"apply", "-auto-approve"}, {"plan", "-detailed-exitcode"}}
)

type size struct{ roles, grants int }

type measurement struct {
	elapsed           time.Duration
	requests, peakKiB int
}

type trial [len(phaseNames)]measurement

func (s size) locals() string {
	var text strings.Builder
	fmt.Fprintf(&text, "locals {\n  roles = %d\n  permissions = {\n", s.roles)
	for n := range s.grants {
		fmt.Fprintf(&text, "    %q = { read = true, update = true }\n", sandbox.ExtraKey(n))
	}
	return text.String() + "  }\n}\n"
}

// try applies a configuration to a new sandbox, and plans it again.
func (s size) try(ctx context.Context, tools tfcli.Tools, config string) (result trial, err error) {
	box := sandbox.New(sandbox.Options{Latency: latency, ExtraPermissions: s.grants})
	server := httptest.NewServer(box)
	defer server.Close()
	workspace, err := tools.NewWorkspace(tfcli.SandboxEnv(server.URL)...)
	if err != nil {
		return result, err
	}
	if err := workspace.Write("main.tf", s.locals()+config); err != nil {
		return result, err
	}
	// The baseline must not pay for starting the provider.
	if config == providerConfig {
		if err := workspace.Init(ctx); err != nil {
			return result, err
		}
	}
	for phase, args := range phaseCommands {
		if result[phase], err = measure(ctx, workspace, args); err != nil {
			return result, err
		}
		result[phase].requests = len(box.TakeRequests())
	}
	return result, nil
}

func measure(ctx context.Context, workspace *tfcli.Workspace, args []string) (measurement, error) {
	command := workspace.Command(ctx, args...)
	var complaints bytes.Buffer
	command.Stderr = &complaints
	start := time.Now()
	if err := command.Start(); err != nil {
		return measurement{}, err
	}
	stopWatching := watchChildren(command.Process.Pid)
	err := command.Wait()
	result := measurement{elapsed: time.Since(start), peakKiB: stopWatching()}
	if err != nil {
		return result, fmt.Errorf("%s: %w\n%s", args[0], err, &complaints)
	}
	return result, nil
}
