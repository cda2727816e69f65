package drift

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// Report is what the drift command prints.
type Report struct {
	Server string
	// Comparison has the differences that exist when the command ends.
	Comparison
	// The remaining fields are for -write. See Edits.
	TriedToWrite, IsBlocked bool
	Written                 []Difference
	ChangedPaths            []string
	AddedImports            bool
}

// WriteMarkdown writes the report for a person. All text from the server or the files is in code spans.
func (r Report) WriteMarkdown(out io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "# Drift of %s\n\n%s\n", prose.CodeSpan(r.Server), r.headline())

	text.WriteString(prose.Section("Written to the files", r.Written, func(d Difference) string { return d.Summary.Markdown() }))
	text.WriteString(prose.Section("Differences", r.Differences, describeDifference))
	text.WriteString(prose.Section("Warnings", r.Warnings, prose.Text.Markdown))
	text.WriteString(prose.Section("What to do", r.nextSteps(), func(step string) string { return step }))

	_, err := io.WriteString(out, text.String())
	return err
}

func (r Report) headline() string {
	count := access.Count(len(r.Differences), "difference")
	switch {
	case r.IsBlocked:
		return "Nothing was written, because the server lacks the name of an entry. Correct or delete that entry first."
	case len(r.Written) > 0:
		return fmt.Sprintf("Wrote %s to %s, and left %d.",
			access.Count(len(r.Written), "difference"), prose.ListOf(r.ChangedPaths, prose.Code).Markdown(), len(r.Differences))
	case len(r.Differences) == 0:
		return "The files describe the server."
	default:
		return "Found " + count + " between the server and the files."
	}
}

func describeDifference(d Difference) string {
	text := d.Summary.Markdown()
	if d.Place.Path != "" {
		text = prose.CodeSpan(yamlfile.Place(d.Place.Path, d.Place.Line)) + ": " + text
	}
	if !d.LeftBecause.IsEmpty() {
		text += "\n  - `-write` leaves this. " + d.LeftBecause.Markdown()
	}
	return text
}

func (r Report) nextSteps() []string {
	var steps []string
	if len(r.Written) > 0 {
		steps = append(steps, "Read `git diff`, and open a pull request with it. `git checkout -p` takes out what you do not want to keep, and the apply then undoes that.")
	}
	if r.AddedImports {
		steps = append(steps, "`imports.tf` has a block for each new role and group. After the apply, run `terraform apply -refresh-only`, and delete that file.")
	}
	if len(r.Differences) == 0 {
		return steps
	}
	steps = append(steps, "To undo the differences, apply. That leaves a role or a group that is in no file, so delete such a one in the web interface.")
	if !r.TriedToWrite {
		steps = append(steps, "To keep them, run `drift -write`, and open a pull request with the result.")
	}
	return steps
}

// differenceJSON is a released format.
type differenceJSON struct {
	Kind    Kind   `json:"kind"`
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// File and Line are nil if the files have no entry.
	File        *string `json:"file"`
	Line        *int    `json:"line"`
	LeftBecause string  `json:"left_because,omitempty"`
}

// WriteJSON writes the report for a program.
func (r Report) WriteJSON(out io.Writer) error {
	document := struct {
		FormatVersion string           `json:"format_version"`
		Server        string           `json:"server"`
		Warnings      []string         `json:"warnings"`
		Differences   []differenceJSON `json:"differences"`
		Written       []differenceJSON `json:"written"`
	}{FormatVersion: "1", Server: r.Server, Warnings: []string{}, Differences: toJSON(r.Differences), Written: toJSON(r.Written)}
	if r.IsBlocked {
		document.Warnings = append(document.Warnings, r.headline())
	}
	for _, warning := range r.Warnings {
		document.Warnings = append(document.Warnings, warning.Plain())
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

func toJSON(differences []Difference) []differenceJSON {
	converted := make([]differenceJSON, len(differences))
	for i, d := range differences {
		converted[i] = differenceJSON{Kind: d.Kind, Name: d.Name, Summary: d.Summary.Plain(), LeftBecause: d.LeftBecause.Plain()}
		if d.Place.Path != "" {
			converted[i].File, converted[i].Line = &d.Place.Path, &d.Place.Line
		}
	}
	return converted
}
