package session

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/sync/errgroup"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// Snapshot reads who may do what on the whole server. Without withProperties, a group's Properties may be nil.
func (s *Session) Snapshot(ctx context.Context, withProperties bool) (access.Snapshot, error) {
	snapshot := access.Snapshot{Server: s.Address}

	// Each goroutine fills in different fields.
	var reads errgroup.Group
	reads.Go(func() error { return wrapReadError("roles", s.readRoles(ctx, &snapshot)) })
	reads.Go(func() error { return wrapReadError("user groups", s.readGroups(ctx, &snapshot, withProperties)) })
	reads.Go(func() error { return wrapReadError("users", s.readUsers(ctx, &snapshot)) })
	if err := reads.Wait(); err != nil {
		return access.Snapshot{}, err
	}
	return snapshot, nil
}

// SnapshotForPlan adds to a snapshot what a review of the plan needs. account is the one that will apply it.
func (s *Session) SnapshotForPlan(ctx context.Context, server access.Snapshot, plan simulate.Plan, account string) (simulate.Server, error) {
	snapshot := simulate.Server{Snapshot: server, Account: account}
	withProperties, err := s.Groups.GetEach(ctx, simulate.GroupsNeedingProperties(snapshot, plan))
	if err != nil {
		return simulate.Server{}, wrapReadError("user groups", err)
	}
	snapshot.Groups = maps.Clone(server.Groups)
	for _, group := range withProperties {
		snapshot.Groups[group.ID] = group
	}

	if snapshot.Users == nil {
		snapshot.NonEmptyGroups = s.nonEmptyGroups(ctx, plan)
	}
	return snapshot, nil
}

// PropertyNames returns the properties that the server is known to have. If it does not list them,
// those are the ones that groups have, and the ones that Oracle's reference names.
func (s *Session) PropertyNames(ctx context.Context) ([]string, error) {
	list, err := s.Groups.Properties(ctx)
	names := list.Names()
	if list.Unavailable != nil {
		names = slices.Concat(names, access.MenuProperties, []string{access.DeviceGroupProperty})
		slices.Sort(names)
	}
	return slices.Compact(names), wrapReadError("properties", err)
}

func (s *Session) readRoles(ctx context.Context, snapshot *access.Snapshot) error {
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

func (s *Session) readGroups(ctx context.Context, snapshot *access.Snapshot, withProperties bool) error {
	groups, err := s.Groups.List(ctx, access.Query{}, withProperties)
	snapshot.Groups = make(map[access.ID]access.Group, len(groups))
	for _, group := range groups {
		snapshot.Groups[group.ID] = group
	}
	return err
}

func (s *Session) readUsers(ctx context.Context, snapshot *access.Snapshot) error {
	directory, err := s.Groups.Users(ctx)
	if err != nil || directory.Denial != nil {
		return err
	}
	snapshot.Users = map[access.ID]access.User{}
	for _, user := range directory.All() {
		snapshot.Users[user.ID] = user
	}
	snapshot.UnreadableUsers = directory.UnreadableIDsAndGroups()
	return nil
}

// nonEmptyGroups returns the groups that the plan destroys and that may have members, by their own records.
func (s *Session) nonEmptyGroups(ctx context.Context, plan simulate.Plan) map[access.ID]bool {
	nonEmpty := map[access.ID]bool{}
	for _, change := range plan.Changes.Groups {
		if change.Deletes() {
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
