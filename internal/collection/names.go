package collection

import (
	"cmp"
	"context"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// Names is the part of a Collection that deals with names. It lets callers treat roles and groups alike.
type Names interface {
	Find(ctx context.Context, name string) (access.ID, error)
	FindCached(ctx context.Context, name string) (access.ID, error)
	AllNames(ctx context.Context) ([]string, error)
	ReadName(ctx context.Context, id access.ID) (string, error)
	CachedName(ctx context.Context, id access.ID) (string, error)
	NameOwner(ctx context.Context, name string, self access.ID) (access.Ref, error)
	Require(ctx context.Context, id access.ID) error
}

// Find reads the list again, and returns the ID of the one record that has exactly this name.
func (c *Collection[R]) Find(ctx context.Context, name string) (access.ID, error) {
	if _, err := c.list.Fresh(ctx); err != nil {
		return 0, err
	}
	return c.FindCached(ctx, name)
}

// FindCached is like Find, but uses the cached list, so that any number of lookups cost one read.
func (c *Collection[R]) FindCached(ctx context.Context, name string) (access.ID, error) {
	list, err := c.list.Get(ctx)
	if err != nil {
		return 0, err
	}
	matches := slices.DeleteFunc(c.withName(list, name), func(ref access.Ref) bool {
		return !access.SameText(ref.Name, name)
	})

	switch len(matches) {
	case 1:
		return matches[0].ID, nil
	case 0:
		return 0, c.kind.NameNotFound(name, namesOf(c.writes.overlay(list.records)))
	default:
		problem := access.Problemf("Ambiguous "+c.kind.Noun+" name", "%d %ss are named %q, with the IDs %s. Use one of the IDs instead.",
			len(matches), c.kind.Noun, name, joinIDs(matches))
		problem.Sentinel = access.ErrAmbiguousName
		return 0, problem.OnField(access.FieldName)
	}
}

// AllNames returns the name of every record in the cached list.
func (c *Collection[R]) AllNames(ctx context.Context) ([]string, error) {
	records, err := c.ListCached(ctx)
	return namesOf(records), err
}

// ReadName reads a record's name from the server. It returns access.ErrGone if there is no such record.
func (c *Collection[R]) ReadName(ctx context.Context, id access.ID) (string, error) {
	record, err := c.Read(ctx, id)
	return record.GetName(), err
}

// CachedName returns a record's name from this run's writes or the cached list, or "" if neither has it.
func (c *Collection[R]) CachedName(ctx context.Context, id access.ID) (string, error) {
	written := c.writes.history(id)
	if written.exists() {
		return written.name, nil
	}
	record, err := c.GetCached(ctx, id)
	return record.GetName(), err
}

// KnownName is like CachedName, but makes no request. It returns "" if the run has not read the list.
func (c *Collection[R]) KnownName(id access.ID) string {
	return cmp.Or(c.writes.history(id).name, c.list.Cached().find(id).GetName())
}

// NameOwner returns the record other than self that has this name in any letter case.
// It returns the zero Ref if the name is free. All callers share one list.
func (c *Collection[R]) NameOwner(ctx context.Context, name string, self access.ID) (access.Ref, error) {
	list, err := c.list.Get(ctx)
	if err != nil {
		return access.Ref{}, err
	}
	for _, owner := range c.withName(list, name) {
		if owner.ID != self {
			return owner, nil
		}
	}
	return access.Ref{}, nil
}

// withName returns the records that have this name in any letter case, with the run's writes applied.
func (c *Collection[R]) withName(list index[R], name string) []access.Ref {
	folded := access.FoldName(name)
	var refs []access.Ref
	for _, record := range list.byName[folded] {
		written := c.writes.history(record.GetID())
		if !written.hasFreed(name) {
			refs = append(refs, access.Ref{ID: record.GetID(), Name: cmp.Or(written.name, record.GetName())})
		}
	}

	id := c.writes.idByName.Load(folded)
	written := c.writes.history(id)
	own := access.Ref{ID: id, Name: written.name}
	if written.exists() && !written.hasFreed(name) && !slices.Contains(refs, own) {
		refs = append(refs, own)
	}
	return refs
}

func namesOf[R Record[R]](records []R) []string {
	names := make([]string, len(records))
	for i, record := range records {
		names[i] = record.GetName()
	}
	return names
}

func joinIDs(refs []access.Ref) string {
	ids := make([]string, len(refs))
	for i, ref := range refs {
		ids[i] = ref.ID.String()
	}
	return access.JoinWords(ids)
}
