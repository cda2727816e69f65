package check

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mitchellh/go-wordwrap"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/transport"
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

// report prints plain lines, which read alike in a terminal and in a log.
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

func (r *report) fail(step string, err error) { r.flag(failed, step, err) }

// flag gives an error's cause and next step, and then any more lines.
func (r *report) flag(m mark, step string, err error, more ...string) {
	status := ""
	if failure, ok := errors.AsType[*transport.Error](err); ok && failure.Status != 0 {
		status = fmt.Sprintf(" (HTTP %d)", failure.Status)
	}
	r.step(m, step, status, strings.Join(append([]string{describe(err)}, more...), "\n"))
}

func (r *report) step(m mark, step, status, text string) {
	if r.steps == nil {
		r.steps = map[mark][]string{}
	}
	r.steps[m] = append(r.steps[m], step+status)
	r.hang(fmt.Sprintf("%-*s", indent, fmt.Sprintf("%-4s  %s", m, step)), text)
}

// hang wraps text beside a head.
func (r *report) hang(head, text string) {
	text = wordwrap.WrapString(strings.ReplaceAll(text, "\n\n", "\n"), uint(width-len(head)))
	r.print(head + strings.ReplaceAll(text, "\n", "\n"+strings.Repeat(" ", len(head))))
}

func (r *report) paragraph(format string, args ...any) {
	r.print("\n" + wordwrap.WrapString(fmt.Sprintf(format, args...), width))
}

// print goes on without a reader, as what was made must still be removed.
func (r *report) print(line string) { _, _ = fmt.Fprintln(r.out, line) }

func (r *report) hasFailed() bool { return len(r.steps[failed]) > 0 }

// summary has the steps without their text, which may name a host.
func (r *report) summary() string {
	var lines []string
	for _, m := range []mark{passed, warned, failed} {
		if steps := r.steps[m]; steps != nil {
			lines = append(lines, fmt.Sprintf("%s: %s", m, strings.Join(slices.Compact(steps), ", ")))
		}
	}
	return strings.Join(lines, "\n")
}

// describe keeps a problem's first paragraph: the others speak of state, or list a group's members.
func describe(err error) string {
	var parts []string
	for _, err := range access.Split(err) {
		if problem, ok := errors.AsType[*access.Problem](err); ok {
			cause, _, _ := strings.Cut(problem.Detail, "\n\n")
			parts = append(parts, problem.Summary+". "+cause)
		} else {
			parts = append(parts, err.Error())
		}
	}
	return strings.Join(parts, "\n")
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
