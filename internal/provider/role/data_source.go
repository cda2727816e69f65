package role

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type dataSourceModel struct {
	model
	UserGroups types.Set `tfsdk:"user_groups"`
}

type dataSource struct{ base.DataSource }

// NewDataSource returns the data source unifiedassurance_role.
func NewDataSource() datasource.DataSource {
	return &dataSource{}
}

func (*dataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = access.RoleKind.Resource
}

func (*dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Looks up one role by its ID or its name.",
		Attributes:          resultAttributes(),
	}
	base.AddLookupArguments(resp.Schema.Attributes, access.RoleKind)
	resp.Schema.Attributes["user_groups"] = schema.SetAttribute{
		Computed:            true,
		ElementType:         types.StringType,
		MarkdownDescription: "The names of the user groups that hold the role. It is null if the provider's account may not read user groups.",
	}
}

// resultAttributes returns the schema of a role in both data sources.
func resultAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"id":          schema.StringAttribute{Computed: true, MarkdownDescription: base.IDDescription(access.RoleKind)},
		"name":        schema.StringAttribute{Computed: true, MarkdownDescription: "The name of the role."},
		"description": schema.StringAttribute{Computed: true, MarkdownDescription: "What the role is for."},
		"permissions": schema.MapNestedAttribute{
			Computed: true,
			MarkdownDescription: "The role's permissions, keyed by `\"PackageName/PermissionName\"`. " +
				"You can assign this map directly to the `permissions` of a `unifiedassurance_role` resource.",
			NestedObject: schema.NestedAttributeObject{Attributes: base.GrantAttributes("Whether the role grants the %s operation.")},
		},
	}
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	var config dataSourceModel
	diags.Append(req.Config.Get(ctx, &config)...)
	if diags.HasError() || !d.RequireClient(diags) {
		return
	}

	id, argument, err := d.Client.Lookup(ctx, access.RoleKind, config.ID, config.Name)
	if argument.AddError(diags, "Could not read the role", err) {
		return
	}
	role, err := d.Client.Roles.Get(ctx, id)
	if argument.AddError(diags, "Could not read the role", err) {
		return
	}
	groupNames, err := d.Client.Groups.GroupsWithRoleIfAllowed(ctx, role.ID)
	if base.AddError(diags, "Could not list the user groups", err) {
		return
	}

	grants := make(map[string]attr.Value, len(role.Grants))
	for key, grant := range role.Grants {
		grants[string(key)] = base.FlattenGrant(grant)
	}
	groups, conversionDiags := types.SetValueFrom(ctx, types.StringType, groupNames)
	diags.Append(conversionDiags...)

	result := dataSourceModel{model: newModel(role, types.MapValueMust(base.GrantType, grants)), UserGroups: groups}
	if !config.ID.IsNull() {
		// Terraform demands the configured spelling, such as "04".
		result.ID = config.ID
	}
	diags.Append(resp.State.Set(ctx, result)...)
}
