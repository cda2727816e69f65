package groups

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// change is one resource's change to a group: to the group itself, or a user who joins it.
type change struct {
	access.GroupChange
	joiner access.User
	// onlyFrom, if set, is the group that the joiner must still be in.
	onlyFrom access.ID
}

type (
	edit   = collection.Edit[api.Group, change]
	result = collection.Result[api.Group]
)

// Update makes the change from prior to plan, and no other. If the result has an ID it belongs
// in state, even beside an error. The warning names what has changed outside Terraform since the plan.
func (s *Store) Update(ctx context.Context, prior, plan access.Group) (held access.Group, warning *access.Problem, err error) {
	c := access.DiffGroups(prior, plan)
	if c.RoleID != 0 {
		if err := s.RequireRole(ctx, c.RoleID); err != nil {
			return access.Group{}, nil, err
		}
	}
	if c.Name != "" {
		release, err := s.records.Claim(ctx, plan.Name, prior.ID)
		if err != nil {
			return access.Group{}, nil, err
		}
		defer release()
	}
	result := s.writer.Submit(ctx, prior.ID, &edit{
		Change: change{GroupChange: c}, Names: []string{prior.Name, plan.Name},
		Assumes: func(record api.Group) bool { return access.GroupDrift(prior, groupOf(record, prior)) == nil },
		Concerns: func(problem *access.Problem) bool {
			return problem.Field != "" && problem.Field != access.FieldUsername
		},
	})
	plan.ID, held = prior.ID, groupOf(result.Record, plan)
	switch {
	case result.Err == nil:
		return plan, access.GroupKind.LeftAlone(prior.ID, access.GroupDrift(plan, held)), nil
	case held.ID == 0 && result.Outcome >= collection.Accepted && !errors.Is(result.Err, access.ErrGone):
		// State must never show less than the write granted, nor a restriction that nobody has seen.
		plan.Properties = maps.Clone(prior.Properties)
		maps.DeleteFunc(plan.Properties, func(name, _ string) bool { _, isChanged := c.Properties[name]; return isChanged })
		return plan, nil, result.Err
	}
	return held, nil, result.Err
}

// rewrite says what a batch of edits makes of a group. A reply may only echo what was sent, so a read always verifies it.
func (s *Store) rewrite(ctx context.Context, read collection.Reading[api.Group], edits []*edit) (r collection.Rewrite[api.Group], err error) {
	record, before := read.Record, groupOf(read.Record, access.Group{})
	release, err := s.reserve(ctx, record, edits)
	if err != nil {
		return r, err
	}
	var joiners []access.User
	r.End = func(ended result) {
		s.noteMoves(ctx, before.ID, joiners, ended)
		release()
	}
	kept, err := s.contentsOf(ctx, record)
	if err != nil {
		return r, access.Problemf("User group not changed",
			"A write may empty what it is not sent, so user group %q (ID %d) is changed only if all that it has can be read. Nothing was sent.\n\n%s",
			record.Name, before.ID, err)
	}
	if kept.members, err = s.withoutMoved(read, kept.members); err != nil {
		return r, err
	}
	if joiners, err = s.admit(ctx, edits); err != nil {
		return r, err
	}

	var c access.GroupChange
	for _, e := range edits {
		if e.Change.joiner.ID == 0 {
			c = e.Change.GroupChange
		}
	}
	want := c.ApplyTo(before)
	if c.UnmetIn(before) == nil && missing(joiners, kept.members, want) == nil {
		return r, nil
	}
	isExplicit := s.keepsProperties.Load()
	body, err := s.bodyOf(ctx, record, &kept, want, c.Properties, isExplicit)
	for _, user := range joiners {
		if !slices.Contains(body.Users, api.ID(user.ID)) {
			body.Users = append(body.Users, api.ID(user.ID))
		}
	}
	r.Body, r.Unverified = body, func(cause error) error { return kept.unverified(want, cause) }
	r.Judge = func(ctx context.Context, record api.Group) (verdict collection.Verdict, err error) {
		now, err := s.contentsOf(ctx, record)
		held := groupOf(record, want)
		asked := access.GroupChange{Name: want.Name, RoleID: want.RoleID, Properties: c.Properties}
		verdict = collection.Verdict{Unmet: errors.Join(asked.UnmetIn(held), missing(joiners, now.members, want)), Lost: kept.lostFrom(want, now)}
		for name, value := range c.Properties {
			if value == "" && held.Properties[name] != "" && !isExplicit {
				verdict.Insist = func() { s.keepsProperties.Store(true) }
			}
		}
		return verdict, err
	}
	return r, err
}

// bodyOf also takes the properties that change out of what is to be kept. Only an explicit body names those that it lifts.
func (s *Store) bodyOf(ctx context.Context, record api.Group, kept *contents, want access.Group, change access.Properties, isExplicit bool) (api.GroupWrite, error) {
	body, read := kept.body(want), record.Settings()
	if read == nil && len(change) > 0 {
		return body, access.Problemf("User group not changed",
			"The properties of user group %q are in a shape that the provider does not know, so nothing was sent. Use the web interface for them.", record.Name).On(access.FieldProperties)
	}
	if read == nil {
		return body, nil
	}
	changed, err := s.settingsFor(ctx, read, change)
	changed = slices.DeleteFunc(changed, func(s api.Setting) bool { return s.Value == "" && !isExplicit })
	others := slices.DeleteFunc(read, func(s api.Setting) bool { _, isChanged := change[string(s.Name)]; return isChanged || s.Value == "" })
	body.Rest = maps.Clone(body.Rest)
	kept.fields[api.GroupProperties], body.Rest[api.GroupProperties] = api.SettingsArray(others), api.SettingsArray(append(others, changed...))
	return body, err
}
