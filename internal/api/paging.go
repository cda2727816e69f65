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

// listing describes how to read one list.
type listing struct {
	route    route
	sortBy   string
	filter   string
	pageSize int
	dialect  *pagingDialect
	// isOptional means that some servers do not have the route.
	isOptional bool
}

// window holds the paging parameters of one request. The zero value asks for the whole list.
type window struct {
	start, limit int
	sorted       bool
}

// pagingDialect is what this run has learnt about how the server pages a list.
type pagingDialect struct {
	// The start parameter counts either pages or records. Both are false until the run finds out.
	startCountsPages, startCountsRecords atomic.Bool
	refusesSort                          atomic.Bool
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
	return request{method: http.MethodGet, route: l.route, query: query, mayBeUnsupported: w.sorted || l.filter != "", isOptionalRoute: l.isOptional}
}

// listPage reads one page. The result always has a total.
func listPage[T Record](ctx context.Context, c *Client, l listing, w window) (page[T], error) {
	r := l.request(w)
	result, _, err := doWithRetry[T](ctx, c, r)
	if err != nil {
		return result, err
	}
	if result.total == nil || result.records == nil && *result.total > 0 {
		return result, c.malformedError(r, "the list lacks its total or its data")
	}
	for _, record := range result.records {
		if record.missingField() != "" {
			return result, c.malformedError(r, "a record lacks "+record.missingField())
		}
	}
	return result, nil
}

// listAll returns every record that existed throughout the call. It never returns part of a list.
func listAll[T Record](ctx context.Context, c *Client, l listing) ([]T, error) {
	// The first request has no sort: most lists fit on one page, and some servers refuse to sort.
	first, err := listPage[T](ctx, c, l, window{limit: l.pageSize})
	for transport.HasCause(err, transport.TooLarge) && l.pageSize > smallPageSize {
		l.pageSize = max(l.pageSize/10, smallPageSize)
		first, err = listPage[T](ctx, c, l, window{limit: l.pageSize})
	}
	if err != nil {
		return nil, err
	}

	records, isComplete := first.asCompleteList()
	if isComplete {
		return records, nil
	}
	reader := pageReader[T]{client: c, listing: l, pager: newPager[T](len(first.records))}
	return reader.readAll(ctx, first)
}

// asCompleteList returns the page's distinct records, and whether they are the entire list.
func (p page[T]) asCompleteList() ([]T, bool) {
	all := newPager[T](len(p.records))
	isComplete := all.add(p.records, int(*p.total))
	return all.records, isComplete
}

// pageReader fetches the pages that its pager asks for.
type pageReader[T Record] struct {
	client       *Client
	listing      listing
	pager        *pager[T]
	triedUnpaged bool
}

func (r *pageReader[T]) readAll(ctx context.Context, first page[T]) ([]T, error) {
	p := r.pager
	p.startCountsPages = r.listing.dialect.startCountsPages.Load()

	// The first page was requested without a sort, so it is usable only if it came in order anyway.
	if isAscending(first.records) {
		p.add(first.records, int(*first.total))
	}

	for !p.isStuck() {
		next, err := r.nextPage(ctx)
		if err != nil {
			return nil, err
		}
		if p.add(next.records, int(*next.total)) {
			return p.records, nil
		}
		if (p.isUnsorted || p.isStuck()) && !r.triedUnpaged {
			records, isComplete := r.tryUnpaged(ctx)
			if isComplete {
				return records, nil
			}
		}
	}

	message := fmt.Sprintf("the server counts %d records, but paging makes no progress after %d", p.total, len(p.records))
	failure := &transport.Error{Cause: transport.Incomplete, ServerMessage: transport.ServerMessage{Message: message}}
	return nil, r.client.newError(r.listing.request(window{}), failure, Unclear)
}

// nextPage fetches the pager's next window. If that page does not join up with the previous one,
// it finds out whether the server's start parameter counts pages, and adapts the pager.
func (r *pageReader[T]) nextPage(ctx context.Context) (page[T], error) {
	p := r.pager
	dialect := r.listing.dialect

	result, err := r.fetch(ctx, p.window())
	if transport.HasCause(err, transport.TooLarge) && p.pageSize > smallPageSize {
		p.pageSize = smallPageSize
		return r.nextPage(ctx)
	}
	isStartKnown := p.startCountsPages || dialect.startCountsRecords.Load()
	if err != nil || isStartKnown || !p.hasGapBefore(result.records, 0) {
		return result, err
	}

	// Take a start three quarters of the way through the list. As a record offset it lies inside
	// the list, but as the number of a two-record page it lies past the end.
	start := int(*result.total) * 3 / 4
	probe, err := r.fetch(ctx, window{start: start, limit: 2})
	if err != nil {
		return result, err
	}
	isConclusive := start < int(*probe.total) && 2*start >= int(*probe.total)
	if !isConclusive {
		return result, nil
	}
	if len(probe.records) > 0 {
		dialect.startCountsRecords.Store(true)
		return result, nil
	}
	dialect.startCountsPages.Store(true)
	p.startCountsPages = true
	return r.nextPage(ctx)
}

// fetch reads one page, sorted by ID unless the server refuses that.
func (r *pageReader[T]) fetch(ctx context.Context, w window) (page[T], error) {
	w.sorted = !r.listing.dialect.refusesSort.Load()
	result, err := listPage[T](ctx, r.client, r.listing, w)
	if !w.sorted || !transport.HasCause(err, transport.APIFailure, transport.Unreadable) {
		return result, err
	}

	w.sorted = false
	result, err = listPage[T](ctx, r.client, r.listing, w)
	if err == nil {
		r.listing.dialect.refusesSort.Store(true)
	}
	return result, err
}

// tryUnpaged asks for the whole list in one reply, which is complete even if the order keeps changing.
func (r *pageReader[T]) tryUnpaged(ctx context.Context) (records []T, isComplete bool) {
	r.triedUnpaged = true
	result, err := listPage[T](ctx, r.client, r.listing, window{})
	if err != nil {
		// Paging may still succeed, and otherwise fails with an error of its own.
		return nil, false
	}
	return result.asCompleteList()
}
