// Package policy reads the file that says what nobody may have, and judges people by it.
//
// Package audit judges the server as it is. A review compares each person before and after a plan.
// Start reading at Checker. Each kind of rule is a type that implements Kind.
//
// The package does no I/O, and imports only access, prose and yamlfile.
package policy

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// Policy is a policy file.
type Policy struct {
	Rules []Rule
	// MaxUsersLosingAccess is nil if the file sets no limit.
	MaxUsersLosingAccess *int
	// IgnoresHidden means that the rules judge only the permissions that the server shows.
	IgnoresHidden bool
}

// Rule says what nobody may have.
type Rule struct {
	Name string
	Line int

	kind Kind
	// onlyGroups limits the rule to the primary groups of these names. It is nil for a rule about everyone.
	onlyGroups []string
	exceptions []Exception
}

// Forbid returns a rule, without exceptions, that nobody may have what a pattern stands for.
func Forbid(pattern Pattern) Rule {
	return Rule{Name: pattern.String(), kind: &forbidAny{aboutPermissions{Patterns{pattern}}}}
}

// Kind is what a rule demands of one person. It knows nothing of exceptions, or of whom the rule is for.
type Kind interface {
	// Needs says what the server must have for the rule to mean anything.
	Needs() Needs
	// Offence returns what the person certainly has that the rule forbids.
	Offence(Person) Offence
	// CannotTell says why a person without an offence may still break the rule. It is empty if they certainly keep it.
	CannotTell(Person) Gap
	// Added returns what an offence adds to the one that the same person had before a plan. Neither is empty.
	Added(earlier, offence Offence) Offence
	// Describe completes the sentence "The user has ...".
	Describe(Person, Offence) prose.Text
}

// Needs has the permissions and the properties that a rule is about.
type Needs struct {
	Permissions Patterns
	Properties  []string
}

// Offence is what a person has that a rule forbids. The zero value means that they keep the rule.
type Offence struct {
	// Grants has the permissions of the person's role that are at fault.
	Grants access.Grants
	// Groups has the person's groups that are at fault, and Property says in what.
	Groups   []access.Group
	Property string
}

// IsEmpty reports whether the person keeps the rule.
func (o Offence) IsEmpty() bool {
	return len(o.Grants) == 0 && len(o.Groups) == 0
}

// Exception frees one user from a rule, or everyone whose primary group has a name.
type Exception struct {
	Line int
	// Exactly one of User and Group is set.
	User, Group string
	// Until is the zero value for an exception that does not end.
	Until  access.LastDay
	Reason string
}

// NeedsProperties reports whether a rule is about the properties of groups.
func (p Policy) NeedsProperties() bool {
	return slices.ContainsFunc(p.Rules, func(rule Rule) bool { return len(rule.kind.Needs().Properties) > 0 })
}
