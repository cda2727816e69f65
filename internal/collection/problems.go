package collection

import (
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/transport"
)

var fields = map[api.Field]access.Field{
	api.FieldRoleName: access.FieldName, api.FieldGroupName: access.FieldName, api.FieldDescription: access.FieldDescription,
	api.FieldPermissions: access.FieldPermissions, api.FieldRoleID: access.FieldRoleID, api.FieldProperties: access.FieldProperties,
}

// Problems turns any error into problems, with the server's words about a field
// on that field. The summary serves for errors that bring none of their own.
func Problems(summary string, err error) (problems []*access.Problem) {
	for _, err := range access.Split(err) {
		if problem, ok := errors.AsType[*access.Problem](err); ok {
			problems = append(problems, problem)
		} else if failure, ok := errors.AsType[*transport.Error](err); ok && len(failure.Details) > 0 {
			problems = append(problems, byField(summary, *failure)...)
		} else {
			problems = append(problems, &access.Problem{Summary: summary, Detail: err.Error()})
		}
	}
	return problems
}

func byField(summary string, failure transport.Error) (problems []*access.Problem) {
	details := map[string][]transport.Detail{}
	for _, detail := range failure.Details {
		details[detail.Field] = append(details[detail.Field], detail)
	}
	for _, field := range slices.Sorted(maps.Keys(details)) {
		failure.Details = details[field]
		problems = append(problems, &access.Problem{Summary: summary, Detail: failure.Error(), Field: fields[api.Field(field)]})
	}
	return problems
}

// NotVerified is the problem of a write that was accepted, and whose result could not be read.
func (c *Collection[R]) NotVerified(id access.ID, cause error) error {
	if errors.Is(cause, access.ErrGone) {
		return cause
	}
	return access.Problemf("Write not verified", "The server accepted the write to %s %d, but what it now holds could not be read. "+
		"The next plan will show it.\n\n%s", c.kind.Noun, id, cause)
}
