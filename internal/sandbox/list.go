package sandbox

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/dialects"
)

// columns are the properties that a list can be sorted and filtered by.
type columns[T any] map[string]func(T) string

// list filters, sorts and pages the items as the request asks, and converts each with record.
func list[T, R any](s *Sandbox, r *http.Request, items []T, record func(T) R, by columns[T]) response {
	query := r.URL.Query()
	if s.options.Dialect.Has(dialects.SortRefused) && strings.Contains(query.Get("sort"), `ID"`) {
		return s.refuse("message", errors.New("cannot sort by that property"))
	}
	if s.options.UnstableOrder {
		s.shuffler.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	}
	var err error
	if !s.options.Dialect.Has(dialects.FilterIgnored) {
		items, err = filterItems(items, query.Get("filter"), by)
	}
	if err == nil {
		err = sortItems(items, query.Get("sort"), by)
	}
	total := len(items)
	if err == nil {
		items, err = pageOf(items, query, s.options.Dialect.Has(dialects.StartPages))
	}
	if err != nil {
		return failure(http.StatusBadRequest, err.Error())
	}
	if s.options.Dialect.Has(dialects.ListsCut) {
		items = items[:min(len(items), dialects.CutListLength)]
	}
	records := make([]R, len(items))
	for i, item := range items {
		records[i] = record(item)
	}
	return success(s, fmt.Sprintf("Loaded %d entries", len(records)), total, records...)
}

func pageOf[T any](items []T, query url.Values, startCountsPages bool) ([]T, error) {
	if !query.Has("limit") {
		return items, nil
	}
	limit, limitErr := strconv.Atoi(query.Get("limit"))
	start, startErr := strconv.Atoi(cmp.Or(query.Get("start"), "0"))
	if limitErr != nil || startErr != nil || limit < 0 || start < 0 {
		return nil, fmt.Errorf("limit %q and start %q must be whole numbers", query.Get("limit"), query.Get("start"))
	}
	if startCountsPages {
		start *= limit
	}
	items = items[min(start, len(items)):]
	return items[:min(limit, len(items))], nil
}

func sortItems[T any](items []T, parameter string, by columns[T]) error {
	var orders []struct{ Property, Direction string }
	if err := json.Unmarshal([]byte(cmp.Or(parameter, "[]")), &orders); err != nil {
		return fmt.Errorf("sort: %w", err)
	}
	for _, order := range slices.Backward(orders) {
		column := by[order.Property]
		if column == nil {
			return fmt.Errorf("sort: no property %q", order.Property)
		}
		slices.SortStableFunc(items, func(a, b T) int {
			if strings.EqualFold(order.Direction, "DESC") {
				a, b = b, a
			}
			return compareValues(column(a), column(b))
		})
	}
	return nil
}

// compareValues orders integers by value, and other text without regard to letter case.
func compareValues(a, b string) int {
	x, xErr := strconv.Atoi(a)
	y, yErr := strconv.Atoi(b)
	if xErr == nil && yErr == nil {
		return cmp.Compare(x, y)
	}
	return strings.Compare(strings.ToLower(a), strings.ToLower(b))
}
