package usergroup

import (
	"context"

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

// NewGroupsDataSource returns the data source unifiedassurance_user_groups.
func NewGroupsDataSource() datasource.DataSource {
	return &groupsDataSource{}
}

func (*groupsDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = access.GroupKind.Resource + "s"
}

func (*groupsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the server's user groups, with their roles, restrictions and members. You can filter them by name or by role.",
		Attributes: map[string]schema.Attribute{
			"name_regex": base.NameRegexAttribute(access.GroupKind),
			"role_id": schema.StringAttribute{
				Optional:            true,
				MarkdownDescription: "Return only the user groups that hold the role with this ID. If there is no such role, the result is empty and Terraform shows a warning.",
			},
			"user_groups": schema.ListNestedAttribute{
				Computed:            true,
				MarkdownDescription: "The matching user groups, sorted by name.",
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
	role := base.ParseIDArgument(diags, access.RoleKind, access.FieldRoleID, m.RoleID)
	if diags.HasError() || !d.RequireClient(diags) {
		return
	}

	groups, err := d.Client.Groups.List(ctx, query, true)
	if base.AddError(diags, "Could not list the server's user groups", err) {
		return
	}
	directory, err := d.Client.Groups.Users(ctx)
	if base.AddError(diags, "Could not list the server's users", err) {
		return
	}
	base.AddWarning(diags, directory.Warning)

	m.Groups = []result{}
	for _, group := range groups {
		if role == 0 || group.RoleID == role {
			m.Groups = append(m.Groups, newResult(group, directory))
		}
	}
	if role != 0 && len(m.Groups) == 0 {
		d.Client.WarnIfFilterMatchesNoRecord(ctx, diags, access.RoleKind, access.FieldRoleID, role)
	}
	diags.Append(resp.State.Set(ctx, m)...)
}
