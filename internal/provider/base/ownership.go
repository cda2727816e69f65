package base

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-unifiedassurance/internal/access"
)

// fate is what a resource plans to do with the role or the group in its state.
type fate string

const (
	kept      fate = "kept"
	destroyed fate = "destroyed"
)

// KeepRecord notes that a resource plans to keep a record, with or without changes.
// The ID is zero for a record that does not exist yet.
func (c *Client) KeepRecord(diags *diag.Diagnostics, kind access.Kind, record access.Ref) {
	c.claimRecord(diags, kind, record, kept)
}

// claimRecord fails the plan if two resources have the same record in their state. Terraform plans
// them in any order, so whichever comes second reports it.
func (c *Client) claimRecord(diags *diag.Diagnostics, kind access.Kind, record access.Ref, planned fate) {
	if record.ID == 0 {
		return
	}
	subject := func(f fate) string { return fmt.Sprint(kind.Noun, " ", record.ID, " ", f) }
	isRepeat := c.Shared.claims.Swap(subject(planned), true)

	switch {
	case isRepeat && planned == kept:
		AddError(diags, "", access.Problemf("Two resources for one "+kind.Noun,
			"Another %s also manages %q (ID %d), so each apply would undo the other's changes. Remove one of the two blocks. "+
				"If that resource is in state, take it out with terraform state rm, or with a removed block that has destroy = false.",
			kind.Resource, record.Name, record.ID))
	case c.Shared.claims.Load(subject(kept)) && c.Shared.claims.Load(subject(destroyed)):
		AddError(diags, "", access.Problemf("The plan both keeps and destroys a "+kind.Noun,
			"One resource keeps %s %q (ID %d) and another destroys it, so the apply would delete it. "+
				"To give a resource a new label or key, use a moved block instead of an import block:\n\n"+
				"  moved {\n    from = %[4]s.OLD\n    to   = %[4]s.NEW\n  }\n\n"+
				"If both resources are in state already, take the old one out with terraform state rm.",
			kind.Noun, record.Name, record.ID, kind.Resource))
	}
}
