package collection

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// A saved plan can be applied to another server, or to one that was restored from a backup. The same
// ID then means another record. The functions in this file detect that by comparing names.

// hasPlannedName reports whether the record has one of the names that the plan knows it by, or had
// one before this run renamed it.
func (c *Collection[R]) hasPlannedName(record R, name PlannedName) bool {
	if name.Prior == "" {
		return true
	}
	matches := func(version R) bool {
		return access.MatchesStored(version.GetName(), name.Prior) || name.New != "" && access.MatchesStored(version.GetName(), name.New)
	}
	written := c.writes.history(record.GetID())
	wasRenamedByThisRun := written.name == record.GetName() && slices.ContainsFunc(written.superseded, matches)
	return matches(record) || wasRenamedByThisRun
}

// checkPlannedName is like hasPlannedName, but returns the problem to show to the user.
func (c *Collection[R]) checkPlannedName(record R, name PlannedName) error {
	if c.hasPlannedName(record, name) {
		return nil
	}
	return access.Problemf("Not the "+c.kind.Noun+" that was planned",
		"The plan saw %s %d as %q, but on %s that ID is named %q. This may be another server or a restored one, or someone has renamed the %[1]s. "+
			"Nothing was written to it. Check the endpoint, and plan again with a refresh.",
		c.kind.Noun, record.GetID(), name.Prior, c.client.Address(), record.GetName())
}
