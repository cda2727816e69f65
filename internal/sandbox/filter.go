package sandbox

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// condition is one entry of the filter parameter of a list.
type condition struct {
	Property, Operator, Conjunction string
	// Value is a string, a number or, for NOT IN, a list of them.
	Value any
}

// filterItems joins the conditions from left to right.
func filterItems[T any](items []T, parameter string, by columns[T]) ([]T, error) {
	var conditions []condition
	decoder := json.NewDecoder(strings.NewReader(cmp.Or(parameter, "[]")))
	decoder.UseNumber()
	if err := decoder.Decode(&conditions); err != nil {
		return nil, fmt.Errorf("filter: %w", err)
	}
	tests := make([]func(string) bool, len(conditions))
	for i, c := range conditions {
		if by[c.Property] == nil {
			return nil, fmt.Errorf("filter: no property %q", c.Property)
		}
		test, err := c.compile()
		if err != nil {
			return nil, fmt.Errorf("filter: %w", err)
		}
		tests[i] = test
	}
	return slices.DeleteFunc(items, func(item T) bool {
		keep := true
		for i, c := range conditions {
			cell := by[c.Property](item)
			matches := tests[i](cell)
			if i == 0 || strings.EqualFold(c.Conjunction, "AND") {
				keep = keep && matches
			} else {
				keep = keep || matches
			}
		}
		return !keep
	}), nil
}

// orderings has the results of compareValues that satisfy each operator.
var orderings = map[string][]int{"eq": {0}, "ne": {-1, 1}, "gt": {1}, "gte": {0, 1}, "lt": {-1}, "lte": {-1, 0}}

// compile returns a function that reports whether a value meets the condition.
func (c condition) compile() (func(string) bool, error) {
	value := fmt.Sprint(c.Value)
	operator := strings.ToLower(cmp.Or(c.Operator, "LIKE"))
	results, isComparison := orderings[operator]
	if isComparison {
		return func(cell string) bool { return slices.Contains(results, compareValues(cell, value)) }, nil
	}
	switch operator {
	case "not in":
		excluded, isList := c.Value.([]any)
		if !isList {
			excluded = []any{c.Value}
		}
		return func(cell string) bool {
			return !slices.ContainsFunc(excluded, func(v any) bool { return compareValues(cell, fmt.Sprint(v)) == 0 })
		}, nil
	case "like", "not like":
		value = strings.NewReplacer("%", ".*", "_", ".").Replace(regexp.QuoteMeta(value))
	case "re", "not re":
		// The value is a regular expression already.
	default:
		return nil, fmt.Errorf("no operator %q", c.Operator)
	}
	pattern, err := regexp.Compile("(?is)" + value)
	if err != nil {
		return nil, err
	}
	return func(cell string) bool { return pattern.MatchString(cell) != strings.HasPrefix(operator, "not ") }, nil
}
