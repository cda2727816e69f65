package usergroup

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"

	"terraform-provider-unifiedassurance/internal/provider/base"
)

type dataSource struct{ base.DataSource }

// NewDataSource is the data source unifiedassurance_user_group.
func NewDataSource() datasource.DataSource { return &dataSource{} }

func (*dataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = kind.Resource
}

func (*dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "One user group, found by its ID or its name, with its role and its users.",
		Attributes:          base.ByIDOrName(kind, resultAttributes()),
	}
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	var config result
	if diags.Append(req.Config.Get(ctx, &config)...); diags.HasError() || !d.Connected(diags) {
		return
	}
	group, ok := base.Lookup(ctx, d.Connection, diags, kind, config.ID, config.Name, d.Server.Groups.Get)
	if !ok {
		return
	}
	found := resultsOf(ctx, diags, d.Server, group)[0]
	if !config.ID.IsNull() {
		found.ID = config.ID
	}
	diags.Append(resp.State.Set(ctx, found)...)
}
