package access

import (
	"errors"
	"fmt"
)

// SeeCatalogue is the next step after a key that is wrong.
const SeeCatalogue = "The unifiedassurance_permissions data source lists them all."

// IfRetired is the way past a name that the server has dropped. A destroy begins with an ordinary plan, which such a name fails.
const IfRetired = "If the server has retired it, take it out of the configuration; a destroy needs that too."

// ErrGone means that a complete list from the server lacks the record.
var ErrGone = errors.New("the server no longer has it; plan again to create it anew")

// Field is an attribute that a problem can be about.
type Field string

// The fields, as the resources spell them.
const (
	FieldName        Field = "name"
	FieldDescription Field = "description"
	FieldPermissions Field = "permissions"
	FieldRoleID      Field = "role_id"
	FieldProperties  Field = "properties"
	FieldUsername    Field = "username"
	FieldGroupID     Field = "user_group_id"
	FieldFallbackID  Field = "fallback_user_group_id"
)

// Problem is a fault that the user can act on. Several are joined with errors.Join.
type Problem struct {
	// Summary says what failed, and Detail the cause and the next step.
	Summary, Detail string
	// Field, Key and Flag say where the fault is, as exactly as is known.
	Field Field
	Key   Key
	Flag  string
}

func (p *Problem) Error() string { return p.Detail }

// Problemf is a problem with no place yet.
func Problemf(summary, format string, args ...any) *Problem {
	return &Problem{Summary: summary, Detail: fmt.Sprintf(format, args...)}
}

// On places the problem on a field.
func (p *Problem) On(field Field) *Problem {
	p.Field = field
	return p
}

// OnProperty places the problem on one of a group's properties.
func (p *Problem) OnProperty(name string) *Problem {
	p.Key = Key(name)
	return p.On(FieldProperties)
}

// Place puts an error on a field, if it is a problem.
func Place(err error, field Field) error {
	if problem, ok := errors.AsType[*Problem](err); ok {
		return problem.On(field)
	}
	return err
}

// OnKey places the problem on a permission.
func (p *Problem) OnKey(key Key) *Problem {
	p.Key = key
	return p.On(FieldPermissions)
}

// OnGrant places the problem on the first of the operations at fault.
func (p *Problem) OnGrant(key Key, at Grant) *Problem {
	if operations := at.Operations(); len(operations) > 0 {
		p.Flag = operations[0].String()
	}
	return p.OnKey(key)
}

// Split takes joined errors apart.
func Split(err error) []error {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		if err == nil {
			return nil
		}
		return []error{err}
	}
	var all []error
	for _, part := range joined.Unwrap() {
		all = append(all, Split(part)...)
	}
	return all
}
