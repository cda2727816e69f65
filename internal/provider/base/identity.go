package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
)

// IdentitySchema returns the schema of an identity that consists of the resource's id.
func IdentitySchema(description string) identityschema.Schema {
	return identityschema.Schema{Attributes: map[string]identityschema.Attribute{
		"id": identityschema.StringAttribute{RequiredForImport: true, Description: description},
	}}
}

// SetIdentity sets the resource's identity. Read and Update must call it before any early return,
// because the framework demands an identity and state from an older Terraform has none.
func SetIdentity(ctx context.Context, diags *diag.Diagnostics, identity *tfsdk.ResourceIdentity, id string) {
	diags.Append(identity.SetAttribute(ctx, path.Root("id"), id)...)
}

// ImportID is what the user asked to import.
type ImportID struct {
	Text string
	// IsIdentity means that the text is the id of an identity, and so cannot be a name.
	IsIdentity bool
}

// GetImportID reads an import request, which has either an ID string or an identity.
func GetImportID(ctx context.Context, diags *diag.Diagnostics, req resource.ImportStateRequest) ImportID {
	if req.ID != "" || req.Identity == nil || req.Identity.Raw.IsNull() {
		return ImportID{Text: req.ID}
	}
	imported := ImportID{IsIdentity: true}
	diags.Append(req.Identity.GetAttribute(ctx, path.Root("id"), &imported.Text)...)
	return imported
}
