package base

import (
	"errors"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// Locator finds the attribute that a problem is about, or gives the empty path.
type Locator func(*access.Problem) path.Path

// At puts every problem on one attribute.
func At(attribute path.Path) Locator {
	return func(*access.Problem) path.Path { return attribute }
}

// Nowhere puts no problem on an attribute.
var Nowhere = At(path.Empty())

// Fail turns an error into diagnostics, and reports whether there was one. The
// summary serves for errors that bring none of their own.
func (locate Locator) Fail(diags *diag.Diagnostics, summary string, err error) bool {
	for _, err := range access.Split(err) {
		if problem, ok := errors.AsType[*access.Problem](err); ok {
			diags.Append(locate.attach(problem, diag.NewErrorDiagnostic(problem.Summary, problem.Detail)))
		} else if failure, ok := errors.AsType[*api.Error](err); ok && len(failure.Details) > 0 {
			locate.failFields(diags, summary, *failure)
		} else {
			diags.AddError(summary, err.Error())
		}
	}
	return err != nil
}

// failFields puts the server's words about a field on that field's attribute.
func (locate Locator) failFields(diags *diag.Diagnostics, summary string, failure api.Error) {
	byField := map[api.Field][]api.Detail{}
	for _, detail := range failure.Details {
		byField[detail.Field] = append(byField[detail.Field], detail)
	}
	for _, field := range slices.Sorted(maps.Keys(byField)) {
		failure.Details = byField[field]
		at := locate
		if field == "" {
			at = Nowhere
		}
		diags.Append(at.attach(&access.Problem{Field: field}, diag.NewErrorDiagnostic(summary, failure.Error())))
	}
}

// Warn adds a warning, unless the problem is nil.
func (locate Locator) Warn(diags *diag.Diagnostics, problem *access.Problem) {
	if problem != nil {
		diags.Append(locate.attach(problem, diag.NewWarningDiagnostic(problem.Summary, problem.Detail)))
	}
}

func (locate Locator) attach(problem *access.Problem, diagnostic diag.Diagnostic) diag.Diagnostic {
	if attribute := locate(problem); len(attribute.Steps()) > 0 {
		return diag.WithPath(attribute, diagnostic)
	}
	return diagnostic
}
