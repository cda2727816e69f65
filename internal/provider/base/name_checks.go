package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
)

// This file has the checks on the name of a role resource or a group resource.

// formerNameKey holds, in private state, the name that the resource had before its ID came to mean
// another record. It lets later plans repeat the warning.
const formerNameKey = "former_name"

// CheckRefreshedName warns if the record has been renamed and another record now has its old name.
// That happens when a server is restored from a backup and the IDs no longer match.
func (c *Client) CheckRefreshedName(ctx context.Context, resp *resource.ReadResponse, kind access.Kind, nameInState string, current access.Ref) {
	isRenamed := nameInState != "" && !access.SameText(nameInState, current.Name)
	if isRenamed && c.warnOfIDMismatch(ctx, &resp.Diagnostics, kind, nameInState, current) {
		setPrivate(ctx, &resp.Diagnostics, resp.Private, formerNameKey, nameInState)
	}
}

// CheckPlannedName adds the warnings about a plan that changes a record.
// For a create, prior is the zero Ref. For a destroy, plannedName is null.
func (c *Client) CheckPlannedName(ctx context.Context, resp *resource.ModifyPlanResponse, kind access.Kind, prior access.Ref, plannedName types.String) {
	c.RepeatServerWarning(ctx, resp, kind, prior.ID)

	name := plannedName.ValueString()
	formerName := GetPrivate[string](ctx, resp.Private, formerNameKey)
	mayHaveWrongID := prior.ID != 0 && formerName != "" && formerName != prior.Name
	meansFormerRecord := plannedName.IsNull() || name == formerName
	if mayHaveWrongID && meansFormerRecord && c.warnOfIDMismatch(ctx, &resp.Diagnostics, kind, formerName, prior) {
		return
	}

	if name != "" && name != prior.Name {
		c.warnIfNameIsTaken(ctx, &resp.Diagnostics, kind, name, prior.ID)
	}
}

// PlanDestroy checks the plan to destroy a record, and saves the name that the apply must find.
func (c *Client) PlanDestroy(ctx context.Context, resp *resource.ModifyPlanResponse, kind access.Kind, prior access.Ref) {
	c.Shared.MarkManaged(kind, prior.ID)
	c.claimRecord(&resp.Diagnostics, kind, prior, destroyed)
	c.CheckPlannedName(ctx, resp, kind, prior, types.StringNull())

	// If another record has the name in state, the ID may be wrong, and the apply must refuse.
	// It also goes by the name in state if the list fails.
	otherOwner, err := c.Names(kind).NameOwner(ctx, prior.Name, prior.ID)
	if err != nil || otherOwner.ID != 0 {
		return
	}
	name, _ := c.Names(kind).CachedName(ctx, prior.ID) // The list is cached by now.
	c.SaveNameForDestroy(ctx, resp, kind, name)
}

// warnIfNameIsTaken cannot be an error, because a resource that has not been planned yet may free the name.
func (c *Client) warnIfNameIsTaken(ctx context.Context, diags *diag.Diagnostics, kind access.Kind, name string, self access.ID) {
	owner, err := c.Names(kind).NameOwner(ctx, name, self)
	if AddError(diags, "Could not list the server's "+kind.Noun+"s", err) || owner.ID == 0 {
		return
	}

	plannedOwner, isPlanned := c.Shared.PlannedByID(kind, owner.ID)
	keepsName := isPlanned && access.FoldName(plannedOwner.Name) == access.FoldName(name)
	if c.Shared.managedRecords.Load(recordKey{kind, owner.ID}) && !keepsName {
		// This run may well replace, destroy or rename the owner. If it does not, the apply refuses.
		return
	}

	conflict := collection.NameConflict(kind, owner, self != 0)
	conflict.Detail += "\n\nThe apply will fail, unless it also destroys or renames that " + kind.Noun + "."
	At(path.Root("name")).AddWarning(diags, conflict)
}

// ReplacedRecord returns the ID of the record that a planned create replaces, or zero.
//
// A replacement reaches the provider as the plan of a create. The only sign of it is that a managed
// record has the same name, and that no resource has planned to keep or rename that record.
func (c *Client) ReplacedRecord(ctx context.Context, kind access.Kind, plannedName string) access.ID {
	if plannedName == "" {
		return 0
	}
	owner, _ := c.Names(kind).NameOwner(ctx, plannedName, 0) // CheckPlannedName reports a failed list.
	_, isPlanned := c.Shared.PlannedByID(kind, owner.ID)
	if isPlanned || !c.Shared.managedRecords.Load(recordKey{kind, owner.ID}) {
		return 0
	}
	return owner.ID
}

// warnOfIDMismatch warns, and returns true, if another record has the name that this one used to have.
func (c *Client) warnOfIDMismatch(ctx context.Context, diags *diag.Diagnostics, kind access.Kind, formerName string, current access.Ref) bool {
	owner, err := c.Names(kind).NameOwner(ctx, formerName, current.ID)
	if AddError(diags, "Could not list the server's "+kind.Noun+"s", err) || owner.ID == 0 {
		return false
	}
	AddWarning(diags, c.Shared.FirstTime(access.Problemf("The ID in state may belong to another "+kind.Noun,
		"State had %q under ID %d. That ID is now named %q, and %[1]q has ID %[4]d, as can happen when a server is restored. "+
			"An apply would change or destroy %[3]q.\n\n"+
			"To manage the right %[5]s, take this resource out of state with terraform state rm, and import it:\n\n%[6]s",
		owner.Name, current.ID, current.Name, owner.ID, kind.Noun, access.ImportBlock(kind.Resource, owner.ID.String()))))
	return true
}
