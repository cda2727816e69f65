// Package permission has the data source that lists the server's permissions.
// It imports package base, and reaches the server through base.Client.
package permission

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type model struct {
	Package     types.String     `tfsdk:"package"`
	Permissions map[string]entry `tfsdk:"permissions"`
}

type entry struct {
	ID          string       `tfsdk:"id"`
	Package     string       `tfsdk:"package"`
	Name        string       `tfsdk:"name"`
	Description string       `tfsdk:"description"`
	Available   types.Object `tfsdk:"available"`
}

func newEntry(key access.Key, permission catalogue.Permission) entry {
	available := types.ObjectNull(base.GrantType.AttrTypes)
	if permission.Available != nil {
		available = base.FlattenGrant(*permission.Available)
	}
	return entry{ID: permission.ID.String(), Package: key.Package(), Name: key.Name(), Description: permission.Description, Available: available}
}

type dataSource struct{ base.DataSource }

// NewDataSource returns the data source unifiedassurance_permissions.
func NewDataSource() datasource.DataSource { return &dataSource{} }

func (*dataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = "unifiedassurance_permissions"
}

func (*dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the permissions that you can grant to a role, and the operations that each one offers.",
		Attributes: map[string]schema.Attribute{
			"package": schema.StringAttribute{
				Optional:            true,
				MarkdownDescription: "Return only the permissions of this package, such as `device`. The name must match exactly. If the server has no such package, the data source fails.",
			},
			"permissions": schema.MapNestedAttribute{
				Computed:            true,
				MarkdownDescription: "The permissions, keyed by `\"PackageName/PermissionName\"`.",
				NestedObject: schema.NestedAttributeObject{Attributes: map[string]schema.Attribute{
					"id":          schema.StringAttribute{Computed: true, MarkdownDescription: "The ID of the permission on this server. Another server may use a different ID."},
					"package":     schema.StringAttribute{Computed: true, MarkdownDescription: "The package that the permission belongs to."},
					"name":        schema.StringAttribute{Computed: true, MarkdownDescription: "The name of the permission, which is unique only within its package."},
					"description": schema.StringAttribute{Computed: true, MarkdownDescription: "The server's description of the permission."},
					"available": schema.SingleNestedAttribute{
						Computed:            true,
						MarkdownDescription: "The operations that the permission offers. The server shows these only for a permission that some role has, so this is null for any other.",
						Attributes:          base.GrantAttributes("Whether the permission offers the %s operation."),
					},
				}},
			},
		},
	}
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	result := model{Permissions: map[string]entry{}}
	diags.Append(req.Config.GetAttribute(ctx, path.Root("package"), &result.Package)...)
	if diags.HasError() || !d.RequireClient(diags) {
		return
	}
	permissions, err := d.Client.Catalogue.Permissions(ctx, result.Package.ValueStringPointer())
	if base.At(path.Root("package")).AddError(diags, "Could not list the server's permissions", err) {
		return
	}
	for key, permission := range permissions {
		result.Permissions[string(key)] = newEntry(key, permission)
	}
	diags.Append(resp.State.Set(ctx, result)...)
}
