package simulate

import (
	"cmp"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// Result is what a plan does to a server: what is certain, what is possible, and what would be refused.
type Result struct {
	// After has only what is certain. Whatever depends on a value that is unknown until apply, or on the
	// order of steps, is in the fields below. A report can then leave it out, and a rule can assume the worst.
	Before, After access.Snapshot
	// Account is the user who will apply the plan. It is the zero user if the server does not list them.
	Account access.User

	// Roles, Groups and Users say what the plan does to each record that it touches.
	Roles  map[access.ID]RoleEffect
	Groups map[access.ID]GroupEffect
	Users  map[access.ID]UserEffect

	// PossibleMoves has the groups that users may end up in, or pass through.
	PossibleMoves []PossibleMove
	// NextPlanMoves has the unlisted members of groups that become exclusive. The next plan evicts them.
	NextPlanMoves []PossibleMove
	// FutureUsers has the listed usernames that have no account yet.
	FutureUsers []string

	Renames        []Rename
	OutsideChanges []OutsideChange

	// Refusals fail in every order of steps. Something that fails in only some orders is a warning.
	Refusals, Warnings, Unknown []Note
	// FollowOnRefusals has the addresses of the resources that fail only because of another's refusal.
	FollowOnRefusals map[string]bool
	// IsPartial and Deferred are those of the plan.
	IsPartial bool
	Deferred  []string

	// Sensitive has the values that the plan marks as sensitive.
	Sensitive prose.Sources
}

// Note is a remark about one resource.
type Note struct {
	Address string
	Text    prose.Text
}

// Condition says what something that is not certain depends on. The zero value stands for "certain".
type Condition struct {
	// Address is the resource whose unknown value, or whose place in the order of steps, decides.
	Address string
	// Reason is a whole sentence or two that names the resource.
	Reason prose.Text
}

// IsCertain reports whether there is no condition.
func (c Condition) IsCertain() bool {
	return c.Reason.IsEmpty()
}

// Or returns c, or other if c is no condition.
func (c Condition) Or(other Condition) Condition {
	if c.IsCertain() {
		return other
	}
	return c
}

// Until is the condition of a state that lasts only until a resource is applied.
func Until(address string) Condition {
	return Condition{Address: address, Reason: prose.Sentence(
		"It may happen during the apply, until Terraform has applied %s, and it lasts if that step fails. Use two applies.", prose.Code(address))}
}

// Cause is a resource that causes a change.
type Cause struct {
	Address string
	// IsInferred means that the resource's ID attribute is unknown, and can reach only one record.
	IsInferred bool
}

// RoleEffect is what a plan does to one role's grants.
type RoleEffect struct {
	Writes []RoleWrite
	// PossibleGrants has what the role may get in addition.
	PossibleGrants []PossibleGrant
}

// RoleWrite is one resource's change to a role's grants.
type RoleWrite struct {
	Cause
	Change access.RoleChange
}

// PossibleGrant is something that a role may get, depending on a value that is unknown until apply.
type PossibleGrant struct {
	Condition
	Grants access.Grants
	// IsAnything means that even the permissions are unknown.
	IsAnything bool
}

// GroupEffect is what a plan does to one group.
type GroupEffect struct {
	// WrittenBy has no address unless the plan creates or updates the group.
	WrittenBy Cause
	Planned   Group
	// ChangesAccess is false for a plain rename.
	ChangesAccess bool
	// PossibleRoles is set if the group's role is not certain. RoleCondition then says why.
	PossibleRoles []access.ID
	RoleCondition Condition
	// DestroyedBy is the address of the resource that destroys the group, if there is one.
	DestroyedBy string
}

// UserEffect is what a plan does to one user.
type UserEffect struct {
	// MovedBy is set if the user certainly ends in another group.
	MovedBy []Cause
	// Prerequisites has the resources that Terraform applies before that move.
	Prerequisites Prerequisites
	// Unsettled is set if the user's final group is not certain. PossibleMoves then has the choices.
	Unsettled Condition
}

// PossibleMove has the groups that a user may get into, for good or for a moment.
type PossibleMove struct {
	Condition
	// User is the zero value if the user is unknown. It has only a username if they have no account yet.
	User access.User
	To   []access.ID
	// IsTemporary means that the user passes through the group during the apply.
	IsTemporary   bool
	Prerequisites Prerequisites
}

// IsAnyone reports whether the move may be that of any user.
func (m PossibleMove) IsAnyone() bool {
	return m.User.ID == 0 && m.User.Username == ""
}

// Rename is a role or a group that gets another name. It changes no account's access, but an identity
// provider matches people to a group by its name. After a restore, it may also be the only sign that an
// ID in state now means someone else's record.
type Rename struct {
	Address  string
	Kind     access.Kind
	From, To prose.Text
}

// IsUnsettled reports whether a user's final group is not certain.
func (r *Result) IsUnsettled(user access.ID) bool {
	return !r.Users[user].Unsettled.IsCertain()
}

// RoleName returns the name of a role for a sentence. It prefers the name after the apply.
func (r *Result) RoleName(id access.ID) prose.Text {
	return prose.Record(access.RoleKind, access.Ref{ID: id, Name: cmp.Or(r.After.Roles[id].Name, r.Before.Roles[id].Name)})
}

// GroupName is like RoleName, for a group.
func (r *Result) GroupName(id access.ID) prose.Text {
	if id == 0 {
		return prose.Words("no group")
	}
	return prose.Record(access.GroupKind, access.Ref{ID: id, Name: cmp.Or(r.After.Groups[id].Name, r.Before.Groups[id].Name)})
}

func (r *Result) addRefusal(step Step, text prose.Text) {
	r.Refusals = addNote(r.Refusals, step, text)
}

func (r *Result) addWarning(step Step, text prose.Text) {
	r.Warnings = addNote(r.Warnings, step, text)
}

func (r *Result) addUnknown(step Step, text prose.Text) {
	r.Unknown = addNote(r.Unknown, step, text)
}

// addNote skips a note that repeats the last one, as the entries of one resource's map can.
func addNote(notes []Note, step Step, text prose.Text) []Note {
	if len(notes) > 0 {
		last := notes[len(notes)-1]
		if last.Address == step.Address && last.Text.Plain() == text.Plain() {
			return notes
		}
	}
	return append(notes, Note{Address: step.Address, Text: text})
}
