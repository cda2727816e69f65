package collection

import (
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// attributeOfField maps the fields that the server complains about to the resources' attributes.
var attributeOfField = map[api.Field]access.Field{
	api.FieldRoleName:    access.FieldName,
	api.FieldGroupName:   access.FieldName,
	api.FieldDescription: access.FieldDescription,
	api.FieldPermissions: access.FieldPermissions,
	api.FieldRoleID:      access.FieldRoleID,
	api.FieldProperties:  access.FieldProperties,
}

// Problems converts any error to problems that can be shown to the user.
// The summary is used for errors that do not have one of their own.
func Problems(summary string, err error) []*access.Problem {
	var problems []*access.Problem
	for _, part := range access.SplitErrors(err) {
		problem, isProblem := errors.AsType[*access.Problem](part)
		failure, isRequestError := errors.AsType[*api.Error](part)
		switch {
		case isProblem:
			problems = append(problems, problem)
		case isRequestError && len(failure.Details) > 0:
			problems = append(problems, problemsByField(summary, failure)...)
		default:
			problems = append(problems, &access.Problem{Summary: summary, Detail: part.Error()})
		}
	}
	return problems
}

// problemsByField returns one problem for each field that the server complained about,
// so that Terraform can show each complaint at the right line.
func problemsByField(summary string, failure *api.Error) []*access.Problem {
	var fields []string
	for _, detail := range failure.Details {
		fields = append(fields, detail.Field)
	}
	slices.Sort(fields)

	var problems []*access.Problem
	for _, field := range slices.Compact(fields) {
		problems = append(problems, &access.Problem{
			Summary: summary,
			Detail:  failure.MessageAbout(field),
			Field:   attributeOfField[api.Field(field)],
		})
	}
	return problems
}
