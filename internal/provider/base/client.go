// Package base holds the helpers that the resources, data sources and functions share: the client,
// diagnostics, private state, and references to roles and groups.
//
// Like all of package provider, it reaches the server only through a session.
package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/session"
)

// Client is what the provider hands to its resources. Terraform configures the provider anew for
// the plan and for the apply, so each of them has a Client of its own.
type Client struct {
	*session.Session
	// Shared lets a resource see what the other resources of the run have planned so far.
	Shared SharedState
}

// Configured holds the client for a resource or a data source.
type Configured struct {
	// Client is nil during validation, and while the provider's configuration is unknown.
	Client *Client
}

// RequireClient reports whether there is a client. If there is none, it adds an error.
func (c Configured) RequireClient(diags *diag.Diagnostics) bool {
	if c.Client == nil {
		diags.AddError("Provider configuration not known yet",
			"The provider block uses a value that is known only after apply, so the provider cannot reach the server now. "+
				"Use -target to apply the resource that the value comes from first, or give the data source a depends_on for that resource.")
	}
	return c.Client != nil
}

// CanRefresh reports whether there is a client. If there is none, it adds a warning.
func (c Configured) CanRefresh(diags *diag.Diagnostics) bool {
	if c.Client == nil {
		diags.AddWarning("Not refreshed",
			"The provider block uses a value that is known only after apply, so this plan cannot show drift. Plan again after the apply.")
	}
	return c.Client != nil
}

// Resource is embedded in every resource and list resource.
type Resource struct{ Configured }

// Configure receives the provider's client.
func (r *Resource) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	r.Client, _ = req.ProviderData.(*Client)
}

// DataSource is embedded in every data source.
type DataSource struct{ Configured }

// Configure receives the provider's client.
func (d *DataSource) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	d.Client, _ = req.ProviderData.(*Client)
}
