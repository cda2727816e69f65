// Package throwaway names the roles and user groups that a trial creates on a real server, and removes
// them however the trial ends. The check command and make testacc run such trials.
//
// It imports session and the packages below it.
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
	"terraform-provider-unifiedassurance/internal/retry"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/transport"
)

const (
	removalAttempts = 2
	// removalGrace is how long removing goes on after Ctrl-C.
	removalGrace = 30 * time.Second
)

// Record is a throwaway role or user group.
type Record struct {
	Kind access.Kind
	// ID is zero if the record stands for whatever a failed list would have shown.
	// Name is then the prefix of the set.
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

// Set is the records of one trial. All their names begin with Prefix.
type Set struct {
	Prefix string
	kinds  map[access.Kind]bool
	known  []Record
}

// New returns a set whose prefix is the stem plus random text, so that no other trial has it.
func New(stem string) *Set {
	return &Set{Prefix: stem + "-" + strings.ToLower(rand.Text()[:10]), kinds: map[access.Kind]bool{}}
}

// Owns reports whether a name belongs to this set.
func (s *Set) Owns(name string) bool {
	return strings.HasPrefix(name, s.Prefix)
}

// Expect must be called before the first create of a kind. Remove looks only for the expected kinds.
func (s *Set) Expect(kind access.Kind) {
	s.kinds[kind] = true
}

// Add remembers a record under its latest name, so that it is removed even if no list shows it.
func (s *Set) Add(record Record) {
	s.forget(record)
	if record.ID != 0 {
		s.known = append(s.known, record)
	}
}

func (s *Set) forget(record Record) {
	s.known = slices.DeleteFunc(s.known, func(r Record) bool { return r.Kind == record.Kind && r.ID == record.ID })
}

// Remove deletes every record of the set, even if the context has ended.
func (s *Set) Remove(ctx context.Context, config transport.Config) (removed []Record, leftovers []Leftover) {
	ctx, cancel := retry.WithGrace(ctx, removalGrace)
	defer cancel()

	for range removalAttempts {
		// Each attempt needs a new session, because one that has given up on the server sends nothing more.
		run := session.Open(config)
		leftovers = nil
		// Groups go first, because a role cannot be deleted while a group holds it.
		for _, kind := range []access.Kind{access.GroupKind, access.RoleKind} {
			if s.kinds[kind] {
				removedNow, leftNow := s.removeKind(ctx, run, kind)
				removed = append(removed, removedNow...)
				leftovers = append(leftovers, leftNow...)
			}
		}

		// The server counts failed logins, so wrong credentials get no second attempt.
		isUnauthorized := func(leftover Leftover) bool { return transport.HasCause(leftover.Cause, transport.Unauthorized) }
		if len(leftovers) == 0 || slices.ContainsFunc(leftovers, isUnauthorized) {
			break
		}
	}
	return removed, leftovers
}

func (s *Set) removeKind(ctx context.Context, run *session.Session, kind access.Kind) (removed []Record, leftovers []Leftover) {
	listErr := s.addListed(ctx, run, kind)
	for _, record := range slices.Clone(s.known) {
		if record.Kind != kind {
			continue
		}
		if err := s.removeRecord(ctx, run, record); err != nil {
			leftovers = append(leftovers, Leftover{Record: record, Cause: err})
			continue
		}
		s.forget(record)
		removed = append(removed, record)
	}
	if listErr != nil {
		leftovers = append(leftovers, Leftover{Record: Record{Kind: kind, Name: s.Prefix}, Cause: listErr})
	}
	return removed, leftovers
}

// addListed finds the records whose create was never confirmed.
func (s *Set) addListed(ctx context.Context, run *session.Session, kind access.Kind) error {
	query := access.Query{Name: s.Owns}
	if kind == access.GroupKind {
		groups, err := run.Groups.List(ctx, query, false)
		for _, group := range groups {
			s.Add(Record{Kind: kind, ID: group.ID, Name: group.Name})
		}
		return err
	}
	roles, err := run.Roles.List(ctx, query, false)
	for _, role := range roles {
		s.Add(Record{Kind: kind, ID: role.ID, Name: role.Name})
	}
	return err
}

// removeRecord reads the record first, because an ID from a reply does not prove that the record is ours.
func (s *Set) removeRecord(ctx context.Context, run *session.Session, record Record) error {
	name, err := run.Names(record.Kind).ReadName(ctx, record.ID)
	if errors.Is(err, access.ErrGone) {
		return nil
	}
	if err != nil {
		return err
	}
	if !s.Owns(name) {
		return errors.New("that ID has another name now, so it was not touched")
	}

	ref := access.Ref{ID: record.ID, Name: name}
	if record.Kind == access.GroupKind {
		return run.Groups.Delete(ctx, ref)
	}
	_, err = run.Roles.Delete(ctx, ref)
	return err
}
