package role

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/vmihailenco/msgpack/v5"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// rolesResult is the state of the data source. It can be very large, so it is encoded directly;
// see base.SetDirectState.
type rolesResult struct {
	NameRegex  *string      `msgpack:"name_regex"`
	Permission *string      `msgpack:"permission"`
	Roles      []roleResult `msgpack:"roles"`
}

type roleResult struct {
	ID          string                     `msgpack:"id"`
	Name        string                     `msgpack:"name"`
	Description string                     `msgpack:"description"`
	Permissions map[access.Key]grantResult `msgpack:"permissions"`
}

type grantResult access.Grant

// EncodeMsgpack writes the grant as a value of base.GrantType.
func (g grantResult) EncodeMsgpack(encoder *msgpack.Encoder) error {
	err := encoder.EncodeMapLen(len(g))
	for _, op := range access.Operations {
		err = errors.Join(err, encoder.EncodeString(op.String()), encoder.EncodeBool(g[op]))
	}
	return err
}

func newRoleResult(role access.Role) roleResult {
	permissions := make(map[access.Key]grantResult, len(role.Grants))
	for key, grant := range role.Grants {
		permissions[key] = grantResult(grant)
	}
	return roleResult{ID: role.ID.String(), Name: role.Name, Description: role.Description, Permissions: permissions}
}

type rolesDataSource struct{ base.DataSource }

// NewRolesDataSource returns the data source unifiedassurance_roles.
func NewRolesDataSource() datasource.DataSource {
	return &rolesDataSource{}
}

func (*rolesDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = access.RoleKind.Resource + "s"
}

func (*rolesDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the server's roles. You can filter them by name, or by a permission that they grant.",
		Attributes: map[string]schema.Attribute{
			"name_regex": base.NameRegexAttribute(access.RoleKind),
			"permission": schema.StringAttribute{
				Optional: true,
				MarkdownDescription: "Return only the roles that grant this permission, given as `\"PackageName/PermissionName\"`. " +
					"If the server has no such permission, the data source fails.",
				Validators: []validator.String{base.KeyValidator},
			},
			"roles": schema.ListNestedAttribute{
				Computed:            true,
				MarkdownDescription: "The matching roles, sorted by name.",
				NestedObject:        schema.NestedAttributeObject{Attributes: resultAttributes()},
			},
		},
	}
}

func (d *rolesDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	var pattern, permission types.String
	diags.Append(req.Config.GetAttribute(ctx, path.Root("name_regex"), &pattern)...)
	diags.Append(req.Config.GetAttribute(ctx, path.Root("permission"), &permission)...)
	query := access.Query{Name: base.NameMatcher(diags, pattern)}
	if diags.HasError() || !d.RequireClient(diags) {
		return
	}

	key := access.Key(permission.ValueString())
	if key != "" {
		// Without this check, a misspelt key would look like a permission that no role has.
		err := d.Client.Catalogue.Require(ctx, key)
		if base.At(path.Root("permission")).AddError(diags, "Could not read the permission catalogue", err) {
			return
		}
	}
	roles, err := d.Client.Roles.List(ctx, query, true)
	if base.AddError(diags, "Could not list the server's roles", err) {
		return
	}

	result := rolesResult{NameRegex: pattern.ValueStringPointer(), Permission: permission.ValueStringPointer(), Roles: []roleResult{}}
	for _, role := range roles {
		_, hasPermission := role.Grants[key]
		if key == "" || hasPermission {
			result.Roles = append(result.Roles, newRoleResult(role))
		}
	}
	base.SetDirectState(ctx, diags, result)
}
