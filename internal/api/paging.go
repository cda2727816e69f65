package api

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/transport"
)

const smallPageSize = 10

// listing is a list to read.
type listing struct {
	route    route
	sortBy   string
	filter   string
	pageSize int
	habits   *listHabits
}

// window is a page in the server's terms. The zero value asks for everything.
type window struct {
	start, limit int
	sorted       bool
}

// listHabits is what this run has learnt of how the server pages.
type listHabits struct {
	countsPages, countsRecords atomic.Bool
	refusesSort                atomic.Bool
}

func (l listing) request(w window) request {
	query := url.Values{}
	if w.limit > 0 {
		query.Set("start", strconv.Itoa(w.start))
		query.Set("limit", strconv.Itoa(w.limit))
	}
	if w.sorted {
		query.Set("sort", `[{"property":"`+l.sortBy+`","direction":"ASC"}]`)
	}
	if l.filter != "" {
		query.Set("filter", l.filter)
	}
	return request{method: http.MethodGet, route: l.route, query: query, isTrial: w.sorted || l.filter != ""}
}

func listPage[T Record](ctx context.Context, c *transport.Client, l listing, w window) (page[T], error) {
	r := l.request(w)
	result, _, err := ask[T](ctx, c, r)
	if err != nil {
		return result, err
	}
	if result.total == nil || result.records == nil && *result.total > 0 {
		return result, r.malformed(c, "the list lacks its total or its data")
	}
	for _, record := range result.records {
		if missing := record.missing(); missing != "" {
			return result, r.malformed(c, "a record lacks "+missing)
		}
	}
	return result, nil
}

// listAll returns every record that existed throughout the call, or an error.
func listAll[T Record](ctx context.Context, c *transport.Client, l listing) ([]T, error) {
	// Most lists fit in one page, which needs no sort, and some servers refuse one.
	first, err := listPage[T](ctx, c, l, window{limit: l.pageSize})
	if transport.IsKind(err, transport.TooLarge) && l.pageSize > smallPageSize {
		l.pageSize = max(l.pageSize/10, smallPageSize)
		return listAll[T](ctx, c, l)
	}
	if err != nil {
		return nil, err
	}
	if records, isWhole := first.whole(); isWhole {
		return records, nil
	}
	w := walk[T]{client: c, listing: l, pager: newPager[T](len(first.records))}
	return w.run(ctx, first)
}

// whole reports whether one reply holds the entire list.
func (p page[T]) whole() ([]T, bool) {
	all := newPager[T](len(p.records))
	isWhole := all.take(p.records, int(*p.total))
	return all.records, isWhole
}

// walk fetches the pages that its pager asks for.
type walk[T Record] struct {
	client  *transport.Client
	listing listing
	pager   *pager[T]

	triedUnpaged bool
}

func (w *walk[T]) run(ctx context.Context, first page[T]) ([]T, error) {
	p := w.pager
	p.byPages = w.listing.habits.countsPages.Load()
	// The first page was not sorted, so it is a start only if it came in order anyway.
	if isAscending(first.records) {
		p.take(first.records, int(*first.total))
	}
	for !p.stuck() {
		result, err := w.next(ctx)
		if err != nil {
			return nil, err
		}
		if p.take(result.records, int(*result.total)) {
			return p.records, nil
		}
		if (p.disordered || p.stuck()) && !w.triedUnpaged {
			if records, isWhole := w.unpaged(ctx); isWhole {
				return records, nil
			}
		}
	}
	return nil, w.listing.request(window{}).failed(w.client, &transport.Error{
		Kind:  transport.Incomplete,
		Words: transport.Words{Message: fmt.Sprintf("the server counts %d records, but paging makes no progress after %d", p.total, len(p.records))},
	}, Unclear)
}

// next fetches the pager's window, and fits the pager to a server that turns out to count pages.
func (w *walk[T]) next(ctx context.Context) (page[T], error) {
	p := w.pager
	result, err := w.fetch(ctx, p.window())
	if transport.IsKind(err, transport.TooLarge) && p.size > smallPageSize {
		p.size = smallPageSize
		return w.next(ctx)
	}
	if err != nil || p.byPages || !p.slipped(result.records, 0) || w.listing.habits.countsRecords.Load() {
		return result, err
	}
	// So far in, a record offset is inside the list, and the number of a page of two is past its end.
	far := int(*result.total) * 3 / 4
	probe, err := w.fetch(ctx, window{start: far, limit: 2})
	if err != nil || far >= int(*probe.total) || 2*far < int(*probe.total) {
		return result, err
	}
	if len(probe.records) > 0 {
		w.listing.habits.countsRecords.Store(true)
		return result, nil
	}
	w.listing.habits.countsPages.Store(true)
	p.byPages = true
	return w.next(ctx)
}

func (w *walk[T]) fetch(ctx context.Context, at window) (page[T], error) {
	at.sorted = !w.listing.habits.refusesSort.Load()
	result, err := listPage[T](ctx, w.client, w.listing, at)
	if !at.sorted || !transport.IsKind(err, transport.Refused, transport.Unreadable) {
		return result, err
	}
	at.sorted = false
	if result, err = listPage[T](ctx, w.client, w.listing, at); err == nil {
		w.listing.habits.refusesSort.Store(true)
	}
	return result, err
}

// unpaged asks for the list in one reply, which no change of order can tear.
func (w *walk[T]) unpaged(ctx context.Context) ([]T, bool) {
	w.triedUnpaged = true
	result, err := listPage[T](ctx, w.client, w.listing, window{})
	if err != nil {
		return nil, false // paging may still get there, or fails with its own error
	}
	return result.whole()
}
