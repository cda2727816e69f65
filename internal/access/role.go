package access

import "errors"

// Role is a role as Terraform sees it.
type Role struct {
	ID                RoleID
	Name, Description string
	// Grants is nil where a failure left them unknown.
	Grants Grants
}

// Validate finds what is wrong with a role on any server.
func (r Role) Validate() error {
	faults := []error{ValidateName(r.Name)}
	for _, key := range r.Grants.Keys() {
		faults = append(faults, key.Validate())
	}
	return errors.Join(faults...)
}
