package collection

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// A saved plan can be applied to another server, or to one that was restored from a backup. The same
// ID then means another record. The functions in this file detect that by comparing names.

// hasPlannedName reports whether the record has one of the names that the plan knows it by, or had
// one before this run renamed it. If the first name is empty, there is nothing to compare.
func (c *Collection[R]) hasPlannedName(record R, names ...string) bool {
	if len(names) == 0 || names[0] == "" {
		return true
	}
	matches := func(version R) bool {
		return slices.ContainsFunc(names, func(name string) bool { return access.MatchesStored(version.GetName(), name) })
	}
	written := c.writes.entry(record.GetID())
	wasRenamedByThisRun := written.name == record.GetName() && slices.ContainsFunc(written.superseded, matches)
	return matches(record) || wasRenamedByThisRun
}

// checkPlannedName is like hasPlannedName, but returns the problem to show to the user.
func (c *Collection[R]) checkPlannedName(record R, names ...string) error {
	if c.hasPlannedName(record, names...) {
		return nil
	}
	return access.Problemf("Not the "+c.kind.Noun+" that was planned",
		"The plan saw %s %d as %q, but on %s that ID is named %q. This may be another server or a restored one, or someone has renamed the %[1]s. "+
			"Nothing was written to it. Check the endpoint, and plan again with a refresh.",
		c.kind.Noun, record.GetID(), names[0], c.client.Address(), record.GetName())
}

// CheckIsPlannedRecord returns an error unless the ID belongs to the record that the plan saw, or to none.
func (c *Collection[R]) CheckIsPlannedRecord(ctx context.Context, planned access.Ref) error {
	if planned.Name == "" {
		return nil
	}
	record, err := c.Read(ctx, planned.ID)
	if errors.Is(err, access.ErrGone) {
		return nil
	}
	if err != nil {
		return err
	}
	return c.checkPlannedName(record, planned.Name)
}
