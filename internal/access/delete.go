package access

import (
	"context"
	"strconv"

	"terraform-provider-unifiedassurance/internal/api"
)

// DeleteRole succeeds once a complete list lacks the role. The warning is nil
// unless the role was deleted without knowing whether a user group held it.
func (s *Server) DeleteRole(ctx context.Context, id RoleID) (warning *Problem, err error) {
	unlock, err := s.roleLocks.lock(ctx, id)
	if err != nil {
		return nil, err
	}
	defer unlock()

	holders, err := s.userGroups(ctx, id)
	var obstacle error
	switch {
	case isDenial(err):
		warning = newProblem("User groups not checked",
			"The server would not list its user groups, so role %d was destroyed without checking that none holds it. "+
				"The check needs read on AAA/UserGroups.\n\n%s", id, err)
	case err != nil:
		return nil, err
	case len(holders) > 0:
		obstacle = inUse(id, holders)
	}
	if obstacle == nil {
		obstacle = s.client.DeleteRole(ctx, id)
	}
	if api.IsKind(obstacle, api.Unauthorized, api.Interrupted) {
		return nil, obstacle
	}

	// The list decides, whatever was said so far: the role may have been gone already.
	gone, err := s.isGone(ctx, id)
	switch {
	case gone:
		return warning, nil
	case obstacle != nil:
		return nil, obstacle
	case err != nil:
		return nil, newProblem("Delete not verified",
			"The server accepted the delete of role %d, but no complete list confirms it, so the role stays in state. Run Terraform again.\n\n%s", id, err)
	}
	return nil, newProblem("Role not deleted",
		"The server accepted the delete of role %d, but still lists it, so the role stays in state. Look in the server's logs for the cause.", id)
}

func inUse(id RoleID, groups []string) error {
	quoted := make([]string, len(groups))
	for i, name := range groups {
		quoted[i] = strconv.Quote(name)
	}
	return newProblem("Role is in use", "Role %d was not destroyed, because these user groups hold it: %s. Give them another role first.", id, joinWords(quoted))
}
