package check

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mitchellh/go-wordwrap"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

const (
	width = 100
	// indent lines a step's text up after its mark and its name.
	indent = len("FAIL  server certificate  ")
)

type mark string

const (
	passed mark = "ok"
	noted  mark = "info"
	warned mark = "warn"
	failed mark = "FAIL"
)

// report prints plain text, which looks the same in a terminal and in a log.
type report struct {
	out   io.Writer
	steps map[mark][]string
}

func (r *report) pass(step, format string, args ...any) {
	r.step(passed, step, "", fmt.Sprintf(format, args...))
}

func (r *report) warn(step, format string, args ...any) {
	r.step(warned, step, "", fmt.Sprintf(format, args...))
}

func (r *report) fail(step string, err error) { r.reportError(failed, step, err) }

// reportError prints a step with the error's cause and next step, followed by any further lines.
func (r *report) reportError(m mark, step string, err error, more ...string) {
	status := ""
	failure, isRequestError := errors.AsType[*api.Error](err)
	if isRequestError && failure.Status != 0 {
		status = fmt.Sprintf(" (HTTP %d)", failure.Status)
	}
	r.step(m, step, status, strings.Join(append([]string{describeError(err)}, more...), "\n"))
}

func (r *report) step(m mark, step, status, text string) {
	if r.steps == nil {
		r.steps = map[mark][]string{}
	}
	r.steps[m] = append(r.steps[m], step+status)
	r.printIndented(fmt.Sprintf("%-*s", indent, fmt.Sprintf("%-4s  %s", m, step)), text)
}

// printIndented prints the head, followed by the text wrapped so that it lines up after the head.
func (r *report) printIndented(head, text string) {
	text = wordwrap.WrapString(strings.ReplaceAll(text, "\n\n", "\n"), uint(width-len(head)))
	r.print(head + strings.ReplaceAll(text, "\n", "\n"+strings.Repeat(" ", len(head))))
}

func (r *report) paragraph(format string, args ...any) {
	r.print("\n" + wordwrap.WrapString(fmt.Sprintf(format, args...), width))
}

// print ignores errors, because the check must still clean up after its output has been closed.
func (r *report) print(line string) { _, _ = fmt.Fprintln(r.out, line) }

func (r *report) hasFailed() bool { return len(r.steps[failed]) > 0 }

// summary lists the steps without their text, which may name a host.
func (r *report) summary() string {
	var lines []string
	for _, m := range []mark{passed, warned, failed} {
		steps := r.steps[m]
		if len(steps) > 0 {
			lines = append(lines, fmt.Sprintf("%s: %s", m, strings.Join(slices.Compact(steps), ", ")))
		}
	}
	return strings.Join(lines, "\n")
}

// summaryOnly reduces a problem to its summary, because the detail may name the site's own groups or properties.
func summaryOnly(err error) error {
	problem, isProblem := errors.AsType[*access.Problem](err)
	if isProblem {
		return errors.New(problem.Summary + ".")
	}
	return err
}

// describeError keeps only the first paragraph of a problem. The others are about Terraform's state,
// or list a group's members.
func describeError(err error) string {
	var parts []string
	for _, err := range access.SplitErrors(err) {
		problem, isProblem := errors.AsType[*access.Problem](err)
		if isProblem {
			cause, _, _ := strings.Cut(problem.Detail, "\n\n")
			parts = append(parts, problem.Summary+". "+cause)
		} else {
			parts = append(parts, err.Error())
		}
	}
	return strings.Join(parts, "\n")
}
