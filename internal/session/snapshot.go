package session

import (
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/review"
)

// Snapshot reads what a review of the plan needs from the server.
// The warning names the users that could not be read completely, if there are any.
func (s *Session) Snapshot(ctx context.Context, plan review.Plan) (snapshot review.Snapshot, warning *access.Problem, err error) {
	snapshot = review.Snapshot{Server: s.Address, Account: s.account}

	// Each goroutine fills in different fields.
	var reads errgroup.Group
	reads.Go(func() error { return wrapReadError("roles", s.readRoles(ctx, &snapshot)) })
	reads.Go(func() error { return wrapReadError("user groups", s.readGroups(ctx, &snapshot)) })
	reads.Go(func() error {
		var err error
		warning, err = s.readUsers(ctx, &snapshot)
		return wrapReadError("users", err)
	})
	if err := reads.Wait(); err != nil {
		return review.Snapshot{}, nil, err
	}

	withProperties, err := s.Groups.GetEach(ctx, review.GroupsNeedingProperties(snapshot, plan))
	if err != nil {
		return review.Snapshot{}, nil, wrapReadError("user groups", err)
	}
	for _, group := range withProperties {
		snapshot.Groups[group.ID] = group
	}

	if snapshot.Users == nil {
		snapshot.NonEmptyGroups = s.nonEmptyGroups(ctx, plan)
	}
	return snapshot, warning, nil
}

func (s *Session) readRoles(ctx context.Context, snapshot *review.Snapshot) error {
	roles, err := s.Roles.List(ctx, access.Query{}, true)
	if err != nil {
		return err
	}
	snapshot.Roles = make(map[access.ID]access.Role, len(roles))
	for _, role := range roles {
		snapshot.Roles[role.ID] = role
	}

	snapshot.Offers, err = s.Catalogue.OfferedOperations(ctx)
	if err != nil {
		return err
	}
	padding, err := s.Catalogue.Padding(ctx)
	snapshot.IsPadded = padding == catalogue.Padded
	return err
}

func (s *Session) readGroups(ctx context.Context, snapshot *review.Snapshot) error {
	groups, err := s.Groups.List(ctx, access.Query{}, false)
	snapshot.Groups = make(map[access.ID]access.Group, len(groups))
	for _, group := range groups {
		snapshot.Groups[group.ID] = group
	}
	return err
}

func (s *Session) readUsers(ctx context.Context, snapshot *review.Snapshot) (warning *access.Problem, err error) {
	directory, err := s.Groups.Users(ctx)
	if err != nil || directory.Denial != nil {
		return nil, err
	}
	snapshot.Users = map[access.ID]access.User{}
	for _, user := range directory.All() {
		snapshot.Users[user.ID] = user
	}
	return directory.Warning, nil
}

// nonEmptyGroups returns the groups that the plan destroys and that may have members, by their own records.
func (s *Session) nonEmptyGroups(ctx context.Context, plan review.Plan) map[access.ID]bool {
	nonEmpty := map[access.ID]bool{}
	for _, change := range plan.Changes {
		if change.Type == access.GroupKind.Resource && change.Deletes() {
			members, known := s.Groups.Members(ctx, change.Before.ID)
			nonEmpty[change.Before.ID] = !known || len(members) > 0
		}
	}
	return nonEmpty
}

func wrapReadError(what string, err error) error {
	if err != nil {
		return fmt.Errorf("could not read the server's %s: %w", what, err)
	}
	return nil
}
