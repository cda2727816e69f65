package cli_test

import (
	"context"
	"io"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/cli"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

func run(t *testing.T, console cli.Console, line string) (status int, out, complaints string) {
	var stdout, stderr strings.Builder
	console.Out, console.Err = &stdout, &stderr
	return cli.Run(t.Context(), console, strings.Fields(line)), stdout.String(), stderr.String()
}

func TestRun_CommandLines(t *testing.T) {
	for line, want := range map[string]struct {
		status int
		says   string
	}{
		"version":                        {0, "terraform-provider-unifiedassurance dev"},
		"help":                           {0, "sandbox run"},
		"sandbox -help":                  {0, "one of removes, keeps"},
		"":                               {2, "COMMAND"},
		"exprot":                         {2, `no command "exprot"`},
		"check -wirte":                   {2, "see check -help"},
		"check -help":                    {0, "throwaway role"},
		"review":                         {1, "no plan was given"},
		"review missing.json":            {1, "name a file that holds"},
		"review a.json b.json":           {2, "one FILE"},
		"review -forbid AAA/Roles:updte": {1, `Did you mean "update"`},
		"review -policy= plan.json":      {1, "name the YAML file"},
		"audit -policy a -policy b":      {2, "only once"},
		"audit -format xml":              {2, "markdown, csv and json"},
		"export roles.tf":                {2, "takes no argument"},
		"export":                         {1, "UNIFIEDASSURANCE_ENDPOINT"},
		"sandbox -listen 0.0.0.0:0":      {2, "not a loopback address"},
		"sandbox -put sometimes":         {2, "removes, keeps"},
		"sandbox -fault effect=explode":  {2, `no effect "explode"`},
		"export -team out":               {2, "-fallback-group"},
		"sandbox -subgroup ana":          {2, "USERNAME=GROUP"},
		"sandbox -subgroup ana=Night":    {2, `no group "Night"`},
		"sandbox -fault status=7":        {2, "200 to 599"},
		"sandbox -fault times=-1":        {2, "whole number"},
		"sandbox -fault colour=infrared": {2, `no "colour"`},
	} {
		status, out, complaints := run(t, cli.Console{Getenv: func(string) string { return "" }}, line)
		testbed.Equal(t, line, status, want.status)
		if status != 0 {
			testbed.Equal(t, line, out, "")
			out = complaints
		}
		testbed.Says(t, out, want.says)
	}
}

func TestExport_FromTheSandboxCommand(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	reader, writer := io.Pipe()
	done := make(chan int)
	go func() {
		done <- cli.Run(ctx, cli.Console{Out: writer, Err: io.Discard}, strings.Fields("sandbox -listen :0 -rows catalogue -users ana,bo -disabled-users bo,cy -subgroup ana=Administrators -fault status=403,times=1"))
	}()
	environment := testbed.ReadExports(t, reader)
	console := cli.Console{Getenv: func(variable string) string { return environment[variable] }}

	_, _, complaints := run(t, console, "export")
	testbed.Says(t, complaints, "403")
	_, out, complaints := run(t, console, "export")
	testbed.Says(t, out, `"unifiedassurance_role" "publisher"`)
	testbed.Omits(t, out, "global/SUPER")
	testbed.Equal(t, "progress in a pipe", complaints, "")
	directory, err := session.Open(testbed.Config(t, environment["UNIFIEDASSURANCE_ENDPOINT"])).Groups.Users(t.Context())
	testbed.Must(t, err)
	testbed.Equal(t, "users", directory.InGroup(sandbox.OperatorsGroup)[:2], []access.User{
		{ID: 4, Username: "ana", Enabled: new(true), Group: 3, Subgroups: []access.ID{1}},
		{ID: 5, Username: "bo", Enabled: new(false), Group: 3, Subgroups: []access.ID{}},
	})
	status, out, _ := run(t, console, "check -write")
	testbed.Says(t, out, "ok users 6", "ok delete role", "sandbox -rows catalogue -put removes")
	testbed.Equal(t, "status of check", status, 0)
	environment["UNIFIEDASSURANCE_MAX_RETRIES"] = "many"
	status, out, complaints = run(t, console, "check")
	testbed.Says(t, out, "FAIL settings")
	testbed.Equal(t, "status of check", status, 1)
	testbed.Equal(t, "a second complaint", complaints, "")
	delete(environment, "UNIFIEDASSURANCE_MAX_RETRIES")

	console.ErrIsTerminal = true
	_, _, progress := run(t, console, "export")
	testbed.Says(t, progress, "Reading roles", "Exported 5 of 5 roles.")

	stop()
	testbed.Equal(t, "status", <-done, 0)
}
