package cli

import (
	"context"
	"flag"
	"fmt"
	"sync"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/settings"
)

const aboutExport = `Prints a resource and an import block for every role. It only reads, and connects
as the provider does: through UNIFIEDASSURANCE_ENDPOINT and the other variables.
`

func runExport(ctx context.Context, console Console, args []string) error {
	flags := flag.NewFlagSet("export", flag.ContinueOnError)
	withGroups := flags.Bool("user-groups", false, "also print every user group, with a reference to its role")
	if err := parseFlags(console, flags, aboutExport, args); err != nil {
		return err
	}
	config, err := settings.Resolve(nil, console.Getenv)
	if err != nil {
		return err
	}
	config.UserAgent = release.UserAgent()
	status := &progress{console: console}
	config.Observe = status.count

	roles, groups, err := readAll(ctx, session.Open(config), *withGroups)
	status.show("")
	if err != nil {
		return err
	}
	text, warnings := export.Configuration(roles, groups)
	for _, warning := range warnings {
		console.note("Warning: %s\n", warning)
	}
	if _, err := console.Out.Write(text); err != nil {
		return fmt.Errorf("could not write the configuration: %w", err)
	}
	total, what := len(roles)+len(groups), "roles"
	if *withGroups {
		what = "roles and user groups"
	}
	status.show(fmt.Sprintf("Exported %d of %d %s.\n", total-len(warnings), total, what))
	return nil
}

func readAll(ctx context.Context, run *session.Session, withGroups bool) (roles []access.Role, groups []access.Group, err error) {
	if roles, err = run.Roles.List(ctx, access.Query{}, true); err != nil {
		return nil, nil, fmt.Errorf("could not read the server's roles: %w", err)
	}
	if withGroups {
		if groups, err = run.Groups.List(ctx, access.Query{}, true); err != nil {
			return nil, nil, fmt.Errorf("could not read the server's user groups: %w", err)
		}
	}
	return roles, groups, nil
}

// progress is one line on a terminal that rewrites itself.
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
		p.console.note("\r%40s\r%s", "", line)
	}
}
