package cli

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/session"
)

// This file has what the commands that judge or compare a server have in common.

// errRejected means that the command has printed why the plan or the server does not pass.
var errRejected = fmt.Errorf("rejected: %w", errAlreadyReported)

// onlyOnce is a flag that refuses a second value, which would silently replace the first.
// Its value is nil until it is set, so that an empty shell variable does not switch the flag off.
type onlyOnce struct {
	value *string
}

func (o *onlyOnce) set(text string) error {
	if o.value != nil {
		return errors.New("this flag may be given only once")
	}
	o.value = &text
	return nil
}

// appendTo is for a flag that can be repeated.
func appendTo(values *[]string) func(string) error {
	return func(text string) error {
		*values = append(*values, text)
		return nil
	}
}

// readPolicy returns nil if the flag was not given.
func readPolicy(path onlyOnce) (*policy.Policy, error) {
	if path.value == nil {
		return nil, nil
	}
	text, err := readYAML(*path.value)
	if err != nil {
		return nil, fmt.Errorf("-policy: %w; name the YAML file that has your rules", err)
	}
	rules, err := policy.Decode(text)
	if err != nil {
		return nil, fmt.Errorf("-policy %s: %w", *path.value, err)
	}
	return &rules, nil
}

// checkPolicy returns an error if the policy names something that the server lacks.
func checkPolicy(ctx context.Context, server *session.Session, snapshot access.Snapshot, rules policy.Policy) error {
	var properties []string
	if rules.NeedsProperties() {
		var err error
		properties, err = server.PropertyNames(ctx)
		if err != nil {
			return err
		}
	}
	return rules.Check(snapshot, properties)
}

// requireUsers returns an error if the account may not read users.
func requireUsers(ctx context.Context, server *session.Session, commandOrFlag string) error {
	directory, err := server.Groups.Users(ctx)
	if err == nil && directory.Denial != nil {
		return fmt.Errorf("%s needs the list of users, which this account may not read. Give its role read on AAA/Users. %w", commandOrFlag, directory.Denial)
	}
	return err
}

// readWholeServer returns a snapshot that has the users, and the properties of every group.
func readWholeServer(ctx context.Context, server *session.Session, command string) (access.Snapshot, error) {
	snapshot, err := server.Snapshot(ctx, true)
	if err != nil {
		return access.Snapshot{}, err
	}
	return snapshot, requireUsers(ctx, server, command)
}
