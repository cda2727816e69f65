package rolepermission

import (
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type model struct {
	ID         types.String `tfsdk:"id"`
	RoleID     types.String `tfsdk:"role_id"`
	RoleName   types.String `tfsdk:"role_name"`
	Permission types.String `tfsdk:"permission"`
	Create     types.Bool   `tfsdk:"create"`
	Read       types.Bool   `tfsdk:"read"`
	Update     types.Bool   `tfsdk:"update"`
	Delete     types.Bool   `tfsdk:"delete"`
	Execute    types.Bool   `tfsdk:"execute"`
}

func (m *model) role() base.Reference {
	return base.Reference{ID: m.RoleID, Name: m.RoleName}
}

func (m *model) setRole(role base.Reference) {
	m.RoleID = role.ID
	m.RoleName = role.Name
}

func (m *model) key() access.Key {
	return access.Key(m.Permission.ValueString())
}

// grantID returns the ID of a grant in state.
func (m *model) grantID(diags *diag.Diagnostics) access.GrantID {
	role, err := access.RoleKind.ParseID(m.RoleID.ValueString())
	base.AddError(diags, "Invalid grant", errors.Join(err, m.key().Validate()))
	return access.GrantID{Role: role, Key: m.key()}
}

// flags returns the five flag attributes, indexed by access.Operation.
func (m *model) flags() []*types.Bool {
	return []*types.Bool{&m.Create, &m.Read, &m.Update, &m.Delete, &m.Execute}
}

// trueFlags returns the flags that are known to be true.
func (m *model) trueFlags() access.Grant {
	var grant access.Grant
	for op, flag := range m.flags() {
		grant[op] = flag.ValueBool()
	}
	return grant
}

// possibleFlags returns the flags that are true or unknown.
func (m *model) possibleFlags() access.Grant {
	var grant access.Grant
	for op, flag := range m.flags() {
		grant[op] = flag.ValueBool() || flag.IsUnknown()
	}
	return grant
}

// priorFlags returns the flags in state. A failed write can leave them null. The plan shows a null
// flag as changing, so it counts as the opposite of the planned one.
func (m *model) priorFlags(planned access.Grant) access.Grant {
	var prior access.Grant
	for op, flag := range m.flags() {
		prior[op] = flag.ValueBool() || flag.IsNull() && !planned[op]
	}
	return prior
}

// setStatus sets the id and the flags. If it is not known what the role grants, the flags are null.
func (m *model) setStatus(id access.GrantID, status access.GrantStatus) {
	m.ID = types.StringValue(id.String())
	for op, flag := range m.flags() {
		if status.Presence == access.GrantUnknown {
			*flag = types.BoolNull()
		} else {
			*flag = types.BoolValue(status.Grant[op])
		}
	}
}

// attributes points a problem at the attribute that it is about. A write can also fail because of the
// role's other permissions, and such a problem belongs to none of this resource's attributes.
func (m *model) attributes() base.Locator {
	return base.RoleReference.Locate(m.role(), func(problem *access.Problem) path.Path {
		isAboutOtherKey := problem.Key != "" && problem.Key != m.key()
		switch {
		case problem.Field != access.FieldPermissions || isAboutOtherKey:
			return path.Empty()
		case problem.Flag != "":
			return path.Root(problem.Flag)
		default:
			return path.Root("permission")
		}
	})
}
