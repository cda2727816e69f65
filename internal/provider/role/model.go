package role

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// attributes points a problem at the attribute that it is about.
var attributes = base.AtFields(access.FieldName, access.FieldDescription, access.FieldPermissions)

type model struct {
	ID          types.String `tfsdk:"id"`
	Name        types.String `tfsdk:"name"`
	Description types.String `tfsdk:"description"`
	Permissions types.Map    `tfsdk:"permissions"`
}

// expand converts the model to a role. It leaves out what is null or unknown.
// The error reports the mistakes in the permissions map.
func (m model) expand(diags *diag.Diagnostics) (access.Role, error) {
	id, err := base.ParseID(access.RoleKind, m.ID)
	base.AddError(diags, "Invalid state", err)
	permissions, err := base.ExpandPermissions(m.Permissions)
	return access.Role{ID: id, Name: m.Name.ValueString(), Description: m.Description.ValueString(), Grants: permissions.Granted}, err
}

// expandPlan is expand for a plan, where a mistake in the permissions is an error.
func (m model) expandPlan(diags *diag.Diagnostics) access.Role {
	role, err := m.expand(diags)
	attributes.AddError(diags, "Invalid permissions", err)
	return role
}

// expandState is expand for state. State has the server's keys, which need not be keys that a user
// is allowed to write, so they are not checked.
func (m model) expandState(diags *diag.Diagnostics) access.Role {
	role, _ := m.expand(diags)
	return role
}

// flatten converts a role to a model. It keeps the false and null flags of the previous model.
func flatten(role access.Role, previous model) model {
	return newModel(role, base.FlattenPermissions(role.Grants, previous.Permissions))
}

func newModel(role access.Role, permissions types.Map) model {
	return model{
		ID:          base.IDValue(role.ID),
		Name:        types.StringValue(role.Name),
		Description: types.StringValue(role.Description),
		Permissions: permissions,
	}
}
