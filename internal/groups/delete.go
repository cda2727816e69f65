package groups

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// ErrNoDeleteRoute is the sentinel of the problem that the server cannot delete user groups at all.
var ErrNoDeleteRoute = errors.New("the server has no route that deletes a user group")

const stopManagingHint = "To leave the group on the server and only stop managing it, use a removed block with destroy = false, or terraform state rm."

// Delete deletes a group, unless it has members or may have. They would be left without a role.
func (s *Store) Delete(ctx context.Context, group access.Ref) error {
	err := s.records.Delete(ctx, collection.DeleteRequest[api.Group]{Planned: group, Guard: s.requireEmpty, GuardNeedsArrays: true})
	if !api.IsMissingRoute(err, http.MethodDelete) {
		return err
	}
	problem := access.Problemf("The server cannot delete user groups",
		"The server has no route that deletes a user group, so %q (ID %d) stays on the server and in state. Delete it in the web interface. %s\n\n%s",
		group.Name, group.ID, stopManagingHint, err)
	problem.Sentinel = ErrNoDeleteRoute
	return problem
}

func (s *Store) requireEmpty(ctx context.Context, record api.Group) error {
	members, err := s.membersOf(ctx, record)
	if err != nil {
		return access.Problemf("User group not destroyed", "User group %q (ID %d) may have members, so it was not destroyed. %s\n\n%s",
			record.Name, record.ID, stopManagingHint, err)
	}

	count := len(members)
	isMember := idSet(members)
	var fallbackUsers []string
	for user, placed := range s.placements.Snapshot() {
		if placed.movedTo() != record.ID {
			continue
		}
		if !isMember[user] {
			// The read lags behind a move that this run has made.
			count++
		}
		if placed.isFallback {
			fallbackUsers = append(fallbackUsers, s.users.Cached().byID[user].Username)
		}
	}
	if count == 0 {
		s.deletedByName.Store(access.FoldName(record.GetName()), record)
		return nil
	}

	hint := "Every user needs a group, so move the members to another one first. " + access.GroupKind.DestroyOrderHint("move the members")
	if len(fallbackUsers) > 0 {
		slices.Sort(fallbackUsers)
		hint = fmt.Sprintf("This run moved %s there, because it is their fallback group. "+
			"Use a fallback group that outlives this configuration, such as one that you create in the web interface.",
			access.JoinQuoted(fallbackUsers))
	}
	return collection.Retryable(access.Problemf("User group has members", "User group %q (ID %d) has %s, so it was not destroyed.\n\n%s\n\n%s",
		record.Name, record.ID, access.Count(count, "member"), hint, stopManagingHint))
}
