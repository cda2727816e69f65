package simulate

import "terraform-provider-unifiedassurance/internal/access"

// This file has the attributes of each type of resource, on one side of a change.

// Record is the ID and the name of a role, a user group or a user.
type Record struct {
	// ID is a placeholder for a role or a group that the plan creates. See access.PlaceholderID.
	ID access.ID
	// Name is empty if it is unknown.
	Name             string
	HasSensitiveName bool
}

// Role is a unifiedassurance_role.
type Role struct {
	Record
	Description string
	Permissions
}

// Grant is a unifiedassurance_role_permission.
type Grant struct {
	Role Reference
	Permissions
}

// Permissions has a role's permissions, or the one permission of a single grant.
type Permissions struct {
	Grants access.Grants
	// UnknownFlags has the flags that are unknown. HasUnknownKeys means that the keys are unknown too.
	UnknownFlags   access.Grants
	HasUnknownKeys bool
	// SensitiveKeys has the permissions whose key or flags are sensitive.
	SensitiveKeys []access.Key
}

// Group is a unifiedassurance_user_group.
type Group struct {
	Record
	Role Reference
	// Properties has "" for a value that is unknown. HasUnknownProperties means that the whole map is.
	Properties           access.Properties
	HasUnknownProperties bool
	// SensitiveValues has the properties whose value is sensitive.
	// HasSensitiveProperties means that the whole map is, including its keys.
	SensitiveValues        []string
	HasSensitiveProperties bool
}

// HasUnknownValue reports whether the value of a property is known only after apply.
func (g Group) HasUnknownValue(property string) bool {
	value, isListed := g.Properties[property]
	return g.HasUnknownProperties || isListed && value == ""
}

// Member is a unifiedassurance_user_group_member.
type Member struct {
	User            Record
	Group, Fallback Reference
	AssignedGroup   access.ID
}

// Memberships is a unifiedassurance_memberships.
type Memberships struct {
	// Members is keyed by username. HasUnknownMembers means that the whole map is unknown, and
	// HasSensitiveUsernames that the whole map is sensitive.
	Members               map[string]Reference
	HasUnknownMembers     bool
	HasSensitiveUsernames bool
	// Unlisted has the keys of Members that a refresh added.
	Unlisted  map[string]bool
	Exclusive []Reference
	Fallback  Reference
	// MaySkipMissingUsers means that skip_missing_users is true or unknown.
	MaySkipMissingUsers bool
}

// Reference refers to a role or a group. It is exact if it has an ID or a name.
// Otherwise the plan has only an unknown value, and the remaining fields say what that may turn out to be.
type Reference struct {
	ID               access.ID
	Name             string
	HasSensitiveName bool

	// UnknownAttribute is the attribute whose value is unknown, such as role_id.
	UnknownAttribute string
	// PossibleIDs and PossibleNames are the records that the attribute's expression can reach.
	// If both are empty, it may be any record.
	PossibleIDs   []access.ID
	PossibleNames []string

	Prerequisites Prerequisites
}

// Prerequisites has the addresses of the resources that an expression is known to depend on, directly
// or not. Terraform applies those first.
type Prerequisites map[string]bool
