package access

import (
	"errors"
	"fmt"
)

const (
	// CatalogueHint tells the user where to look up permission keys.
	CatalogueHint = "The unifiedassurance_permissions data source lists them all."

	// RetiredHint tells the user how to get past something that the server no longer has.
	// It mentions destroy, because terraform destroy starts with an ordinary plan, which would fail too.
	RetiredHint = "If the server no longer has it, take it out of the configuration; terraform destroy needs that too."
)

// ErrGone means that a record no longer exists, as proved by a complete list from the server.
var ErrGone = errors.New("the server no longer has it; plan again to create it anew")

// ErrNameNotFound is the sentinel of the problem that no record has the name that a user gave.
var ErrNameNotFound = errors.New("no record has that name")

// ErrAmbiguousName is the sentinel of the problem that several records have the name that a user gave.
var ErrAmbiguousName = errors.New("several records have that name")

// Field is a resource attribute that a problem can be about.
type Field string

// The fields, spelt as in the resources' schemas.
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

// Problem is an error or a warning that the user can act on. The provider shows it as a diagnostic.
// Use errors.Join to return several.
type Problem struct {
	// Summary says what failed. Detail gives the cause and the next step.
	Summary, Detail string

	// The following fields say what the problem is about, as exactly as is known.
	Field    Field
	Key      Key
	Flag     string
	Property string

	// Sentinel, if set, lets callers recognize the problem with errors.Is.
	Sentinel error
}

// Problemf returns a problem that is not yet tied to an attribute.
func Problemf(summary, format string, args ...any) *Problem {
	return &Problem{Summary: summary, Detail: fmt.Sprintf(format, args...)}
}

func (p *Problem) Error() string {
	return p.Detail
}

func (p *Problem) Unwrap() error {
	return p.Sentinel
}

// OnField ties the problem to an attribute.
func (p *Problem) OnField(field Field) *Problem {
	p.Field = field
	return p
}

// OnProperty ties the problem to one of a group's properties.
func (p *Problem) OnProperty(name string) *Problem {
	p.Property = name
	return p.OnField(FieldProperties)
}

// OnKey ties the problem to one permission.
func (p *Problem) OnKey(key Key) *Problem {
	p.Key = key
	return p.OnField(FieldPermissions)
}

// OnGrant ties the problem to the first of the given operations of one permission.
func (p *Problem) OnGrant(key Key, atFault Grant) *Problem {
	operations := atFault.Operations()
	if len(operations) > 0 {
		p.Flag = operations[0].String()
	}
	return p.OnKey(key)
}

// WithField ties err to an attribute if err is a *Problem. It returns any other error unchanged.
func WithField(err error, field Field) error {
	problem, isProblem := errors.AsType[*Problem](err)
	if isProblem {
		return problem.OnField(field)
	}
	return err
}

// SplitErrors undoes errors.Join, at any depth.
func SplitErrors(err error) []error {
	if err == nil {
		return nil
	}
	joined, isJoined := err.(interface{ Unwrap() []error })
	if !isJoined {
		return []error{err}
	}
	var parts []error
	for _, part := range joined.Unwrap() {
		parts = append(parts, SplitErrors(part)...)
	}
	return parts
}
