package judge

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// Findings is all that a review has to say. Every name and value from the plan or the server is a
// prose.Text, so that the report can hide those in Sensitive. An address is never sensitive.
type Findings struct {
	Server string
	// IsPartial means that the plan covers only part of the configuration.
	IsPartial bool
	// HidesBlankGrants means that someone gets another role, on a server that does not show which roles
	// have a permission without operations. Changes may then lack those permissions.
	HidesBlankGrants bool
	// IgnoresHidden is the policy's setting.
	IgnoresHidden bool

	Changes []Change
	// Moves is nil if the account may not read users.
	Moves, NextPlanMoves []Move
	Renames              []simulate.Rename
	OutsideChanges       []simulate.OutsideChange

	Refusals, Warnings, Unknown []simulate.Note
	// FollowOnRefusals counts the resources that are left out of Refusals because they fail only by one of those.
	FollowOnRefusals int

	// Breaches has the rules that are broken or cannot be ruled out.
	Breaches   []Breach
	Exceptions []UsedException
	// Lockout has what the applying account certainly loses of what it needs.
	Lockout []Permission
	// Unjudged says for whom the server does not show enough to judge the policy. The review then has no verdict.
	Unjudged []prose.Text

	Sensitive prose.Sources
}

// Change describes what changes for all users who go from one group to another, or who stay in one.
type Change struct {
	// FromGroup is empty for a new group, and ToGroup for a destroyed one. A role is empty if it is not known.
	FromGroup, ToGroup, FromRole, ToRole prose.Text
	// Users is nil if the account may not read users.
	Users []User
	// SubgroupUsers have the group as a subgroup, so a change of its properties reaches them too.
	SubgroupUsers []prose.Text

	Gains, Loses []Permission
	Properties   []PropertyChange

	// Addresses has the resources that cause the change, and RoleAddresses those of them that write to the role.
	Addresses, RoleAddresses []string
	// IsInferred means that the change rests on an unknown ID whose expression refers to only one record.
	IsInferred bool

	IsStay bool
	// ChangedRole is the ID of the role if the group keeps it, so that the gains and losses are the role's own.
	ChangedRole access.ID
	// IsUnrestricted is for a new group that has no restriction.
	IsUnrestricted bool
	// MovesToEmptyRole means that the users move to a group whose role certainly grants nothing.
	MovesToEmptyRole bool
}

// User is someone whom a change reaches.
type User struct {
	Name       prose.Text
	IsDisabled bool
}

// Permission is a permission that is gained or lost. If its key is hidden, its operations must be too.
type Permission struct {
	Key        prose.Text
	Operations access.Grant
	Risk       Risk
}

// PropertyChange has an empty value on the side where the property is not set.
type PropertyChange struct {
	Name, Before, After prose.Text
	// These are worked out from the real values, which the report may have to hide.
	RestrictedBefore, RestrictsAfter, IsMenu bool
}

// Risk orders the lines of a report. A lower value is riskier.
type Risk int

// The risks.
const (
	RiskForbidden Risk = iota
	RiskOwnershipOverride
	RiskAccessControl
	RiskLiftedRestriction
	RiskOtherGain
	RiskLoss
)

// Move is a user whose group changes. A group is empty if there is none, or it is not known.
type Move struct {
	User, From, To prose.Text
}

// Breach is a rule that is broken or cannot be ruled out.
type Breach struct {
	Rule, Reason prose.Text
	Addresses    []string
	// These are set for a rule of a policy. User is empty for a group without members, or for a user who is unknown.
	User, Group, Role prose.Text
	// Exception is the line of the policy that would allow the breach.
	Exception prose.Text
}

// UsedException is an exception without which the plan would break a rule.
type UsedException struct {
	Rule prose.Text
	Line int
	// Exactly one of User and Group is set.
	User, Group, Reason prose.Text
	Until               access.LastDay
	// Users has the users whom it covers in this plan.
	Users []prose.Text
}
