package groups

import (
	"cmp"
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

	isMember := idSet(members)
	var fallbackUsers []access.Ref
	for user, at := range s.positions.Snapshot() {
		if movedTo(at) != record.ID {
			continue
		}
		if !isMember[user] {
			// The read lags behind a move that this run has made.
			members = append(members, access.Ref{ID: user})
		}
		if !at.IsClaimed {
			fallbackUsers = append(fallbackUsers, access.Ref{ID: user})
		}
	}
	if len(members) == 0 {
		s.deletedByName.Store(access.FoldName(record.GetName()), record)
		return nil
	}

	hint := "Every user needs a group. Move them to another one in the web interface, or list them there in your configuration, and apply again."
	if !s.hasReleasedFrom.Load(record.ID) {
		// The provider cannot see a resource that Terraform has not applied yet, so one may still be about to move them.
		hint += "\n\nThat is all if Terraform does not manage these users. If this same apply was to move them, Terraform has tried the destroy first. " +
			"Use two applies, and keep the group in the first. Or let an earlier apply save create_before_destroy for the group."
	}
	if len(fallbackUsers) > 0 {
		hint = fmt.Sprintf("This run moved %s there, because it is their fallback group. "+
			"Use a fallback group that outlives this configuration, such as one that you create in the web interface.",
			describeMembers(s.withUsernames(ctx, fallbackUsers)))
	}
	return collection.Retryable(access.Problemf("User group has members", "User group %q (ID %d) has %s, so it was not destroyed: %s.\n\n%s\n\n%s",
		record.Name, record.ID, access.Count(len(members), "member"), describeMembers(s.withUsernames(ctx, members)), hint, stopManagingHint))
}

// withUsernames fills in the names that a group's record does not show. If the users cannot be read, the IDs have to do.
func (s *Store) withUsernames(ctx context.Context, members []access.Ref) []access.Ref {
	if !slices.ContainsFunc(members, func(member access.Ref) bool { return member.Name == "" }) {
		return members
	}
	list, _ := s.users.Get(ctx)
	named := slices.Clone(members)
	for i, member := range named {
		named[i].Name = cmp.Or(member.Name, list.byID[member.ID].Username)
	}
	return named
}
