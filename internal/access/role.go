// Package access has plain values and rules, and no I/O: names, keys, grants,
// roles and groups, a change and its result, and the problems that users see.
package access

import "errors"

// rolesKey guards the routes that the provider itself depends on.
const rolesKey Key = "AAA/Roles"

// FreeTheRole is the way to destroy a role that groups hold.
const FreeTheRole = "Use two applies: first give the groups another role, with this one still in the configuration as it was, then destroy or replace it."

// Role is a role as Terraform sees it.
type Role struct {
	ID                ID
	Name, Description string
	// Grants is nil where a failure left them unknown.
	Grants Grants
}

// IDAndName are what every named record has.
func (r Role) IDAndName() (ID, string) { return r.ID, r.Name }

// Validate finds what is wrong with a role on any server.
func (r Role) Validate() error {
	faults := []error{RoleKind.ValidateName(r.Name)}
	for _, key := range r.Grants.Keys() {
		faults = append(faults, key.Validate())
	}
	return errors.Join(faults...)
}

// Lockout warns of a change that takes from a role what the provider itself needs. It is nil otherwise.
func Lockout(role string, prior, next Grants) *Problem {
	lost := prior[rolesKey].Without(next[rolesKey]).Without(Grant{Create: true, Delete: true, Execute: true})
	if lost.IsBlank() {
		return nil
	}
	return Problemf("This may lock the provider out",
		"The plan takes %s on %q from role %s. If the provider's own account holds that role, it cannot manage roles afterwards, "+
			"not even to undo this. Make sure that it holds another role before you apply.", lost, rolesKey, role).On(FieldPermissions)
}
