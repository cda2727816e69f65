package base

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
)

// AddError adds a diagnostic for each problem in err, without pointing at an attribute. It reports
// whether err was not nil. The summary is used for errors that do not have one of their own.
func AddError(diags *diag.Diagnostics, summary string, err error) bool {
	return At(path.Empty()).AddError(diags, summary, err)
}

// AddWarning adds a warning that does not point at an attribute. It does nothing if problem is nil.
func AddWarning(diags *diag.Diagnostics, problem *access.Problem) {
	At(path.Empty()).AddWarning(diags, problem)
}

// Locator returns the attribute that a problem is about, so that Terraform can show its line.
// It returns the empty path if there is none.
type Locator func(*access.Problem) path.Path

// At returns a Locator that points every problem at the same attribute.
func At(attribute path.Path) Locator {
	return func(*access.Problem) path.Path { return attribute }
}

// AtFields returns a Locator that points a problem at its field, if that is one of the given fields.
func AtFields(fields ...access.Field) Locator {
	return func(problem *access.Problem) path.Path {
		if !slices.Contains(fields, problem.Field) {
			return path.Empty()
		}
		attribute := path.Root(string(problem.Field))
		mapKey := cmp.Or(string(problem.Key), problem.Property)
		if mapKey != "" {
			return attribute.AtMapKey(mapKey)
		}
		return attribute
	}
}

// AddError is like the function AddError, but points each diagnostic at its attribute.
func (locate Locator) AddError(diags *diag.Diagnostics, summary string, err error) bool {
	for _, problem := range collection.Problems(summary, err) {
		diags.Append(locate.withPath(problem, diag.NewErrorDiagnostic(problem.Summary, problem.Detail)))
	}
	return err != nil
}

// AddWarning is like the function AddWarning, but points the warning at its attribute.
func (locate Locator) AddWarning(diags *diag.Diagnostics, problem *access.Problem) {
	if problem != nil {
		diags.Append(locate.withPath(problem, diag.NewWarningDiagnostic(problem.Summary, problem.Detail)))
	}
}

func (locate Locator) withPath(problem *access.Problem, diagnostic diag.Diagnostic) diag.Diagnostic {
	attribute := locate(problem)
	if len(attribute.Steps()) == 0 {
		return diagnostic
	}
	return diag.WithPath(attribute, diagnostic)
}

// ExplainTaint says what to do next if a create has failed after it made the record.
func ExplainTaint(diags *diag.Diagnostics, kind access.Kind, name string) {
	if diags.HasError() {
		diags.AddError(fmt.Sprintf("%s %q exists, and is tainted", kind.Title, name),
			fmt.Sprintf("The %s was created and is in state, but because of the other error Terraform marks it as tainted. %s", kind.Noun, kind.UntaintHint()))
	}
}
