package base

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// Record is a role or a user group.
type Record interface {
	Ref() access.Ref
}

// ListResource is the list resource for records of type R, whose resource has the model M.
type ListResource[M any, R Record] struct {
	Resource
	Kind access.Kind
	// Find lists the records. Unless withDetails is true, it may fill in only their IDs and names.
	Find func(ctx context.Context, client *Client, query access.Query, withDetails bool) ([]R, error)
	// Flatten converts a record to the resource's model.
	Flatten func(R) M
}

// Metadata returns the type's name.
func (l *ListResource[M, R]) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = l.Kind.Resource
}

// ListResourceConfigSchema returns the schema of the list block.
func (l *ListResource[M, R]) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the server's " + l.Kind.Noun + "s for `terraform query`, sorted by name.",
		Attributes: map[string]schema.Attribute{
			"name_regex": schema.StringAttribute{
				Optional:            true,
				MarkdownDescription: nameRegexDescription(l.Kind),
				Validators:          []validator.String{nameRegexValidator},
			},
		},
	}
}

// List streams the results.
func (l *ListResource[M, R]) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	var diags diag.Diagnostics
	records := l.find(ctx, &diags, req)
	if diags.HasError() {
		stream.Results = list.ListResultsStreamDiagnostics(diags)
		return
	}

	isCut := req.Limit > 0 && len(records) > int(req.Limit)
	if isCut {
		records = records[:req.Limit]
	}

	stream.Results = func(push func(list.ListResult) bool) {
		for i, record := range records {
			result := req.NewListResult(ctx)
			if isCut && i == len(records)-1 {
				result.Diagnostics.AddWarning("The list of "+l.Kind.Noun+"s is incomplete",
					fmt.Sprintf("The server has more matching %ss than the %d that this list shows. Set a higher limit argument in the list block.", l.Kind.Noun, req.Limit))
			}
			result.DisplayName = record.Ref().Name
			SetIdentity(ctx, &result.Diagnostics, result.Identity, record.Ref().ID.String())
			if req.IncludeResource {
				result.Diagnostics.Append(result.Resource.Set(ctx, l.Flatten(record))...)
			}
			if !push(result) {
				return
			}
		}
	}
}

func (l *ListResource[M, R]) find(ctx context.Context, diags *diag.Diagnostics, req list.ListRequest) []R {
	var pattern types.String
	if !req.Config.Raw.IsNull() {
		diags.Append(req.Config.GetAttribute(ctx, path.Root("name_regex"), &pattern)...)
	}
	query := access.Query{Name: NameMatcher(diags, pattern)}
	if req.Limit > 0 {
		// One record more than the limit shows whether the list is cut.
		query.Limit = int(req.Limit) + 1
	}
	if diags.HasError() || !l.RequireClient(diags) {
		return nil
	}
	records, err := l.Find(ctx, l.Client, query, req.IncludeResource)
	AddError(diags, "Could not list the server's "+l.Kind.Noun+"s", err)
	return records
}
