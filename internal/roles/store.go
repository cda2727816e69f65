// Package roles reads roles, and applies changes to them. write.go has the one way to write.
package roles

import (
	"context"
	"slices"
	"strconv"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/once"
)

// Store is one run's way to the server's roles. It is safe for concurrent use.
type Store struct {
	reader
	writer *writer
	groups *groups.Store

	refreshes once.Map[access.ID, *once.Read[api.Role]]
	refreshed once.Map[access.GrantID, bool]
}

// New makes no request.
func New(client *api.Client, records *collection.Collection[api.Role], known *catalogue.Catalogue, holders *groups.Store) *Store {
	r := reader{records: records, catalogue: known}
	return &Store{reader: r, writer: &writer{reader: r, client: client}, groups: holders}
}

// Names finds roles by name.
func (s *Store) Names() collection.Names { return s.records }

// Create makes a role and verifies it. If the result has an ID the role exists, even beside an error.
func (s *Store) Create(ctx context.Context, want access.Role) (access.Role, error) {
	if err := s.check(ctx, nil, want); err != nil {
		return access.Role{}, err
	}
	return s.writer.create(ctx, want)
}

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
	result := s.writer.submit(ctx, prior.ID, &edit{change: access.Diff(prior, plan), known: prior.Grants})
	if result.record.ID == 0 {
		return access.Role{}, nil, result.err
	}
	if result.err != nil {
		known := prior
		if result.arrived {
			known = plan
		}
		held, _ = s.interpret(ctx, result.record, known)
		return held, nil, result.err
	}
	plan.ID = prior.ID
	if held, err = s.interpret(ctx, result.record, plan); err != nil {
		return plan, nil, nil // the write is verified, and the next refresh shows the rest
	}
	// What this run's single grants did is in the plan too, under their own addresses.
	expected := s.writer.histories.Load(prior.ID).singles.ApplyTo(plan)
	return plan, access.RoleKind.LeftAlone(prior.ID, departuresFromBoth(plan, expected, held)), nil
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
func (s *Store) Delete(ctx context.Context, id access.ID) (warning *access.Problem, err error) {
	holders, err := s.groups.Holding(ctx, id)
	switch {
	case api.MeaningOf(err) == api.Denied:
		warning = access.Problemf("User groups not checked",
			"The server would not list its user groups, so role %d was destroyed without checking that none holds it. "+
				"The check needs read on AAA/UserGroups.\n\n%s", id, err)
	case err != nil:
		return nil, err
	case len(holders) > 0:
		return nil, s.records.UnlessGone(ctx, id, inUse(id, holders))
	}
	if err := s.records.Delete(ctx, id); err != nil {
		return nil, err
	}
	return warning, nil
}

func inUse(id access.ID, holders []string) error {
	quoted := make([]string, len(holders))
	for i, name := range holders {
		quoted[i] = strconv.Quote(name)
	}
	return access.Problemf("Role is in use", "Role %d was not destroyed, because these user groups hold it: %s. Give them another role first.\n\n"+
		"If this apply was to do that: Terraform destroys a role before it updates the groups that held it. To turn that round, "+
		"give the role lifecycle { create_before_destroy = true }. A role that is to leave the configuration must be put back for one apply with that setting.",
		id, access.JoinWords(quoted))
}
