package session

import (
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/review"
)

// Picture reads who may do what.
func (s *Session) Picture(ctx context.Context) (review.Picture, error) {
	p := review.Picture{Roles: map[access.ID]access.Role{}, Groups: map[access.ID]access.Group{}, Account: s.account}
	var reads errgroup.Group
	reads.Go(func() error { return wrap("roles", s.pictureRoles(ctx, &p)) })
	reads.Go(func() error {
		groups, err := s.Groups.List(ctx, access.Query{}, true)
		for _, group := range groups {
			p.Groups[group.ID] = group
		}
		return wrap("user groups", err)
	})
	reads.Go(func() error {
		directory, err := s.Groups.Users(ctx)
		if directory.Denial == nil {
			p.Users = map[access.ID]access.User{}
		}
		for _, user := range directory.All() {
			p.Users[user.ID] = user
		}
		return wrap("users", err)
	})
	err := reads.Wait()
	return p, err
}

func (s *Session) pictureRoles(ctx context.Context, p *review.Picture) error {
	roles, err := s.Roles.List(ctx, access.Query{}, true)
	for _, role := range roles {
		p.Roles[role.ID] = role
	}
	if err == nil {
		p.Offers, err = s.Catalogue.OfferedOperations(ctx)
	}
	if err != nil {
		return err
	}
	padding, err := s.Catalogue.Padding(ctx)
	p.IsPadded = padding == catalogue.Padded
	return err
}

// Occupied has those of a plan's destroyed groups that have or may have members, by their own records.
func (s *Session) Occupied(ctx context.Context, plan review.Plan) map[access.ID]bool {
	occupied := map[access.ID]bool{}
	for _, step := range plan.Steps {
		if step.Type == access.GroupKind.Resource && step.After == nil {
			members, known := s.Groups.Members(ctx, step.Before.ID)
			occupied[step.Before.ID] = !known || len(members) > 0
		}
	}
	return occupied
}

func wrap(what string, err error) error {
	if err != nil {
		return fmt.Errorf("could not read the server's %s: %w", what, err)
	}
	return nil
}
