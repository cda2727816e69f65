package role

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// resultOf is a role in a data source, where a grant is an object.
func resultOf(role access.Role) model {
	grants := make(map[string]attr.Value, len(role.Grants))
	for key, grant := range role.Grants {
		grants[string(key)] = base.GrantObject(grant)
	}
	return modelOf(role, types.MapValueMust(base.GrantType, grants))
}

func resultAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"id":          schema.StringAttribute{Computed: true, MarkdownDescription: idDescription},
		"name":        schema.StringAttribute{Computed: true, MarkdownDescription: "The role's name."},
		"description": schema.StringAttribute{Computed: true, MarkdownDescription: "What the role is for."},
		"permissions": schema.MapNestedAttribute{
			Computed:            true,
			MarkdownDescription: "What the role holds, by `\"PackageName/PermissionName\"`. It can be assigned to a role resource's `permissions` as it is.",
			NestedObject:        schema.NestedAttributeObject{Attributes: base.GrantAttributes("granted")},
		},
	}
}

type dataSourceModel struct {
	model
	UserGroups types.Set `tfsdk:"user_groups"`
}

type dataSource struct{ base.DataSource }

// NewDataSource is the data source unifiedassurance_role.
func NewDataSource() datasource.DataSource { return &dataSource{} }

func (*dataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = TypeName
}

func (*dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	all := resultAttributes()
	all["id"] = schema.StringAttribute{
		Optional: true, Computed: true,
		MarkdownDescription: idDescription + " Give either this or `name`.",
		Validators:          []validator.String{base.ValidRoleID, stringvalidator.ExactlyOneOf(path.MatchRoot("name"))},
	}
	all["name"] = schema.StringAttribute{
		Optional: true, Computed: true,
		MarkdownDescription: "The role's exact name, letter case included. Give either this or `id`.",
	}
	all["user_groups"] = schema.SetAttribute{
		Computed: true, ElementType: types.StringType,
		MarkdownDescription: "The names of the user groups that hold the role. Null if the account may not read user groups.",
	}
	resp.Schema = schema.Schema{MarkdownDescription: "One role, found by its ID or its name.", Attributes: all}
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var config dataSourceModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &config)...); resp.Diagnostics.HasError() || !d.Connected(&resp.Diagnostics) {
		return
	}
	argument := base.At(path.Root("name"))
	if config.Name.IsNull() {
		argument = base.At(path.Root("id"))
	}
	role, err := d.find(ctx, config)
	if argument.Fail(&resp.Diagnostics, "Could not read the role", err) {
		return
	}
	names, err := d.Server.UserGroups(ctx, role.ID)
	if base.Nowhere.Fail(&resp.Diagnostics, "Could not list the user groups", err) {
		return
	}
	groups, diags := types.SetValueFrom(ctx, types.StringType, names)
	resp.Diagnostics.Append(diags...)

	result := dataSourceModel{resultOf(role), groups}
	if !config.ID.IsNull() {
		result.ID = config.ID
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, result)...)
}

func (d *dataSource) find(ctx context.Context, config dataSourceModel) (role access.Role, err error) {
	var id access.RoleID
	if config.Name.IsNull() {
		id, err = access.ParseRoleID(config.ID.ValueString())
	} else {
		id, err = d.Server.FindRole(ctx, config.Name.ValueString())
	}
	if err == nil {
		role, err = d.Server.ReadRole(ctx, access.Role{ID: id})
	}
	if errors.Is(err, access.ErrGone) {
		err = &access.Problem{
			Summary: "Role not found",
			Detail:  fmt.Sprintf("The server has no role with ID %d. The unifiedassurance_roles data source lists them all.", id),
		}
	}
	return role, err
}
