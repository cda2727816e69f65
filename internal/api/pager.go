package api

import (
	"cmp"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// The pager gives up after this many pages in a row without a new record. It is more patient while
// the list is changing, because pages then have a reason to repeat.
const (
	maxIdlePages     = 3
	maxShiftingPages = 100
	maxRestarts      = 25
)

// pager decides which page to read next, and when a list is complete. It does no I/O.
//
// If someone deletes a record between two pages, the later records move up by one, and one of them
// would be missed. Pages therefore overlap by a record, and the pager steps back whenever a page
// does not begin with a record that it has already seen.
type pager[T Record] struct {
	// pageSize is the largest number of records that the server has been seen to return at once.
	pageSize         int
	startCountsPages bool

	records []T
	seen    map[access.ID]bool
	total   int
	// next is the offset of the first record that is still needed.
	next int
	// isUnsorted means that pages are not sorted by ID, so only counting can prove the list complete.
	isUnsorted bool

	idlePages, shiftingPages, restarts int
}

func newPager[T Record](pageSize int) *pager[T] {
	return &pager[T]{pageSize: max(pageSize, 1), seen: map[access.ID]bool{}}
}

// window returns the parameters for the next page.
func (p *pager[T]) window() window {
	offset, limit := p.span()
	if p.startCountsPages {
		return window{start: offset / limit, limit: limit}
	}
	return window{start: offset, limit: limit}
}

// span returns a range that contains the next needed record and, if possible, the one before it.
func (p *pager[T]) span() (offset, limit int) {
	overlap := max(p.next-1, 0)
	if !p.startCountsPages && p.pageSize > 1 {
		return overlap, p.pageSize
	}

	// On this server a page must begin at a multiple of its size. Choose the size whose page
	// contains the overlap and reaches furthest.
	for size := p.pageSize; size > 1; size-- {
		start := overlap / size * size
		if start+size > max(p.next, offset+limit) {
			offset, limit = start, size
		}
	}
	if limit == 0 {
		return p.next / p.pageSize * p.pageSize, p.pageSize
	}
	return offset, limit
}

// add takes the page of the current window, and reports whether the list is now complete.
func (p *pager[T]) add(records []T, total int) (isComplete bool) {
	shrunkBy := p.total - total
	countBefore := len(p.records)
	p.total = total
	p.isUnsorted = p.isUnsorted || !isAscending(records)

	if p.isUnsorted && shrunkBy != 0 && countBefore > 0 {
		// A count proves nothing once the total has changed, so start again.
		p.records = nil
		p.seen = map[access.ID]bool{}
		p.next = 0
		p.restarts++
		return false
	}

	offset, _ := p.span()
	hasGap := !p.isUnsorted && p.hasGapBefore(records, shrunkBy)
	if hasGap {
		p.next = max(min(p.next, offset+1)-max(shrunkBy, 1), 0)
	} else {
		p.keepNew(records)
		p.next = offset + len(records)
		reachedEnd := p.next >= total
		if (reachedEnd || p.isUnsorted) && len(p.records) >= total {
			return true
		}
		if reachedEnd {
			// Records are missing, so one was added to a page that has already been read.
			p.next = 0
			p.restarts++
		}
	}

	didNotAdvance := len(records) == 0 || !hasGap && p.next <= offset+1
	switch {
	case len(p.records) > countBefore:
		p.idlePages = 0
		p.shiftingPages = 0
	case shrunkBy == 0 && didNotAdvance:
		p.idlePages++
	case shrunkBy != 0 || hasGap:
		p.shiftingPages++
	}
	return false
}

func (p *pager[T]) keepNew(records []T) {
	for _, record := range records {
		if !p.seen[record.GetID()] {
			p.seen[record.GetID()] = true
			p.records = append(p.records, record)
		}
	}
}

// hasGapBefore reports whether a record may have been missed between the previous page and this one.
func (p *pager[T]) hasGapBefore(records []T, shrunkBy int) bool {
	offset, _ := p.span()
	switch {
	case offset == 0:
		return false
	case offset < p.next:
		// The page overlaps the previous one, so it should begin with a known record.
		return len(records) == 0 || !p.seen[records[0].GetID()]
	default:
		return shrunkBy > 0
	}
}

func (p *pager[T]) isStuck() bool {
	return p.idlePages >= maxIdlePages || p.shiftingPages >= maxShiftingPages || p.restarts >= maxRestarts
}

func isAscending[T Record](records []T) bool {
	return slices.IsSortedFunc(records, func(a, b T) int { return cmp.Compare(a.GetID(), b.GetID()) })
}
