// Package report turns the findings of a review into Markdown or JSON. It is the last step of a review.
//
// Sensitive values are hidden in hide.go, and the Markdown is kept within its size limit in markdown.go.
// Start reading at New.
//
// The package does no I/O, and imports only access, policy, prose, judge and simulate.
package report

import (
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/judge"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// Report is the result of a review. Its JSON is a released format. See judge.Findings for the fields.
type Report struct {
	FormatVersion    string `json:"format_version"`
	Server           string `json:"server"`
	Partial          bool   `json:"partial"`
	HidesBlankGrants bool   `json:"hides_permissions_without_operations"`
	IgnoresHidden    bool   `json:"ignores_hidden_permissions"`

	Changes []Change `json:"changes"`
	// Moves is nil if the account may not read users.
	Moves          []Move          `json:"moves"`
	NextPlanMoves  []Move          `json:"next_plan_moves"`
	OutsideChanges []OutsideChange `json:"outside_changes"`
	Renames        []Rename        `json:"renames"`

	FollowOnRefusals int `json:"follow_on_refusals"`
	// Refusals fail in every order of steps. Warnings do not affect the result.
	Refusals   []Finding       `json:"refusals"`
	Warnings   []Finding       `json:"warnings"`
	Unknown    []Finding       `json:"unknown"`
	Forbidden  []Breach        `json:"forbidden"`
	Exceptions []UsedException `json:"exceptions"`
	// Lockout is nil if there is none.
	Lockout map[string][]string `json:"lockout"`
}

// Finding is a remark about one resource.
type Finding struct {
	Address string `json:"address"`
	Reason  string `json:"reason"`

	reason prose.Text
}

// Move is a user whose group changes. A group is nil if there is none, or it is not known.
type Move struct {
	User      string  `json:"user"`
	FromGroup *string `json:"from_group"`
	ToGroup   *string `json:"to_group"`
}

// OutsideChange is a role, a group or a person that someone has changed outside Terraform.
type OutsideChange struct {
	Address string `json:"address"`
	// Kind is "role", "user group" or "user".
	Kind   string `json:"kind"`
	Name   string `json:"name"`
	Change string `json:"change"`
	Undone bool   `json:"undone"`

	change prose.Text
}

// Rename is a role or a group that gets another name.
type Rename struct {
	Address string `json:"address"`
	// Kind is "role" or "user group".
	Kind string `json:"kind"`
	From string `json:"from"`
	To   string `json:"to"`
}

// Breach is a rule that is broken or cannot be ruled out.
type Breach struct {
	Rule      string   `json:"rule"`
	Reason    string   `json:"reason"`
	Addresses []string `json:"addresses"`
	User      string   `json:"user,omitempty"`
	UserGroup string   `json:"user_group,omitempty"`
	Role      string   `json:"role,omitempty"`
	Exception string   `json:"exception,omitempty"`

	reason prose.Text
}

// UsedException is an exception without which the plan would break a rule.
type UsedException struct {
	Rule   string   `json:"rule"`
	Line   int      `json:"line"`
	User   string   `json:"user,omitempty"`
	Group  string   `json:"group,omitempty"`
	Until  string   `json:"until,omitempty"`
	Reason string   `json:"reason,omitempty"`
	Users  []string `json:"users"`
}

// New returns the report of some findings. If they have no verdict, it returns an error that says why.
func New(findings judge.Findings) (Report, error) {
	f := hideSensitive(findings)
	if len(f.Unjudged) > 0 {
		return Report{}, errors.Join(convertEach(f.Unjudged, func(text prose.Text) error { return errors.New(text.Plain()) })...)
	}

	report := Report{
		FormatVersion:    "1",
		Server:           f.Server,
		Partial:          f.IsPartial,
		HidesBlankGrants: f.HidesBlankGrants,
		IgnoresHidden:    f.IgnoresHidden,
		Changes:          convertEach(f.Changes, newChange),
		NextPlanMoves:    convertEach(f.NextPlanMoves, newMove),
		OutsideChanges:   convertEach(f.OutsideChanges, newOutsideChange),
		Renames:          convertEach(f.Renames, newRename),
		FollowOnRefusals: f.FollowOnRefusals,
		Refusals:         convertEach(f.Refusals, newFinding),
		Warnings:         convertEach(f.Warnings, newFinding),
		Unknown:          convertEach(f.Unknown, newFinding),
		Forbidden:        convertEach(f.Breaches, newBreach),
		Exceptions:       convertEach(f.Exceptions, newUsedException),
	}
	if f.Moves != nil {
		report.Moves = convertEach(f.Moves, newMove)
	}
	if len(f.Lockout) > 0 {
		report.Lockout = operationsByKey(f.Lockout)
	}
	return report, nil
}

// Passes reports whether the plan is fit to apply: nothing is refused, and every rule is ruled out.
func (r Report) Passes() bool {
	return len(r.Refusals)+r.FollowOnRefusals == 0 && len(r.Forbidden) == 0
}

// convertEach never returns nil, so that the JSON has [] and not null.
func convertEach[From, To any](values []From, convert func(From) To) []To {
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = convert(value)
	}
	return converted
}

func nilIfEmpty(text prose.Text) *string {
	if text.IsEmpty() {
		return nil
	}
	return new(text.Bare())
}

// sortedNames sorts what is shown, so that a hidden name cannot be guessed from its place.
func sortedNames(names []prose.Text) []string {
	shown := convertEach(names, prose.Text.Bare)
	slices.Sort(shown)
	return shown
}

func newFinding(note simulate.Note) Finding {
	return Finding{Address: note.Address, Reason: note.Text.Plain(), reason: note.Text}
}

func newMove(move judge.Move) Move {
	return Move{User: move.User.Bare(), FromGroup: nilIfEmpty(move.From), ToGroup: nilIfEmpty(move.To)}
}

func newOutsideChange(outside simulate.OutsideChange) OutsideChange {
	change := prose.List(outside.Parts)
	return OutsideChange{
		Address: outside.Address,
		Kind:    outside.Kind.Noun,
		Name:    outside.Name.Bare(),
		Change:  change.Plain(),
		Undone:  outside.IsUndone,
		change:  change,
	}
}

func newRename(rename simulate.Rename) Rename {
	return Rename{Address: rename.Address, Kind: rename.Kind.Noun, From: rename.From.Bare(), To: rename.To.Bare()}
}

func newBreach(breach judge.Breach) Breach {
	result := Breach{
		Rule:      breach.Rule.Bare(),
		Reason:    breach.Reason.Plain(),
		Addresses: breach.Addresses,
		User:      breach.User.Bare(),
		UserGroup: breach.Group.Bare(),
		Role:      breach.Role.Bare(),
		reason:    breach.Reason,
	}
	if !breach.Exception.IsHidden() {
		result.Exception = breach.Exception.Bare()
	}
	return result
}

func newUsedException(used judge.UsedException) UsedException {
	return UsedException{
		Rule:   used.Rule.Bare(),
		Line:   used.Line,
		User:   used.User.Bare(),
		Group:  used.Group.Bare(),
		Until:  used.Until.String(),
		Reason: used.Reason.Bare(),
		Users:  slices.Compact(sortedNames(used.Users)),
	}
}
