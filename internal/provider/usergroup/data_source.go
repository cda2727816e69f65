package usergroup

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type dataSource struct{ base.DataSource }

// NewDataSource returns the data source unifiedassurance_user_group.
func NewDataSource() datasource.DataSource {
	return &dataSource{}
}

func (*dataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = access.GroupKind.Resource
}

func (*dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Looks up one user group by its ID or its name, with its role, its restrictions and its members.",
		Attributes:          resultAttributes(),
	}
	base.AddLookupArguments(resp.Schema.Attributes, access.GroupKind)
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	var config result
	diags.Append(req.Config.Get(ctx, &config)...)
	if diags.HasError() || !d.RequireClient(diags) {
		return
	}

	id, argument, err := d.Client.Lookup(ctx, access.GroupKind, config.ID, config.Name)
	if argument.AddError(diags, "Could not read the user group", err) {
		return
	}
	group, err := d.Client.Groups.Get(ctx, id)
	if argument.AddError(diags, "Could not read the user group", err) {
		return
	}
	directory, err := d.Client.Groups.Users(ctx)
	if base.AddError(diags, "Could not list the server's users", err) {
		return
	}
	base.AddWarning(diags, directory.Warning)

	found := newResult(group, directory)
	if !config.ID.IsNull() {
		// Terraform demands the configured spelling, such as "04".
		found.ID = config.ID
	}
	diags.Append(resp.State.Set(ctx, found)...)
}
