package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
)

// IdentitySchema is an identity that consists of the resource's id.
func IdentitySchema(description string) identityschema.Schema {
	return identityschema.Schema{Attributes: map[string]identityschema.Attribute{
		"id": identityschema.StringAttribute{RequiredForImport: true, Description: description},
	}}
}

// SetIdentity must come before any early return: state from an older Terraform has none.
func SetIdentity(ctx context.Context, diags *diag.Diagnostics, identity *tfsdk.ResourceIdentity, id string) {
	diags.Append(identity.SetAttribute(ctx, path.Root("id"), id)...)
}

// ImportID is the id of an import, whether it was given as text or as an identity.
func ImportID(ctx context.Context, diags *diag.Diagnostics, req resource.ImportStateRequest) (id string, isIdentity bool) {
	if req.ID != "" || req.Identity == nil || req.Identity.Raw.IsNull() {
		return req.ID, false
	}
	diags.Append(req.Identity.GetAttribute(ctx, path.Root("id"), &id)...)
	return id, true
}
