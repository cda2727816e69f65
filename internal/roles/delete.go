package roles

import (
	"context"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Delete deletes a role, unless a user group holds it.
//
// An account may be allowed to manage roles without being allowed to read groups. The role is then
// deleted without that check, and the warning says so.
func (s *Store) Delete(ctx context.Context, role access.Ref) (warning *access.Problem, err error) {
	guard := func(ctx context.Context, _ api.Role) error {
		var guardErr error
		warning, guardErr = s.requireUnused(ctx, role.ID)
		return guardErr
	}
	if err := s.records.Delete(ctx, collection.DeleteRequest[api.Role]{Planned: role, Guard: guard}); err != nil {
		return nil, err
	}
	return warning, nil
}

func (s *Store) requireUnused(ctx context.Context, id access.ID) (warning *access.Problem, err error) {
	groupNames, err := s.groups.GroupsWithRole(ctx, id)
	if api.ClassOf(err) == api.Denied {
		return access.Problemf("User groups not checked",
			"The server would not list its user groups, so role %d was destroyed without checking that no group holds it. "+
				"The check needs read on AAA/UserGroups.\n\n%s", id, err), nil
	}
	if err != nil {
		return nil, access.Problemf("Role not destroyed",
			"Role %d may be in use, because the user groups could not be listed. Apply again once they can be.\n\n%s", id, err)
	}
	if len(groupNames) > 0 {
		return nil, collection.Retryable(access.Problemf("Role is in use",
			"Role %d was not destroyed, because these user groups hold it: %s.\n\n%s",
			id, access.JoinQuoted(groupNames), destroyOrderHint))
	}
	return nil, nil
}

// destroyOrderHint explains how to destroy a role that is still in use when the same apply is meant to free it.
const destroyOrderHint = "Terraform destroys a resource before it updates the resources that used it. There are two ways around that:\n\n" +
	"  - Use two applies. In the first, give the groups another role, and keep this role in the configuration. In the second, remove it.\n" +
	"  - Set create_before_destroy = true in this role's lifecycle block, and apply that before you remove the role. " +
	"The setting takes effect only after an earlier apply has saved it in state. After an import, run terraform apply -refresh-only to save it."
