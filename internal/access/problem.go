package access

import (
	"errors"
	"fmt"

	"terraform-provider-unifiedassurance/internal/api"
)

const seeCatalogue = "The unifiedassurance_permissions data source lists them all."

// ErrGone means that a complete list from the server lacks the role.
var ErrGone = errors.New("the server no longer has the role; plan again to create it anew")

// Problem is a fault that the user can act on. Several are joined with errors.Join.
type Problem struct {
	// Summary says what failed, and Detail the cause and the next step.
	Summary, Detail string
	// Field, Key and Flag say where the fault is, as exactly as is known.
	Field api.Field
	Key   Key
	Flag  string
}

func (p *Problem) Error() string { return p.Detail }

func newProblem(summary, format string, args ...any) *Problem {
	return &Problem{Summary: summary, Detail: fmt.Sprintf(format, args...)}
}

func fieldProblem(field api.Field, summary, format string, args ...any) *Problem {
	problem := newProblem(summary, format, args...)
	problem.Field = field
	return problem
}

func keyProblem(key Key, summary, format string, args ...any) *Problem {
	problem := fieldProblem(api.FieldPermissions, summary, format, args...)
	problem.Key = key
	return problem
}

// grantProblem points at the first of the operations at fault.
func grantProblem(key Key, at Grant, summary, format string, args ...any) *Problem {
	problem := keyProblem(key, summary, format, args...)
	if operations := at.Operations(); len(operations) > 0 {
		problem.Flag = operations[0].String()
	}
	return problem
}

// The resource types, which import blocks in errors and in exports have to name.
const (
	RoleResource  = "unifiedassurance_role"
	GrantResource = "unifiedassurance_role_permission"
)

func importBlock(resourceType, id string) string {
	return fmt.Sprintf("  import {\n    to = %s.NAME\n    id = %q\n  }", resourceType, id)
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
