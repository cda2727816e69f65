// Package base holds what every resource, data source and function shares.
package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/once"
	"terraform-provider-unifiedassurance/internal/session"
)

// Run is one plan's or one apply's session with the server, and what its resources have seen.
type Run struct {
	*session.Session
	refreshed, warned, warnedOfServer once.Map[record, bool]

	// PlannedRoles has the roles that this plan has changed or created so far, by name.
	PlannedRoles once.Map[string, access.Role]
	// PlannedMembers has the users that a member resource names.
	PlannedMembers once.Map[access.ID, bool]
}

type record struct {
	kind access.Kind
	id   access.ID
}

// Connection is the configured server.
type Connection struct {
	// Server is nil during validation, and while the provider's configuration is unknown.
	Server *Run
}

// Connected adds an error unless there is a server to talk to.
func (c Connection) Connected(diags *diag.Diagnostics) bool {
	if c.Server == nil {
		diags.AddError("Provider configuration not known yet",
			"The provider block uses a value that is known only after apply, so the server cannot be reached now. "+
				"Apply what that value comes from first, with -target, or give a data source a depends_on for it.")
	}
	return c.Server != nil
}

// CanRefresh adds a warning unless there is a server to read from.
func (c Connection) CanRefresh(diags *diag.Diagnostics) bool {
	if c.Server == nil {
		diags.AddWarning("Not refreshed",
			"The provider block uses a value that is known only after apply, so this plan cannot show drift. Plan again after the apply.")
	}
	return c.Server != nil
}

// Resource is embedded in resources and list resources.
type Resource struct{ Connection }

// Configure takes the provider's server.
func (r *Resource) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	r.Server, _ = req.ProviderData.(*Run)
}

// DataSource is embedded in data sources.
type DataSource struct{ Connection }

// Configure takes the provider's server.
func (d *DataSource) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	d.Server, _ = req.ProviderData.(*Run)
}

// Source is a configuration, a plan or a state.
type Source interface {
	Get(ctx context.Context, target any) diag.Diagnostics
}
