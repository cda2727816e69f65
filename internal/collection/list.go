package collection

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// index is a complete list of records, sorted by ID. The records may lack their details.
type index[R Record[R]] struct {
	records []R
	// byName groups the records by the result of access.FoldName.
	byName map[string][]R
}

func newIndex[R Record[R]](records []R) index[R] {
	slices.SortFunc(records, compareIDs)

	// Some servers list every record with an empty array. An empty array can therefore be trusted
	// only if another record of the same list has entries in it.
	if !slices.ContainsFunc(records, R.HasDetails) {
		for i, record := range records {
			records[i] = record.WithoutDetails()
		}
	}

	list := index[R]{records: records, byName: make(map[string][]R, len(records))}
	for _, record := range records {
		folded := access.FoldName(record.GetName())
		list.byName[folded] = append(list.byName[folded], record)
	}
	return list
}

func compareIDs[R Record[R]](a, b R) int {
	return cmp.Compare(a.GetID(), b.GetID())
}

func (l index[R]) has(id access.ID) bool {
	return l.find(id).GetID() != 0
}

// find returns the record with the ID, or the zero record.
func (l index[R]) find(id access.ID) R {
	position, found := slices.BinarySearchFunc(l.records, id, func(record R, id access.ID) int {
		return cmp.Compare(record.GetID(), id)
	})
	if !found {
		var none R
		return none
	}
	return l.records[position]
}

func (c *Collection[R]) loadList(ctx context.Context) (index[R], error) {
	records, err := c.route.ListWithSizeHint(ctx, c.firstPage.Cached().Total)
	return newIndex(records), err
}

// ListCached returns every record, sorted by ID. It reads the list only if the run has not done so
// yet. Like all list methods, it shows this run's own writes even if the server's list does not.
func (c *Collection[R]) ListCached(ctx context.Context) ([]R, error) {
	list, err := c.list.Get(ctx)
	return c.writes.overlay(list.records), err
}

// ListFresh is like ListCached, but always reads the list again.
func (c *Collection[R]) ListFresh(ctx context.Context) ([]R, error) {
	list, err := c.list.Fresh(ctx)
	return c.writes.overlay(list.records), err
}

// ListWhere is like ListFresh, but may leave out records whose field has another value.
func (c *Collection[R]) ListWhere(ctx context.Context, field api.Field, value string) ([]R, error) {
	records, err := c.route.ListWhere(ctx, field, value)
	if err != nil {
		// The server may not support the filter.
		return c.ListFresh(ctx)
	}
	return c.writes.overlay(newIndex(records).records), nil
}

// Select reads the list, and returns the records that match the query, sorted by name and then by ID.
func (c *Collection[R]) Select(ctx context.Context, query access.Query) ([]R, error) {
	records, err := c.ListFresh(ctx)
	if err != nil {
		return nil, err
	}
	if query.Name != nil {
		records = slices.DeleteFunc(records, func(record R) bool { return !query.Name(record.GetName()) })
	}
	slices.SortStableFunc(records, func(a, b R) int { return strings.Compare(a.GetName(), b.GetName()) })
	if query.Limit > 0 {
		records = records[:min(len(records), query.Limit)]
	}
	return records, nil
}

// FirstPage returns the first few records. The run reads them only once.
func (c *Collection[R]) FirstPage(ctx context.Context) ([]R, error) {
	page, err := c.firstPage.Get(ctx)
	return page.Records, err
}

// GetCached returns a record from this run's own writes or from the cached list.
// It returns the zero record if neither has it.
func (c *Collection[R]) GetCached(ctx context.Context, id access.ID) (R, error) {
	written := c.writes.history(id)
	if written.verified != nil {
		return *written.verified, nil
	}
	if written.oldRecordDeleted {
		var none R
		return none, nil
	}
	list, err := c.list.Get(ctx)
	return list.find(id), err
}

// isListed reads the list again, and reports whether it has the record. If ref has a name, a record
// with the same ID and another name does not count.
func (c *Collection[R]) isListed(ctx context.Context, ref access.Ref) (bool, error) {
	list, err := c.list.Fresh(ctx)
	if err != nil {
		return false, err
	}
	return list.has(ref.ID) && c.hasPlannedName(list.find(ref.ID), PlannedName{Prior: ref.Name}), nil
}
