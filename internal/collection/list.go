package collection

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// index is a complete list. Its records may lack their arrays.
type index[R Record[R]] struct {
	records []R
	byName  map[string][]R
	// hasContents means that this server lists records with their arrays.
	hasContents bool
}

func byID[R Record[R]](a, b R) int { return cmp.Compare(a.Key(), b.Key()) }

func newIndex[R Record[R]](records []R) index[R] {
	slices.SortFunc(records, byID)
	list := index[R]{records: records, byName: make(map[string][]R, len(records)), hasContents: slices.ContainsFunc(records, R.HasContents)}
	for _, record := range records {
		folded := access.FoldName(record.Label())
		list.byName[folded] = append(list.byName[folded], record)
	}
	return list
}

func (l index[R]) has(id access.ID) bool { return l.find(id).Key() != 0 }

func (l index[R]) find(id access.ID) (record R) {
	if at, found := slices.BinarySearchFunc(l.records, id, func(r R, id access.ID) int { return cmp.Compare(IDOf(r), id) }); found {
		return l.records[at]
	}
	return record
}

// named finds the listed records of a name in any letter case, but for one, and but for those that this run has freed it from.
func (c *Collection[R]) named(list index[R], name string, except access.ID) []R {
	return slices.DeleteFunc(slices.Clone(list.byName[access.FoldName(name)]), func(r R) bool {
		return IDOf(r) == except || c.own.hasFreed(IDOf(r), name)
	})
}

// Known lists every record by ID, from any list of this run.
func (c *Collection[R]) Known(ctx context.Context) ([]R, error) {
	list, err := c.listed.Get(ctx)
	return c.own.correct(list.records), err
}

// Peek is a record as this run knows it, from its own writes or any of its lists. It has no ID if neither has it.
func (c *Collection[R]) Peek(ctx context.Context, id access.ID) (record R, err error) {
	if own := c.own.entries.Load(id); own.verified != nil {
		return *own.verified, nil
	} else if own.isGone || c.WasDeleted(id) {
		return record, nil
	}
	list, err := c.listed.Get(ctx)
	return list.find(id), err
}

// Current lists every record by ID, as they are now.
func (c *Collection[R]) Current(ctx context.Context) ([]R, error) {
	list, err := c.listed.Fresh(ctx)
	return c.own.correct(list.records), err
}

// Where is Current, but may leave out records whose field has another value.
func (c *Collection[R]) Where(ctx context.Context, field api.Field, value string) ([]R, error) {
	records, err := c.route.Where(ctx, field, value)
	if err != nil {
		return c.Current(ctx)
	}
	return c.own.correct(records), nil
}

// Select returns records as they are now, sorted by name and then ID.
func (c *Collection[R]) Select(ctx context.Context, query access.Query) ([]R, error) {
	records, err := c.Current(ctx)
	if err != nil {
		return nil, err
	}
	records = slices.DeleteFunc(records, func(r R) bool { return query.Name != nil && !query.Name(r.Label()) })
	slices.SortStableFunc(records, func(a, b R) int { return strings.Compare(a.Label(), b.Label()) })
	if query.Limit > 0 {
		records = records[:min(len(records), query.Limit)]
	}
	return records, nil
}

// Find returns the ID of the one record that has exactly this name.
func (c *Collection[R]) Find(ctx context.Context, name string) (access.ID, error) {
	records, err := c.Current(ctx)
	if err != nil {
		return 0, err
	}
	var names []string
	var matches []R
	for _, record := range records {
		if names = append(names, record.Label()); access.SameText(record.Label(), name) {
			matches = append(matches, record)
		}
	}
	switch len(matches) {
	case 1:
		return IDOf(matches[0]), nil
	case 0:
		return 0, access.Problemf(c.kind.Title+" not found", "The server has no %s named %q.%s\nNames match exactly. %s",
			c.kind.Noun, name, access.Suggest(name, names), c.kind.SeeList()).On(access.FieldName)
	}
	return 0, access.Problemf("Ambiguous "+c.kind.Noun+" name", "%d %ss are named %q, with the IDs %s. Use one of the IDs instead.",
		len(matches), c.kind.Noun, name, joinIDs(matches)).On(access.FieldName)
}

func joinIDs[R Record[R]](records []R) string {
	var ids []string
	for _, record := range records {
		ids = append(ids, IDOf(record).String())
	}
	return access.JoinWords(ids)
}
