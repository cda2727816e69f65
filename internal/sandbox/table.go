package sandbox

import (
	"maps"
	"net/http"
	"slices"

	"terraform-provider-unifiedassurance/internal/dialects"
)

// table holds the records of one kind, and what each was before a client last wrote it.
type table[T any] struct {
	now       map[int]T
	before    map[int]*T // The value is nil if the record did not exist.
	lastID    int
	reusesIDs bool
}

func newTable[T any](dialect dialects.Dialect) *table[T] {
	return &table[T]{now: map[int]T{}, before: map[int]*T{}, reusesIDs: dialect.Has(dialects.IDsReused)}
}

// claim marks an ID as used, and returns it. If id is zero, it chooses the ID for a new record.
func (t *table[T]) claim(id int) int {
	for free := 1; id == 0 && t.reusesIDs; free++ {
		_, isTaken := t.now[free]
		if !isTaken {
			id = free
		}
	}
	if id == 0 {
		id = t.lastID + 1
	}
	t.lastID = max(t.lastID, id)
	return id
}

// remember saves a record's present state for stale reads. Call it before a client writes the record.
func (t *table[T]) remember(id int) {
	t.before[id] = nil
	record, exists := t.now[id]
	if exists {
		t.before[id] = &record
	}
}

// seenBy returns the records that a request sees. Under a Stale fault, each is one write behind.
func (t *table[T]) seenBy(r *http.Request) map[int]T {
	if r.Context().Value(staleKey{}) == nil || r.Method != http.MethodGet {
		return t.now
	}
	lagging := maps.Clone(t.now)
	for id, record := range t.before {
		delete(lagging, id)
		if record != nil {
			lagging[id] = *record
		}
	}
	return lagging
}

func byID[T any](records map[int]T) []T {
	sorted := make([]T, 0, len(records))
	for _, id := range slices.Sorted(maps.Keys(records)) {
		sorted = append(sorted, records[id])
	}
	return sorted
}
