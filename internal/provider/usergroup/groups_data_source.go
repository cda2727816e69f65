package usergroup

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type groupsModel struct {
	NameRegex types.String `tfsdk:"name_regex"`
	RoleID    types.String `tfsdk:"role_id"`
	Groups    []result     `tfsdk:"user_groups"`
}

type groupsDataSource struct{ base.DataSource }

// NewGroupsDataSource is the data source unifiedassurance_user_groups.
func NewGroupsDataSource() datasource.DataSource { return &groupsDataSource{} }

func (*groupsDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = kind.Resource + "s"
}

func (*groupsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "The server's user groups with their roles and users, or those that match a pattern or hold a role.",
		Attributes: map[string]schema.Attribute{
			"name_regex": base.NameRegexAttribute(kind),
			"role_id": schema.StringAttribute{
				Optional:            true,
				MarkdownDescription: "Only the user groups that hold the role with this ID.",
			},
			"user_groups": schema.ListNestedAttribute{
				Computed:            true,
				MarkdownDescription: "The user groups, sorted by name.",
				NestedObject:        schema.NestedAttributeObject{Attributes: resultAttributes()},
			},
		},
	}
}

func (d *groupsDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	var m groupsModel
	diags.Append(req.Config.Get(ctx, &m)...)
	query := access.Query{Name: base.NameMatcher(diags, m.NameRegex)}
	role := base.PlannedID(diags, access.RoleKind, access.FieldRoleID, m.RoleID)
	if diags.HasError() || !d.Connected(diags) {
		return
	}
	groups, err := d.Server.Groups.List(ctx, query, true)
	if base.Nowhere.Fail(diags, "Could not list the server's user groups", err) {
		return
	}
	m.Groups = resultsOf(ctx, diags, d.Server, slices.DeleteFunc(groups, func(g access.Group) bool { return role != 0 && g.RoleID != role })...)
	diags.Append(resp.State.Set(ctx, m)...)
}
