package catalogue

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// Padding says whether the server pads each role record with a blank row for every permission that
// the role does not have. On such a server a blank row means nothing. On any other, it may be a grant.
type Padding int

// The possible findings.
const (
	PaddingUnknown Padding = iota // Every role has every row, and no row gives padding away.
	Unpadded
	Padded
)

// Padding finds out whether the server pads its roles. It does so once for each run.
func (c *Catalogue) Padding(ctx context.Context) (Padding, error) {
	return c.padding.Get(ctx)
}

// IsPadded reports whether the blank rows of this record are padding.
func (c *Catalogue) IsPadded(ctx context.Context, record api.Role) (bool, error) {
	hasEveryRow, err := c.hasEveryRow(ctx, record)
	if err != nil || !hasEveryRow {
		return false, err
	}
	// Administrator and its copies really have every permission, so other roles must decide.
	padding, err := c.Padding(ctx)
	return padding == Padded || padding == PaddingUnknown && looksPadded(record), err
}

// looksPadded reports whether a record that has every row leaves an ordinary permission blank.
// Nobody would grant such a row on purpose.
func looksPadded(record api.Role) bool {
	isPointless := func(row api.Row) bool { return row.IsBlank() && !row.OffersNoOperations() }
	return record.ID != administratorID && slices.ContainsFunc(record.Rows, isPointless)
}

func (c *Catalogue) hasEveryRow(ctx context.Context, record api.Role) (bool, error) {
	known, err := c.permissions.Get(ctx)
	if err != nil {
		return false, err
	}
	found := make(map[access.Key]bool, len(record.Rows))
	for _, row := range record.Rows {
		_, isKnown := known[row.Key()]
		if isKnown {
			found[row.Key()] = true
		}
	}
	return len(found) == len(known), nil
}

// detectPadding looks at the first few roles, which nearly always settles it, and only then at all.
func (c *Catalogue) detectPadding(ctx context.Context) (Padding, error) {
	firstRoles, err := c.roles.FirstPage(ctx)
	if err != nil {
		return PaddingUnknown, err
	}
	padding, err := c.detectPaddingIn(ctx, firstRoles)
	if err != nil || padding != PaddingUnknown {
		return padding, err
	}

	allRoles, err := c.roles.ListCached(ctx)
	if err != nil {
		return PaddingUnknown, err
	}
	return c.detectPaddingIn(ctx, allRoles)
}

// detectPaddingIn reads roles until one lacks a row, which disproves padding, or looks padded.
func (c *Catalogue) detectPaddingIn(ctx context.Context, listed []api.Role) (Padding, error) {
	// The role with the fewest rows is the most likely to settle the question.
	candidates := slices.Clone(listed)
	slices.SortStableFunc(candidates, func(a, b api.Role) int { return len(a.Rows) - len(b.Rows) })

	for _, candidate := range candidates {
		if candidate.ID == administratorID {
			continue
		}
		record, err := c.roles.Read(ctx, candidate.ID)
		if errors.Is(err, access.ErrGone) {
			continue
		}
		if err != nil {
			return PaddingUnknown, err
		}
		hasEveryRow, err := c.hasEveryRow(ctx, record)
		if err != nil {
			return PaddingUnknown, err
		}
		if !hasEveryRow {
			return Unpadded, nil
		}
		if looksPadded(record) {
			return Padded, nil
		}
	}
	return PaddingUnknown, nil
}
