// Package roles reads roles, and applies changes to them. The loop that writes is in collection.
package roles

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/once"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Store is one run's way to the server's roles. It is safe for concurrent use.
type Store struct {
	reader
	writer collection.Writer[api.Role, change]
	groups *groups.Store
	client *api.Client

	// written is what this run has changed in each role. Padding hides its blank rows from a read.
	written once.Map[access.ID, access.Change]
	// keepsRows means that the server has been seen to keep a row that it was not sent.
	keepsRows atomic.Bool

	refreshes once.Map[access.ID, *once.Read[api.Role]]
	refreshed once.Map[access.GrantID, bool]
	handovers
}

// New makes no request.
func New(client *api.Client, records *collection.Collection[api.Role], known *catalogue.Catalogue, holders *groups.Store) *Store {
	s := &Store{reader: reader{records: records, catalogue: known}, groups: holders, client: client}
	s.writer.Records, s.writer.Rewrite = records, s.rewrite
	return s
}

// WasDeleted reports whether this run deleted a role of that ID, whatever has the ID now.
func (s *Store) WasDeleted(id access.ID) bool { return s.records.WasDeleted(id) }

// Names finds roles by name.
func (s *Store) Names() collection.Names { return s.records }

// Update makes the change from prior to plan, and no other. If the result has an
// ID it belongs in state, even beside an error. The warning names what has changed
// outside Terraform since the plan.
func (s *Store) Update(ctx context.Context, prior, plan access.Role) (held access.Role, warning *access.Problem, err error) {
	if err := s.check(ctx, prior.Grants, plan); err != nil {
		return access.Role{}, nil, err
	}
	if plan.Name != prior.Name {
		release, err := s.records.Claim(ctx, plan.Name, prior.ID)
		if err != nil {
			return access.Role{}, nil, err
		}
		defer release()
	}
	result := s.submit(ctx, prior.ID, change{Change: access.Diff(prior, plan), known: prior.Grants}, func(record api.Role) bool {
		return maps.Equal(flagsOf(record), prior.Grants.Subtract(prior.Grants.Blanks())) &&
			access.SameText(access.KeepSpelling(string(record.Description), prior.Description), prior.Description)
	}, prior.Name, plan.Name)
	plan.ID = prior.ID
	known := prior
	if result.Outcome >= collection.Accepted {
		known = plan
	}
	if result.Record.ID != 0 {
		held, _ = s.interpret(ctx, result.Record, known) // a failure leaves it unknown
	}
	switch {
	case result.Err != nil && held.ID == 0 && mayHaveGranted(result):
		// State must never show less than the write may have granted.
		known.Grants = access.Grants{}
		known.Grants.Add(prior.Grants)
		known.Grants.Add(plan.Grants)
		return known, nil, result.Err
	case result.Err != nil:
		return held, nil, result.Err
	case held.ID == 0:
		return plan, nil, nil // the write is verified, and the next refresh shows the rest
	}
	// What this run's single grants did is in the plan too, under their own addresses.
	expected := s.written.Load(prior.ID).ApplyTo(plan)
	return plan, access.RoleKind.LeftAlone(prior.ID, departuresFromBoth(plan, expected, held)), nil
}

func mayHaveGranted(r result) bool {
	return !errors.Is(r.Err, access.ErrGone) && (r.Outcome >= collection.Accepted || r.Outcome == collection.Unknown && !transport.IsKind(r.Err, transport.Busy))
}

func departuresFromBoth(plan, expected, held access.Role) []string {
	unexpected := access.Drift(expected, held)
	return slices.DeleteFunc(access.Drift(plan, held), func(departure string) bool { return !slices.Contains(unexpected, departure) })
}

func (s *Store) check(ctx context.Context, prior access.Grants, want access.Role) error {
	if err := want.Validate(); err != nil {
		return err
	}
	return s.catalogue.Check(ctx, prior, want.Grants)
}

// Delete refuses a role that a user group holds. The warning is nil unless the
// role was deleted without knowing whether one did.
func (s *Store) Delete(ctx context.Context, role access.Target) (warning *access.Problem, err error) {
	err = s.records.Delete(ctx, collection.Deletion[api.Role]{Target: role, Guard: func(ctx context.Context, _ api.Role) error {
		holders, err := s.groups.Holding(ctx, role.ID)
		switch warning = nil; {
		case api.MeaningOf(err) == api.Denied:
			warning = access.Problemf("User groups not checked",
				"The server would not list its user groups, so role %d was destroyed without checking that none holds it. "+
					"The check needs read on AAA/UserGroups.\n\n%s", role.ID, err)
		case err != nil:
			return access.Problemf("Role not destroyed", "Role %d may be in use: the user groups could not be listed. Apply again once they can be.\n\n%s", role.ID, err)
		case len(holders) > 0:
			return collection.Doubt(access.Problemf("Role is in use", "Role %d was not destroyed, because these user groups hold it: %s. %s",
				role.ID, access.JoinQuoted(holders), access.FreeTheRole))
		}
		return nil
	}})
	if err != nil {
		return nil, err
	}
	return warning, nil
}
