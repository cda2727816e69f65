package access

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/api"
)

// isPadded reports whether the server filled the record up with the whole
// catalogue, so that a blank row in it means nothing.
func (s *Server) isPadded(ctx context.Context, record api.Role) (bool, error) {
	known, err := s.catalogue.get(ctx)
	if err != nil || !known.isCoveredBy(record) {
		return false, err
	}
	// Administrator and its copies hold every row of their own, so other roles decide.
	return s.padding.get(ctx)
}

func (c catalogue) isCoveredBy(record api.Role) bool {
	covered := make(map[Key]bool, len(record.Rows))
	for _, row := range record.Rows {
		if key := keyOf(row); c[key].ID != 0 {
			covered[key] = true
		}
	}
	return len(covered) == len(c)
}

func (s *Server) detectPadding(ctx context.Context) (bool, error) {
	some, err := s.client.SomeRoles(ctx)
	if err != nil {
		return false, err
	}
	padded, decided, err := s.judgePadding(ctx, some)
	if err != nil || decided {
		return padded, err
	}
	all, err := s.roles.get(ctx)
	if err != nil {
		return false, err
	}
	padded, _, err = s.judgePadding(ctx, all.records)
	return padded, err
}

// judgePadding looks for a role that lacks a row, which disproves padding, or
// one that has them all but leaves an ordinary permission blank, which shows it.
func (s *Server) judgePadding(ctx context.Context, listed []api.Role) (padded, decided bool, err error) {
	known, err := s.catalogue.get(ctx)
	if err != nil {
		return false, false, err
	}
	// The smallest role tells the most, and Administrator, which holds everything, nothing.
	for _, candidate := range slices.SortedStableFunc(slices.Values(listed), func(a, b api.Role) int { return len(a.Rows) - len(b.Rows) }) {
		if candidate.ID == administratorID {
			continue
		}
		record, err := s.record(ctx, candidate.ID)
		if errors.Is(err, ErrGone) {
			continue
		}
		if err != nil {
			return false, false, err
		}
		if !known.isCoveredBy(record) {
			return false, true, nil
		}
		if slices.ContainsFunc(record.Rows, func(row api.Row) bool { return isBlank(row) && !isFlagless(row) }) {
			return true, true, nil
		}
	}
	return false, false, nil
}

func isBlank(row api.Row) bool { return Grant(row.Granted).IsBlank() }

// isFlagless reports whether the permission offers no operation, so that its row alone may grant it.
func isFlagless(row api.Row) bool { return row.HasAvailable && Grant(row.Available).IsBlank() }
