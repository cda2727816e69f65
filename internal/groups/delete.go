package groups

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/transport"
)

// NoDeleteRoute is the summary of the problem of a server that deletes no group.
const NoDeleteRoute = "The server cannot delete user groups"

const dropFromState = "To leave the group on the server and only stop managing it, use a removed block with destroy = false, or terraform state rm."

// Delete refuses a group that has members, or may have: they would be left without a role.
func (s *Store) Delete(ctx context.Context, id access.ID) error {
	record, err := s.records.Read(ctx, id)
	if errors.Is(err, access.ErrGone) {
		return nil
	}
	if err != nil {
		return err
	}
	members, err := s.membersOf(ctx, record)
	if err != nil {
		return access.Problemf("User group not destroyed", "User group %q (ID %d) may have members, so it was not destroyed. %s\n\n%s", record.Name, id, dropFromState, err)
	}
	if len(members) > 0 {
		count := "1 member"
		if len(members) > 1 {
			count = fmt.Sprint(len(members), " members")
		}
		return access.Problemf("User group has members",
			"User group %q (ID %d) has %s, so it was not destroyed. Every user needs a group: move them by adding them to another one in the web interface, and destroy it then. %s",
			record.Name, id, count, dropFromState)
	}

	err = s.records.Delete(ctx, id)
	if lacksRoute(err) {
		return access.Problemf(NoDeleteRoute,
			"The server has no route that deletes a user group, so %q (ID %d) stays on the server and in state. Delete it in the web interface. %s\n\n%s",
			record.Name, id, dropFromState, err)
	}
	return err
}

// lacksRoute reports whether the delete of a group that exists failed for want of a route.
func lacksRoute(err error) bool {
	failure, ok := errors.AsType[*transport.Error](err)
	return ok && (failure.Status == http.StatusNotFound || failure.Status == http.StatusMethodNotAllowed || failure.Status == http.StatusNotImplemented)
}
