package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"terraform-provider-unifiedassurance/examples"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

type measurement struct {
	elapsed           time.Duration
	requests, peakKiB int
	replyBytes        int64
}

// trial has a measurement for each phase.
type trial []measurement

type countingWriter struct {
	http.ResponseWriter
	total *atomic.Int64
}

func (w countingWriter) Write(body []byte) (int, error) {
	w.total.Add(int64(len(body)))
	return w.ResponseWriter.Write(body)
}

// try runs the phases on a new sandbox.
func (s scenario) try(ctx context.Context, tools tfcli.Tools, config string) (result trial, err error) {
	box := sandbox.New(sandbox.Options{Dialect: s.dialect, Latency: cmp.Or(s.latency, latency), ExtraPermissions: s.permissions})
	if s.seed != nil {
		s.seed(box)
	}
	var replyBytes atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { box.ServeHTTP(countingWriter{w, &replyBytes}, r) }))
	defer server.Close()

	workspace, err := tools.NewWorkspace(tfcli.SandboxEnv(server.URL)...)
	if err != nil {
		return nil, err
	}
	if err := workspace.Write("main.tf", config); err != nil {
		return nil, err
	}
	if err := os.CopyFS(workspace.Dir, examples.TeamModule); err != nil {
		return nil, err
	}
	for name, text := range s.files {
		if err := workspace.Write(name, text); err != nil {
			return nil, err
		}
	}
	// The baseline must not pay for starting the provider.
	if config == s.config {
		if err := workspace.Init(ctx); err != nil {
			return nil, err
		}
	}
	for _, p := range s.phases {
		if err := p.prepare(workspace, box); err != nil {
			return nil, err
		}
		command := workspace.Command(ctx, p.args...)
		if p.isCommand {
			command = exec.CommandContext(ctx, tools.Provider, p.args...)
			command.Dir = workspace.Dir
			command.Env = workspace.Env
		}
		var printed strings.Builder
		if p.output != "" {
			command.Stdout = &printed
		}
		m, err := measure(command, p.status)
		if err == nil && p.output != "" {
			err = workspace.Write(p.output, printed.String())
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.name, err)
		}
		m.requests = len(box.TakeRequests())
		m.replyBytes = replyBytes.Swap(0)
		result = append(result, m)
	}
	return result, nil
}

func (p phase) prepare(workspace *tfcli.Workspace, box *sandbox.Sandbox) error {
	if p.changeServer != nil {
		p.changeServer(box)
	}
	if p.module != "" {
		target := filepath.Join(workspace.Dir, examples.TeamModuleDir)
		if err := errors.Join(os.RemoveAll(target), os.CopyFS(target, os.DirFS(p.module))); err != nil {
			return err
		}
	}
	if p.config != "" {
		return workspace.Write("main.tf", p.config)
	}
	return nil
}

func measure(command *exec.Cmd, wantStatus int) (measurement, error) {
	var complaints bytes.Buffer
	command.Stderr = &complaints
	start := time.Now()
	if err := command.Start(); err != nil {
		return measurement{}, err
	}
	stopWatching := watchProviders(command.Process.Pid)
	_ = command.Wait() // The exit status says whether it failed.
	result := measurement{elapsed: time.Since(start), peakKiB: stopWatching()}
	if command.ProcessState.ExitCode() != wantStatus {
		return result, fmt.Errorf("%s, not %d\n%s", command.ProcessState, wantStatus, &complaints)
	}
	return result, nil
}
