package role

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type listResource struct{ base.Resource }

// NewListResource is the list resource unifiedassurance_role.
func NewListResource() list.ListResource { return &listResource{} }

func (*listResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = TypeName
}

func (*listResource) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Finds the server's roles, sorted by name, for `terraform query`.",
		Attributes: map[string]schema.Attribute{
			"name_regex": schema.StringAttribute{Optional: true, MarkdownDescription: nameRegexDescription, Validators: []validator.String{validNameRegex}},
		},
	}
}

func (l *listResource) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	var diags diag.Diagnostics
	roles := l.find(ctx, &diags, req)
	if diags.HasError() {
		stream.Results = list.ListResultsStreamDiagnostics(diags)
		return
	}
	stream.Results = func(push func(list.ListResult) bool) {
		for _, role := range roles {
			result := req.NewListResult(ctx)
			result.DisplayName = role.Name
			base.SetIdentity(ctx, &result.Diagnostics, result.Identity, role.ID.String())
			if req.IncludeResource {
				result.Diagnostics.Append(result.Resource.Set(ctx, model{}.showing(role))...)
			}
			if !push(result) {
				return
			}
		}
	}
}

func (l *listResource) find(ctx context.Context, diags *diag.Diagnostics, req list.ListRequest) []access.Role {
	var pattern types.String
	if !req.Config.Raw.IsNull() {
		diags.Append(req.Config.GetAttribute(ctx, path.Root("name_regex"), &pattern)...)
	}
	query := access.Query{Name: nameMatcher(diags, pattern), Limit: int(req.Limit), SkipGrants: !req.IncludeResource}
	if diags.HasError() || !l.Connected(diags) {
		return nil
	}
	roles, err := l.Server.ListRoles(ctx, query)
	base.Nowhere.Fail(diags, "Could not list the server's roles", err)
	return roles
}
