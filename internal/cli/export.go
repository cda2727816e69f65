package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"sync"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/session"
)

const exportHelp = `Prints a resource and an import block for every role on the server that the
UNIFIEDASSURANCE_ variables name. It changes nothing on the server.

With -team, it writes a whole repository instead: one YAML file of all roles,
user groups and people, the configuration that reads it, the import blocks, a
policy that fits the server, and workflows that review, apply and watch it.
`

func runExport(ctx context.Context, console Console, args []string) error {
	flags := flag.NewFlagSet("export", flag.ContinueOnError)
	withGroups := flags.Bool("user-groups", false, "also print every user group, with a reference to its role")
	teamDir := flags.String("team", "", "write a repository into this `folder`, which must not have access.yaml or any .tf file")
	fallbackGroup := flags.String("fallback-group", "", "for -team, the `name` of the existing user group that leavers go to")
	if err := parseFlags(console, flags, exportHelp, args); err != nil {
		return err
	}
	if isSet(flags, "team") && *teamDir == "" || (*teamDir == "") != (*fallbackGroup == "") {
		return usageError{errors.New("-team takes a folder, and goes together with -fallback-group, the existing user group that leavers go to; see export -help")}
	}

	config, err := console.clientConfig()
	if err != nil {
		return err
	}
	status := &progress{console: console}
	config.Observe = status.count

	server := session.Open(config)
	if *teamDir != "" {
		return exportTeam(ctx, console, server, status, *teamDir, *fallbackGroup)
	}
	roles, groups, err := readAll(ctx, server, *withGroups)
	status.show("")
	if err != nil {
		return err
	}
	text, warnings := export.Configuration(roles, groups)
	for _, warning := range warnings {
		console.printErr("Warning: %s\n", warning)
	}
	if _, err := console.Out.Write(text); err != nil {
		return fmt.Errorf("could not write the configuration: %w", err)
	}
	total := len(roles) + len(groups)
	what := "roles"
	if *withGroups {
		what = "roles and user groups"
	}
	status.show(fmt.Sprintf("Exported %d of %d %s.\n", total-len(warnings), total, what))
	return nil
}

func readAll(ctx context.Context, server *session.Session, withGroups bool) ([]access.Role, []access.Group, error) {
	roles, err := server.Roles.List(ctx, access.Query{}, true)
	if err != nil {
		return nil, nil, fmt.Errorf("could not read the server's roles: %w", err)
	}
	if !withGroups {
		return roles, nil, nil
	}

	groups, err := server.Groups.List(ctx, access.Query{}, true)
	if err != nil {
		return nil, nil, fmt.Errorf("could not read the server's user groups: %w", err)
	}
	return roles, groups, nil
}

// progress counts the requests on one line of the terminal, which it overwrites each time.
type progress struct {
	console  Console
	mu       sync.Mutex
	requests int
}

func (p *progress) count(context.Context, session.Attempt) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.requests++
	p.show(fmt.Sprintf("Reading roles: request %d", p.requests))
}

func (p *progress) show(line string) {
	if p.console.ErrIsTerminal {
		p.console.printErr("\r%40s\r%s", "", line)
	}
}
