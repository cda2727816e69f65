// Package usergroup has the user group resource, its list resource and its data sources.
package usergroup

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/attr"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

var (
	kind       = access.GroupKind
	attributes = base.OnFields(access.FieldName, access.FieldRoleID, access.FieldProperties)
)

type model struct {
	ID         types.String `tfsdk:"id"`
	Name       types.String `tfsdk:"name"`
	RoleID     types.String `tfsdk:"role_id"`
	Properties types.Map    `tfsdk:"properties"`
}

// load leaves out of the group what is null or unknown.
func load(ctx context.Context, diags *diag.Diagnostics, from base.Source) (m model, group access.Group) {
	diags.Append(from.Get(ctx, &m)...)
	id, err := base.KnownID(kind, m.ID)
	base.Nowhere.Fail(diags, "Invalid state", err)
	return m, access.Group{ID: id, Name: m.Name.ValueString(), RoleID: m.roleID(), Properties: m.properties()}
}

// roleID is zero if it is unknown, or if the server's group has no role. The plan refuses any other bad value.
func (m model) roleID() access.ID {
	id, _ := base.KnownID(access.RoleKind, m.RoleID)
	return id
}

// properties has an empty value for one that is unknown.
func (m model) properties() access.Properties {
	if m.Properties.IsNull() || m.Properties.IsUnknown() {
		return nil
	}
	properties := access.Properties{}
	for name, element := range m.Properties.Elements() {
		value, _ := element.(types.String)
		properties[name] = value.ValueString()
	}
	return properties
}

// showing is the group, with its role's ID spelt as in m.
func (m model) showing(group access.Group) model {
	shown := model{
		ID: types.StringValue(group.ID.String()), Name: types.StringValue(group.Name),
		RoleID: base.SpeltID(group.RoleID, m.RoleID), Properties: types.MapNull(types.StringType),
	}
	if group.Properties != nil {
		values := map[string]attr.Value{}
		for name, value := range group.Properties {
			values[name] = types.StringValue(value)
		}
		shown.Properties = types.MapValueMust(types.StringType, values)
	}
	return shown
}
