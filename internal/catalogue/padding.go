package catalogue

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// Padding says whether the server fills role records up with the whole catalogue.
type Padding int

// Undecided means that every role so far holds every row with a flag.
const (
	Undecided Padding = iota
	Unpadded
	Padded
)

// Padding is judged once for the run.
func (c *Catalogue) Padding(ctx context.Context) (Padding, error) { return c.padding.Get(ctx) }

// IsPadded reports whether a blank row in this record means nothing.
func (c *Catalogue) IsPadded(ctx context.Context, record api.Role) (bool, error) {
	if covers, err := c.isCoveredBy(ctx, record); !covers {
		return false, err
	}
	// Administrator and its copies hold every row of their own, so other roles decide.
	padding, err := c.Padding(ctx)
	return padding == Padded || padding == Undecided && showsPadding(record), err
}

// showsPadding is for a record that has every row.
func showsPadding(record api.Role) bool {
	return record.ID != administratorID && slices.ContainsFunc(record.Rows, func(row api.Row) bool { return IsBlank(row) && !IsFlagless(row) })
}

func (c *Catalogue) isCoveredBy(ctx context.Context, record api.Role) (bool, error) {
	known, err := c.permissions.Get(ctx)
	covered := make(map[access.Key]bool, len(record.Rows))
	for _, row := range record.Rows {
		if key := KeyOf(row); known[key].ID != 0 {
			covered[key] = true
		}
	}
	return err == nil && len(covered) == len(known), err
}

func (c *Catalogue) detectPadding(ctx context.Context) (Padding, error) {
	for _, list := range []func(context.Context) ([]api.Role, error){c.roles.Some, c.roles.Known} {
		listed, err := list(ctx)
		if err != nil {
			return Undecided, err
		}
		if padding, err := c.judgePadding(ctx, listed); err != nil || padding != Undecided {
			return padding, err
		}
	}
	return Undecided, nil
}

// judgePadding looks for a role that lacks a row, which disproves padding, or
// one that has them all but leaves an ordinary permission blank, which shows it.
func (c *Catalogue) judgePadding(ctx context.Context, listed []api.Role) (Padding, error) {
	// The smallest role tells the most, and Administrator, which holds everything, nothing.
	for _, candidate := range slices.SortedStableFunc(slices.Values(listed), func(a, b api.Role) int { return len(a.Rows) - len(b.Rows) }) {
		if candidate.ID == administratorID {
			continue
		}
		record, err := c.roles.Read(ctx, collection.IDOf(candidate))
		if errors.Is(err, access.ErrGone) {
			continue
		}
		if err != nil {
			return Undecided, err
		}
		if covers, err := c.isCoveredBy(ctx, record); !covers {
			return Unpadded, err
		}
		if showsPadding(record) {
			return Padded, nil
		}
	}
	return Undecided, nil
}
