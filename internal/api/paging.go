package api

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
)

const (
	smallPageSize = 10
	// A page may bring nothing new this often in a row: rarely if the list stands
	// still, more often while others add and delete records.
	maxIdlePages     = 3
	maxShiftingPages = 100
)

type listing struct {
	route    route
	sortBy   string
	filter   string
	pageSize int
}

func (l listing) request(start int) request {
	query := url.Values{
		"start": {strconv.Itoa(start)},
		"limit": {strconv.Itoa(l.pageSize)},
		"sort":  {`[{"property":"` + l.sortBy + `","direction":"ASC"}]`},
	}
	if l.filter != "" {
		query.Set("filter", l.filter)
	}
	return request{method: http.MethodGet, route: l.route, query: query}
}

func listPage[T record](ctx context.Context, c *Client, l listing, start int) (page[T], error) {
	r := l.request(start)
	result, err := call[T](ctx, c, r)
	if err != nil {
		return result, err
	}
	if result.total == nil || result.records == nil && *result.total > 0 {
		return result, c.unreadable(r, "the list lacks its total or its data")
	}
	for _, record := range result.records {
		if missing := record.missing(); missing != "" {
			return result, c.unreadable(r, "a record lacks "+missing)
		}
	}
	return result, nil
}

// listAll returns every record that existed throughout the call, or an error.
func listAll[T record](ctx context.Context, c *Client, l listing) ([]T, error) {
	p := pager[T]{seen: map[ID]bool{}}
	for {
		result, err := listPage[T](ctx, c, l, p.start)
		if IsKind(err, TooLarge) && l.route == rolesRoute && l.pageSize > smallPageSize {
			l.pageSize = smallPageSize
			continue
		}
		if err != nil {
			return nil, err
		}
		if p.take(result.records, int(*result.total)) {
			return p.records, nil
		}
		if p.stuck() {
			return nil, c.explain(l.request(p.start), &Error{
				Kind:    Incomplete,
				Message: fmt.Sprintf("the server counts %d records, but paging makes no progress after %d", p.total, len(p.records)),
			})
		}
	}
}

// pager walks a list by offset. A deletion between two pages moves a record
// across the boundary, where it would be missed, so pages overlap by one record
// and the pager steps back when a page does not begin with one that it has seen.
type pager[T record] struct {
	records        []T
	seen           map[ID]bool
	start, total   int
	overlapping    bool
	idle, shifting int
}

// take accepts the page that begins at p.start, and reports whether the list is complete.
func (p *pager[T]) take(records []T, total int) bool {
	shrunk, had := p.total-total, len(p.records)
	p.total = total

	slipped := p.slipped(records, shrunk)
	if slipped {
		p.start = max(p.start-max(shrunk, 1), 0)
	} else {
		for _, record := range records {
			if !p.seen[record.key()] {
				p.seen[record.key()] = true
				p.records = append(p.records, record)
			}
		}
		end := p.start + len(records)
		if end >= total && len(p.records) >= total {
			return true
		}
		p.advance(end, len(records) > 1)
	}

	switch {
	case len(p.records) > had:
		p.idle, p.shifting = 0, 0
	case shrunk == 0 && (!slipped || len(records) == 0):
		p.idle++
	default:
		p.idle = 0
		p.shifting++
	}
	return false
}

func (p *pager[T]) slipped(records []T, shrunk int) bool {
	switch {
	case p.start == 0:
		return false
	case p.overlapping:
		return len(records) == 0 || !p.seen[records[0].key()]
	default:
		return shrunk > 0
	}
}

func (p *pager[T]) advance(end int, overlap bool) {
	p.start, p.overlapping = end, overlap
	switch {
	case end >= p.total:
		p.start = 0 // a record was added behind us
	case overlap:
		p.start--
	}
}

func (p *pager[T]) stuck() bool { return p.idle >= maxIdlePages || p.shifting >= maxShiftingPages }
