// Package provider is the Terraform side of the project: schemas, validators, plan checks and
// diagnostics. Each resource and data source has a sub-package.
//
// Only this package and its sub-packages import the plugin framework. They reach the server through
// a session, and never import api or transport.
package provider

import (
	"context"
	"errors"
	"os"

	"github.com/hashicorp/go-version"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
	"terraform-provider-unifiedassurance/internal/provider/functions"
	"terraform-provider-unifiedassurance/internal/provider/member"
	"terraform-provider-unifiedassurance/internal/provider/memberships"
	"terraform-provider-unifiedassurance/internal/provider/permission"
	"terraform-provider-unifiedassurance/internal/provider/role"
	"terraform-provider-unifiedassurance/internal/provider/rolepermission"
	"terraform-provider-unifiedassurance/internal/provider/user"
	"terraform-provider-unifiedassurance/internal/provider/usergroup"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/settings"
)

var (
	_ provider.ProviderWithFunctions     = unifiedAssurance{}
	_ provider.ProviderWithListResources = unifiedAssurance{}
)

type unifiedAssurance struct{}

func (unifiedAssurance) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName = "unifiedassurance"
	resp.Version = release.Version
}

func (unifiedAssurance) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	if !req.Config.Raw.IsFullyKnown() {
		// Falling back on the environment here could plan against the wrong server.
		if req.ClientCapabilities.DeferralAllowed {
			resp.Deferred = &provider.Deferred{Reason: provider.DeferredReasonProviderConfigUnknown}
		}
		return
	}
	var model configModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &model)...)
	if resp.Diagnostics.HasError() {
		return
	}
	explicit := model.values()
	config, err := settings.Resolve(explicit, os.Getenv)
	if err != nil {
		reportSettings(&resp.Diagnostics, explicit, req.TerraformVersion, err)
		return
	}
	config.UserAgent = release.UserAgent() + " Terraform/" + req.TerraformVersion
	config.Observe = logAttempt

	client := &base.Client{Session: session.Open(config)}
	resp.ResourceData = client
	resp.DataSourceData = client
	resp.ListResourceData = client
}

func reportSettings(diags *diag.Diagnostics, explicit settings.Values, cliVersion string, err error) {
	for _, err := range access.SplitErrors(err) {
		fault, isSetting := errors.AsType[*settings.Error](err)
		switch {
		case !isSetting:
			diags.AddError("Invalid provider configuration", err.Error())
		case fault.Name == settings.Headers && explicit[fault.Name] != "" && printsOnlyTheName(cliVersion):
			diags.AddAttributeError(path.Root(string(fault.Name)).AtMapKey("*"), fault.Summary, fault.Detail)
		case explicit[fault.Name] == "" || explicit.MayHoldSecret(fault.Name):
			// Terraform prints the line that a diagnostic points at, which would reveal a secret.
			diags.AddError(fault.Summary, fault.Detail)
		default:
			diags.AddAttributeError(path.Root(string(fault.Name)), fault.Summary, fault.Detail)
		}
	}
}

// printsOnlyTheName reports whether it is safe to point a diagnostic at the headers attribute.
// For a key that the map lacks, CLIs before 1.12 print only the line with the attribute's name.
// Later versions print the whole map, including its secret values.
func printsOnlyTheName(cliVersion string) bool {
	parsed, err := version.NewVersion(cliVersion)
	return err != nil || parsed.Core().LessThan(version.Must(version.NewVersion("1.12")))
}

func logAttempt(ctx context.Context, attempt session.Attempt) {
	tflog.Debug(ctx, "API request", map[string]any{
		"method":   attempt.Method,
		"path":     attempt.Path,
		"status":   attempt.Status,
		"duration": attempt.Duration.String(),
	})
}

func (unifiedAssurance) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{role.NewResource, rolepermission.NewResource, usergroup.NewResource, member.NewResource, memberships.NewResource}
}

func (unifiedAssurance) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		role.NewDataSource, role.NewRolesDataSource, permission.NewDataSource, usergroup.NewDataSource, usergroup.NewGroupsDataSource, user.NewDataSource,
	}
}

func (unifiedAssurance) ListResources(context.Context) []func() list.ListResource {
	return []func() list.ListResource{role.NewListResource, usergroup.NewListResource}
}

func (unifiedAssurance) Functions(context.Context) []func() function.Function {
	return []func() function.Function{
		functions.NewMergePermissions, functions.NewSubtractPermissions, functions.NewIsValidRoleName, functions.NewDecodeTeam, functions.NewDecodeTeamFiles,
	}
}
