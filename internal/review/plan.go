// Package review works out who gains and loses what access by a Terraform plan.
//
// It compares the server as it is with the server as it will be after the whole plan. It does not
// predict the order of the apply, because a plan's JSON does not hold enough for that.
// Start reading at Review.
//
// The package does no I/O, and imports only access and policy.
package review

import "terraform-provider-unifiedassurance/internal/access"

// Plan is what a Terraform plan does to one server.
type Plan struct {
	// Changes has one entry for each resource of this provider, including those that do not change.
	Changes []ResourceChange
	// IsPartial means that the plan covers only part of the configuration, as it does with -target.
	IsPartial bool
	// Deferred has the addresses of the resources that Terraform could not plan yet.
	Deferred []string
	// Warnings has what the reader of the plan's file has to add to the report.
	Warnings []Finding
}

// Action is what a plan does to one resource.
type Action int

// The actions.
const (
	NoOp Action = iota
	Create
	Update
	Delete
	DeleteThenCreate // A replacement.
	CreateThenDelete // A replacement under create_before_destroy.
)

// ResourceChange is the plan for one resource instance.
type ResourceChange struct {
	Address string
	// Type is the resource's Terraform type.
	Type   string
	Action Action
	// Before is the zero value for a create, and After is the zero value for a delete.
	Before, After Values
	// MayBeStale means that Before has not been compared with the server by a refresh, or that the
	// refresh found nothing. It is then no evidence that the plan is for another server.
	MayBeStale bool
}

func (c ResourceChange) isReplacement() bool {
	return c.Action == DeleteThenCreate || c.Action == CreateThenDelete
}

func (c ResourceChange) creates() bool {
	return c.Action == Create || c.isReplacement()
}

// Deletes reports whether the plan destroys the resource, alone or as part of a replacement.
func (c ResourceChange) Deletes() bool {
	return c.Action == Delete || c.isReplacement()
}

// writes reports whether the plan creates or updates the resource, so that After is new.
func (c ResourceChange) writes() bool {
	return c.creates() || c.Action == Update
}

// updatedFrom returns the values that the write starts from. A create, including the second half of a
// replacement, starts from nothing.
func (c ResourceChange) updatedFrom() Values {
	if c.Action == Update {
		return c.Before
	}
	return Values{}
}

// Values are a resource's attributes on one side of a change.
type Values struct {
	// ID is the record's ID. A role or a group that the plan creates has a negative ID.
	ID access.ID
	// Name is the name of the role or the group, or the member's username. It is empty if it is unknown.
	Name string
	// Target is the role of a single grant or a group, or the group of a member.
	Target Reference

	// Fallback is set for a member and for memberships. AssignedGroup is set for a member only.
	Fallback      Reference
	AssignedGroup access.ID

	// Members has the entries of a memberships resource, by username. HasUnknownMembers means that the whole map is unknown.
	Members           map[string]Reference
	HasUnknownMembers bool
	// MaySkipMissingUsers means that skip_missing_users is true or unknown.
	MaySkipMissingUsers bool

	// Grants has a role's permissions, or the one permission of a single grant.
	Grants access.Grants
	// UnknownFlags has the flags that are unknown. HasUnknownKeys means that the keys are unknown too.
	UnknownFlags   access.Grants
	HasUnknownKeys bool

	// Properties has "" for a value that is unknown. HasUnknownProperties means that the whole map is.
	Properties           access.Properties
	HasUnknownProperties bool

	// UnknownAttributes names the attributes that affect access and are known only after apply.
	// It does not include those of Target.
	UnknownAttributes []string
	Sensitive         Sensitivity
}

// Reference refers to a role or a group. It is exact if it has an ID or a name.
// Otherwise the plan has only an unknown value, and the remaining fields say what that may turn out to be.
type Reference struct {
	ID   access.ID
	Name string

	// UnknownAttribute is the attribute whose value is unknown, such as role_id.
	UnknownAttribute string
	// PossibleIDs and PossibleNames are the records that the attribute's expression can reach.
	// If both are empty, it may be any record.
	PossibleIDs   []access.ID
	PossibleNames []string

	// Prerequisites has the addresses of the resources that the attribute's expression is known to depend on,
	// directly or not. Terraform applies those first.
	Prerequisites map[string]bool
}

// Sensitivity says which of a resource's values the plan marks as sensitive.
type Sensitivity struct {
	Name, TargetName, FallbackName bool
	// Keys has the permissions whose key or flags are sensitive.
	Keys []access.Key
	// PropertyValues has the properties whose value is sensitive.
	// PropertyNames means that the whole map is, including its keys.
	PropertyValues []string
	PropertyNames  bool
	// MemberGroups has the usernames whose entry in members is sensitive.
	// MemberNames means that the whole map is, including its keys.
	MemberGroups []string
	MemberNames  bool
}
