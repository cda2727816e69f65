package usergroup

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/provider/user"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// result is a group in a data source.
type result struct {
	model
	RoleName types.String   `tfsdk:"role_name"`
	Users    []user.Summary `tfsdk:"users"`
}

// resultsOf has null users if the account may not read them.
func resultsOf(ctx context.Context, diags *diag.Diagnostics, run *base.Run, groups ...access.Group) []result {
	directory, err := run.Groups.Users(ctx)
	base.Nowhere.Fail(diags, "Could not list the server's users", err)
	base.Nowhere.Warn(diags, directory.Warning)
	results, byID := make([]result, len(groups)), map[access.ID]*result{}
	for i, group := range groups {
		results[i], byID[group.ID] = result{model: model{}.showing(group), RoleName: types.StringValue(group.RoleName)}, &results[i]
		if directory.Users != nil {
			results[i].Users = []user.Summary{}
		}
	}
	for _, member := range directory.Users {
		if group := byID[member.Group]; group != nil {
			group.Users = append(group.Users, user.SummaryOf(member))
		}
	}
	return results
}

func resultAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"id":        schema.StringAttribute{Computed: true, MarkdownDescription: base.IDDescription(kind)},
		"name":      schema.StringAttribute{Computed: true, MarkdownDescription: "The user group's name."},
		"role_id":   schema.StringAttribute{Computed: true, MarkdownDescription: "The ID of the role that it holds."},
		"role_name": schema.StringAttribute{Computed: true, MarkdownDescription: "That role's name."},
		"users": schema.ListNestedAttribute{
			Computed:            true,
			MarkdownDescription: "The users whose primary group it is, and who so hold its role, sorted by username. Null if the account may not read users.",
			NestedObject:        schema.NestedAttributeObject{Attributes: user.SummaryAttributes()},
		},
		"properties": schema.MapAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: "The restrictions that are set, by `PropertyName`."},
	}
}
