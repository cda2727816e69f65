package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/collection"
)

// formerName is the private state of a resource whose ID may now belong to another
// record. Terraform drops the warnings of the refresh that precedes a destroy plan.
const formerName = "former_name"

var onName = OnFields(access.FieldName)

// refreshed follows a read that found the record. Was is its name in state, and now that on the server.
func (n *Named) refreshed(ctx context.Context, resp *resource.ReadResponse, id access.ID, was, now string) {
	n.Server.refreshed.Store(record{n.Kind, id}, true)
	n.Saw(ctx, &resp.Diagnostics, resp.Private, n.Kind, access.Target{ID: id, Name: now})
	if was != "" && !access.SameText(was, now) && n.warnOfMixUp(ctx, &resp.Diagnostics, id, was, now) {
		SetPrivate(ctx, &resp.Diagnostics, resp.Private, formerName, was)
	}
}

// updated follows an update that succeeded, by which the user has accepted the record.
func (n *Named) updated(ctx context.Context, resp *resource.UpdateResponse, name string) {
	n.Wrote(ctx, &resp.Diagnostics, resp.Private, name)
	resp.Diagnostics.Append(resp.Private.SetKey(ctx, formerName, nil)...)
}

// CheckName warns of what a plan's name may lead to. ID is zero for a create, and planned is null for a destroy.
func (n *Named) CheckName(ctx context.Context, req resource.ModifyPlanRequest, diags *diag.Diagnostics, id access.ID, prior string, planned types.String) {
	if n.Server == nil || diags.HasError() {
		return
	}
	n.CheckServer(ctx, diags, req.Private, n.Kind, id)
	former := GetPrivate[string](ctx, req.Private, formerName)
	if former != "" && id != 0 && former != prior && (planned.IsNull() || planned.ValueString() == former) &&
		n.warnOfMixUp(ctx, diags, id, former, prior) {
		return
	}
	name := planned.ValueString()
	if name == "" || name == prior {
		return
	}
	holder, err := n.Server.Names(n.Kind).Holder(ctx, name, id)
	if !Nowhere.Fail(diags, "Could not list the server's "+n.Kind.Noun+"s", err) && holder != nil {
		onName.Warn(diags, n.nameInUse(*holder, id))
	}
}

// Replaced is the managed record that has the name which a create plans. A replacement reaches
// the provider as the plan of a create, so this is the only sign of one. It has no ID if there is none.
func (n *Named) Replaced(ctx context.Context, planned types.String) (replaced access.Target) {
	if n.Server == nil || planned.ValueString() == "" {
		return replaced
	}
	if holder, _ := n.Server.Names(n.Kind).Holder(ctx, planned.ValueString(), 0); holder != nil && n.Server.refreshed.Load(record{n.Kind, holder.ID}) {
		return access.Target(*holder)
	}
	return replaced
}

// nameInUse can only be a warning: this same plan may be about to free the name.
func (n *Named) nameInUse(holder collection.Holder, self access.ID) *access.Problem {
	if n.Server.refreshed.Load(record{n.Kind, holder.ID}) {
		return access.Problemf("Name must be freed first",
			"%s %d, which Terraform manages, is named %q. All is well if this plan replaces, destroys or renames it, as it does a tainted one. "+
				"Otherwise the apply will fail: choose another name.", n.Kind.Title, holder.ID, holder.Name).On(access.FieldName)
	}
	conflict := holder.Conflict(n.Kind, self)
	conflict.Detail += "\n\nThe apply will fail, unless it also destroys or renames that " + n.Kind.Noun + "."
	return conflict
}

// warnOfMixUp reports whether another record has the name that this one had. It warns once in a run.
func (n *Named) warnOfMixUp(ctx context.Context, diags *diag.Diagnostics, id access.ID, was, now string) bool {
	holder, err := n.Server.Names(n.Kind).Holder(ctx, was, id)
	if Nowhere.Fail(diags, "Could not list the server's "+n.Kind.Noun+"s", err) || holder == nil {
		return false
	}
	if !n.Server.warned.Store(record{n.Kind, id}, true) {
		Nowhere.Warn(diags, holder.MixUp(n.Kind, id, now))
	}
	return true
}
