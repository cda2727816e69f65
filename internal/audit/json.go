package audit

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"io"

	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
)

// formatVersion is that of the JSON, which is a released format.
const formatVersion = "1"

type violation struct {
	Rule string `json:"rule"`
	// User is nil for a group without members.
	User      *string `json:"user"`
	UserGroup string  `json:"user_group"`
	Role      *string `json:"role"`
	Reason    string  `json:"reason"`
	Exception string  `json:"exception"`
}

func newViolation(breach policy.Breach) violation {
	person := breach.Person
	v := violation{Rule: breach.Rule.Name, UserGroup: person.Group.Name, Reason: breach.Sentence("has").Plain(), Exception: breach.ExceptionLine().Plain()}
	if person.User.ID != 0 {
		v.User = &person.User.Username
	}
	if person.Role != nil {
		v.Role = &person.Role.Name
	}
	return v
}

// WriteJSON writes the report with one line for each user and each violation. That suits diff, and
// the text of a large server is never in memory all at once.
func (r *Report) WriteJSON(out io.Writer) error {
	w := &jsonWriter{out: bufio.NewWriter(out)}
	w.text(`{"format_version": "` + formatVersion + `", "server": `)
	writeValue(w, r.server.Server)
	w.text(`, "narrowed": `)
	writeValue(w, r.isNarrowed())

	writeArray(w, "violations", r.Breaches, newViolation)
	writeArray(w, "not_judged", r.Unjudged, prose.Text.Plain)
	writeArray(w, "warnings", r.Warnings, prose.Text.Plain)
	writeArray(w, "notes", r.Notes, prose.Text.Plain)
	writeArray(w, "unused_roles", r.unusedRoles(), unchanged)
	writeArray(w, "equal_roles", r.equalRoles(), unchanged)
	if r.options.Since != nil {
		writeArray(w, "changes", r.changes, unchanged)
	}
	writeArray(w, "users", r.users, func(user listedUser) entry { return user.entry })
	w.text("}\n")
	return errors.Join(w.err, w.out.Flush())
}

func unchanged[T any](value T) T {
	return value
}

// jsonWriter writes a document piece by piece, and keeps the first error.
type jsonWriter struct {
	out *bufio.Writer
	err error
}

func (w *jsonWriter) text(text string) {
	_, _ = w.out.WriteString(text) // Flush returns the error.
}

func writeValue[T any](w *jsonWriter, value T) {
	encoded, err := json.Marshal(value)
	w.err = cmp.Or(w.err, err)
	_, _ = w.out.Write(encoded) // Flush returns the error.
}

// writeArray adds a field whose value is an array.
func writeArray[T, Element any](w *jsonWriter, name string, values []T, convert func(T) Element) {
	w.text(",\n \"" + name + "\": [")
	for i, value := range values {
		if i > 0 {
			w.text(",")
		}
		w.text("\n  ")
		writeValue(w, convert(value))
	}
	w.text("\n ]")
}
