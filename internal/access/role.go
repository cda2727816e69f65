package access

import (
	"errors"
	"fmt"
	"strings"
)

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

// providerNeeds is what the provider's account needs to plan, and to give itself back anything else.
var providerNeeds = Grants{
	"AAA/Permissions": {Read: true},
	"AAA/Roles":       {Read: true, Update: true},
	"AAA/UserGroups":  {Read: true, Update: true},
	"AAA/Users":       {Read: true},
}

// NeededByProvider returns the part of some grants whose loss locks the provider's account out.
func NeededByProvider(grants Grants) Grants {
	needed := Grants{}
	for key, grant := range providerNeeds {
		needed[key] = grants[key].Intersect(grant)
	}
	return needed.WithoutBlanks()
}

// DescribeProviderNeeds lists what the provider's account needs, for a message.
func DescribeProviderNeeds() string {
	return describeGrants(providerNeeds)
}

func describeGrants(grants Grants) string {
	var parts []string
	for _, key := range grants.Keys() {
		parts = append(parts, fmt.Sprintf("%s on %q", grants[key], key))
	}
	return strings.Join(parts, ", ")
}

// LockoutWarning returns a warning if a change takes from a role what the provider needs. It returns nil
// otherwise. The role is given as the message should show it.
func LockoutWarning(role string, prior, planned Grants) *Problem {
	lost := NeededByProvider(prior.GainsOver(planned))
	if len(lost) == 0 {
		return nil
	}
	return Problemf("This may lock the provider out",
		"The plan takes %s from role %s. If the provider's own account holds that role, the provider cannot work afterwards, "+
			"not even to undo this change. Make sure that the account holds another role before you apply.",
		describeGrants(lost), role).OnField(FieldPermissions)
}
