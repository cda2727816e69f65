package access

import "errors"

// RolesPermission guards the routes that the provider uses to manage roles.
const RolesPermission Key = "AAA/Roles"

// Role is a role as Terraform sees it.
type Role struct {
	ID          ID
	Name        string
	Description string
	// Grants is nil if a failure kept the provider from reading them.
	Grants Grants
}

// Ref returns the role's ID and name.
func (r Role) Ref() Ref {
	return Ref{ID: r.ID, Name: r.Name}
}

// Validate finds the mistakes that any server would refuse.
func (r Role) Validate() error {
	problems := []error{RoleKind.ValidateName(r.Name)}
	for _, key := range r.Grants.Keys() {
		problems = append(problems, key.Validate())
	}
	return errors.Join(problems...)
}

// LockoutWarning returns a warning if a change takes from a role what the provider needs in order
// to manage roles. It returns nil otherwise. The role is given as the message should show it.
func LockoutWarning(role string, prior, planned Grants) *Problem {
	needed := Grant{Read: true, Update: true}
	lost := prior[RolesPermission].Without(planned[RolesPermission]).Intersect(needed)
	if lost.IsBlank() {
		return nil
	}
	return Problemf("This may lock the provider out",
		"The plan takes %s on %q from role %s. If the provider's own account holds that role, the provider cannot manage roles afterwards, "+
			"not even to undo this change. Make sure that the account holds another role before you apply.",
		lost, RolesPermission, role).OnField(FieldPermissions)
}
