// Package review says who gains and loses what by a plan. It is plain values, with no I/O.
package review

import (
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Plan is what a Terraform plan does to one server.
type Plan struct {
	Steps []Step
	// Prior is every resource of ours in the plan's prior state.
	Prior []Step
	// Sensitive has the texts that must not be shown, folded as names are.
	Sensitive map[string]bool
}

// Step is one create, update or destroy. A replacement is two.
type Step struct {
	Address string
	// Type is the resource's.
	Type string
	// Before is nil for a create, and After for a destroy.
	Before, After *Values
	// Follows has the places of the steps that Terraform finishes first.
	Follows []int
}

// Values are a resource's attributes. A record that the plan creates has a negative ID.
type Values struct {
	ID access.ID
	// Name is a role's, a group's or a user's. It is empty if it is unknown.
	Name string
	// Ref is the role of a grant or a group, or the group of a member.
	Ref      Ref
	Fallback access.ID

	Grants access.Grants
	// Pending has the flags that are unknown. HasOpenKeys means that the keys are unknown too.
	Pending     access.Grants
	HasOpenKeys bool

	// Properties has "" for a value that is unknown.
	Properties access.Properties
	// Unknown names the attributes that matter and are known only after apply, but for Ref.
	Unknown []string
}

// Ref is every record that an ID may turn out to be. With none, nothing is known of it.
type Ref struct {
	IDs []access.ID
	// Names are of records that a data source looks up during the apply.
	Names []string
}

// only is zero unless the reference is settled.
func (r Ref) only() access.ID {
	if len(r.IDs) != 1 {
		return 0
	}
	return r.IDs[0]
}

const masked = "(sensitive)"

func (p Plan) show(text string) string {
	if len(p.Sensitive) > 0 && p.Sensitive[access.FoldName(text)] {
		return masked
	}
	return text
}

// Rule is a -forbid: an operation of a permission or, if its grant is blank, anything of it.
type Rule struct {
	Key   access.Key
	Grant access.Grant
}

// ParseRule reads KEY or KEY:OPERATION.
func ParseRule(text string) (Rule, error) {
	rule := Rule{Key: access.Key(text)}
	if at := strings.LastIndex(text, ":"); at >= 0 {
		rule.Key = access.Key(text[:at])
		op, err := access.ParseOperation(rule.Key, text[at+1:])
		if err != nil {
			return rule, err
		}
		rule.Grant[op] = true
	}
	return rule, rule.Key.Validate()
}

func (r Rule) String() string { return strings.TrimSuffix(string(r.Key)+":"+r.Grant.String(), ":") }

func (r Rule) isBrokenBy(gains access.Grants) bool {
	gained, isGained := gains[r.Key]
	return isGained && r.Grant.Without(gained).IsBlank()
}
