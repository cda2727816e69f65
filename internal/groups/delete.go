package groups

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/transport"
)

// NoDeleteRoute is the summary of the problem of a server that deletes no group.
const NoDeleteRoute = "The server cannot delete user groups"

const dropFromState = "To leave the group on the server and only stop managing it, use a removed block with destroy = false, or terraform state rm."

// Delete refuses a group that has members, or may have: they would be left without a role.
func (s *Store) Delete(ctx context.Context, group access.Target) error {
	err := s.records.Delete(ctx, collection.Deletion[api.Group]{Target: group, Guard: s.requireEmpty, NeedsWhole: true})
	if lacksRoute(err) {
		return access.Problemf(NoDeleteRoute,
			"The server has no route that deletes a user group, so %q (ID %d) stays on the server and in state. Delete it in the web interface. %s\n\n%s",
			group.Name, group.ID, dropFromState, err)
	}
	return err
}

func (s *Store) requireEmpty(ctx context.Context, record api.Group) error {
	members, err := s.membersOf(ctx, record)
	if err != nil {
		return access.Problemf("User group not destroyed", "User group %q (ID %d) may have members, so it was not destroyed. %s\n\n%s", record.Name, record.ID, dropFromState, err)
	}
	count := len(members)
	for user, move := range s.moved.Snapshot() {
		if move.to == access.ID(record.ID) && !hasMember(members, user) {
			count++ // the read lags behind this run's move
		}
	}
	if count == 0 {
		s.emptied.Store(access.FoldName(record.Label()), record)
		return nil
	}
	return collection.Doubt(access.Problemf("User group has members",
		"User group %q (ID %d) has %s, so it was not destroyed. Every user needs a group: move them to another one, with %s or in the web interface, and destroy it then. %s",
		record.Name, record.ID, access.Count(count, "member"), access.MemberResource, dropFromState))
}

// lacksRoute reports whether the delete of a group that exists failed for want of a route.
func lacksRoute(err error) bool {
	failure, ok := errors.AsType[*transport.Error](err)
	return ok && strings.HasPrefix(failure.Request, http.MethodDelete) && api.LacksRoute(failure.Status)
}
