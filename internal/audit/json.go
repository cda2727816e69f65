package audit

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"strconv"

	"terraform-provider-unifiedassurance/internal/access"
)

// The types in this file are a released format.

type userJSON struct {
	Username string `json:"username"`
	FullName string `json:"full_name"`
	// Enabled is nil if the status cannot be read.
	Enabled   *bool   `json:"enabled"`
	UserGroup *string `json:"user_group"`
	Role      *string `json:"role"`
	// Subgroups and Restrictions are nil if the subgroups cannot be read.
	Subgroups    []string            `json:"subgroups"`
	Restrictions map[string][]string `json:"restrictions"`
	Permissions  json.RawMessage     `json:"permissions"`
}

type violationJSON struct {
	Rule string `json:"rule"`
	// User is nil for a group without members.
	User      *string `json:"user"`
	UserGroup string  `json:"user_group"`
	Role      *string `json:"role"`
	Reason    string  `json:"reason"`
	Exception string  `json:"exception"`
}

// WriteJSON writes the report with one line for each user and each violation. That suits diff, and
// the text of a large server is never in memory all at once.
func (r *Report) WriteJSON(out io.Writer) error {
	w := &jsonWriter{out: bufio.NewWriter(out)}
	w.text(`{"format_version": "1", "server": `)
	w.value(r.server.Server)

	w.list("violations", len(r.Breaches), func(i int) {
		breach := r.Breaches[i]
		w.value(violationJSON{
			Rule:      breach.Rule.Name,
			User:      nameOrNull(breach.Person.User.ID, breach.Person.User.Username),
			UserGroup: breach.Person.Group.Name,
			Role:      nameOrNull(breach.Person.Role.ID, breach.Person.Role.Name),
			Reason:    breach.Sentence("has", strconv.Quote),
			Exception: breach.ExceptionLine(),
		})
	})
	w.list("not_judged", len(r.Unjudged), func(i int) { w.value(r.Unjudged[i].Plain) })
	w.list("warnings", len(r.Warnings), func(i int) { w.value(r.Warnings[i].Plain) })

	users := r.users()
	permissionsOfRole := map[access.ID]json.RawMessage{}
	w.list("users", len(users), func(i int) {
		person := users[i]
		if permissionsOfRole[person.Role.ID] == nil {
			permissionsOfRole[person.Role.ID] = w.encode(operationsByKey(person.Role.Grants))
		}
		w.value(userJSON{
			Username:     person.User.Username,
			FullName:     person.User.FullName,
			Enabled:      person.User.Enabled,
			UserGroup:    nameOrNull(person.Group.ID, person.Group.Name),
			Role:         nameOrNull(person.Role.ID, person.Role.Name),
			Subgroups:    subgroupsOf(person),
			Restrictions: restrictionsOf(person),
			Permissions:  permissionsOfRole[person.Role.ID],
		})
	})
	w.text("}\n")
	return errors.Join(w.err, w.out.Flush())
}

func operationsByKey(grants access.Grants) map[access.Key][]string {
	operations := make(map[access.Key][]string, len(grants))
	for key, grant := range grants {
		operations[key] = grant.Names()
	}
	return operations
}

func nameOrNull(id access.ID, name string) *string {
	if id == 0 {
		return nil
	}
	return &name
}

// jsonWriter writes a document piece by piece, and keeps the first error.
type jsonWriter struct {
	out *bufio.Writer
	err error
}

func (w *jsonWriter) text(text string) {
	_, _ = w.out.WriteString(text) // Flush returns the error.
}

func (w *jsonWriter) encode(value any) []byte {
	encoded, err := json.Marshal(value)
	w.err = cmp.Or(w.err, err)
	return encoded
}

func (w *jsonWriter) value(value any) {
	_, _ = w.out.Write(w.encode(value)) // Flush returns the error.
}

// list adds a field whose value is an array.
func (w *jsonWriter) list(name string, length int, writeElement func(i int)) {
	w.text(",\n \"" + name + "\": [")
	for i := range length {
		if i > 0 {
			w.text(",")
		}
		w.text("\n  ")
		writeElement(i)
	}
	w.text("\n ]")
}
