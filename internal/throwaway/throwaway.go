// Package throwaway names the roles and user groups that a trial makes on a real
// server, and removes them however the trial ends.
package throwaway

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/transport"
)

const (
	rounds = 2
	// patience is how long removing goes on after Ctrl-C.
	patience = 30 * time.Second
)

// Record is a throwaway role or user group.
type Record struct {
	Kind access.Kind
	// ID is zero for whatever a list that failed would have shown. Name is then the prefix.
	ID   access.ID
	Name string
}

func (r Record) String() string {
	if r.ID == 0 {
		return fmt.Sprintf("any %s whose name begins with %s", r.Kind.Noun, r.Name)
	}
	return fmt.Sprintf("the %s %q (ID %d)", r.Kind.Noun, r.Name, r.ID)
}

// Leftover is a record that could not be removed.
type Leftover struct {
	Record
	Cause error
}

// Set is the records of one run, whose names all begin with Prefix.
type Set struct {
	Prefix string
	kinds  map[access.Kind]bool
	known  []Record
}

// New has a prefix that no other run has.
func New(stem string) *Set {
	return &Set{Prefix: stem + "-" + strings.ToLower(rand.Text()[:10]), kinds: map[access.Kind]bool{}}
}

// Owns reports whether a name is one of this run's.
func (s *Set) Owns(name string) bool { return strings.HasPrefix(name, s.Prefix) }

// Expect comes before the first create of a kind.
func (s *Set) Expect(kind access.Kind) { s.kinds[kind] = true }

// Note remembers a record under its latest name, in case that no list shows it.
func (s *Set) Note(record Record) {
	if s.forget(record); record.ID != 0 {
		s.known = append(s.known, record)
	}
}

func (s *Set) forget(record Record) {
	s.known = slices.DeleteFunc(s.known, func(r Record) bool { return r.Kind == record.Kind && r.ID == record.ID })
}

// Remove deletes all of the set, also once the context has ended. Each round has
// a client of its own, since one that has given the server up stays silent.
func (s *Set) Remove(ctx context.Context, config transport.Config) (removed []Record, left []Leftover) {
	ctx, cancel := transport.WithGrace(ctx, patience)
	defer cancel()
	for range rounds {
		run := session.Open(config)
		left = nil
		for _, kind := range []access.Kind{access.GroupKind, access.RoleKind} { // a group holds its role
			if !s.kinds[kind] {
				continue
			}
			listErr := s.noteListed(ctx, run, kind)
			for _, record := range slices.Clone(s.known) {
				if record.Kind != kind {
					continue
				}
				if err := s.remove(ctx, run, record); err != nil {
					left = append(left, Leftover{record, err})
				} else {
					s.forget(record)
					removed = append(removed, record)
				}
			}
			if listErr != nil {
				left = append(left, Leftover{Record{Kind: kind, Name: s.Prefix}, listErr})
			}
		}
		// The server counts failed logins.
		if len(left) == 0 || slices.ContainsFunc(left, func(l Leftover) bool { return transport.IsKind(l.Cause, transport.Unauthorized) }) {
			break
		}
	}
	return removed, left
}

func (s *Set) noteListed(ctx context.Context, run *session.Session, kind access.Kind) error {
	if kind == access.GroupKind {
		groups, err := run.Groups.List(ctx, access.Query{Name: s.Owns}, false)
		for _, group := range groups {
			s.Note(Record{kind, group.ID, group.Name})
		}
		return err
	}
	roles, err := run.Roles.List(ctx, access.Query{Name: s.Owns}, false)
	for _, role := range roles {
		s.Note(Record{kind, role.ID, role.Name})
	}
	return err
}

// remove reads the record first: an ID from a reply is no proof that it is this run's.
func (s *Set) remove(ctx context.Context, run *session.Session, record Record) error {
	name, err := run.Names(record.Kind).NameOf(ctx, record.ID)
	switch {
	case errors.Is(err, access.ErrGone):
		return nil
	case err != nil:
		return err
	case !s.Owns(name):
		return errors.New("that ID has another name now, so it was not touched")
	case record.Kind == access.GroupKind:
		return run.Groups.Delete(ctx, access.Target{ID: record.ID, Name: name})
	}
	_, err = run.Roles.Delete(ctx, access.Target{ID: record.ID, Name: name})
	return err
}
