package usergroup

import (
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/provider/base"
	"terraform-provider-unifiedassurance/internal/provider/user"
)

// result is a group in both data sources.
type result struct {
	model
	Users []user.Summary `tfsdk:"users"`
}

// newResult leaves Users null if the account may not read users.
func newResult(group access.Group, directory groups.Directory) result {
	found := result{model: flatten(group, base.Reference{})}
	found.RoleName = types.StringValue(group.RoleName)
	if directory.Denial != nil {
		return found
	}
	found.Users = []user.Summary{}
	for _, member := range directory.InGroup(group.ID) {
		found.Users = append(found.Users, user.NewSummary(member))
	}
	return found
}

func resultAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"id":        schema.StringAttribute{Computed: true, MarkdownDescription: base.IDDescription(access.GroupKind)},
		"name":      schema.StringAttribute{Computed: true, MarkdownDescription: "The name of the user group."},
		"role_id":   schema.StringAttribute{Computed: true, MarkdownDescription: "The ID of the group's role."},
		"role_name": schema.StringAttribute{Computed: true, MarkdownDescription: "The name of the group's role."},
		"properties": schema.MapAttribute{
			Computed:            true,
			ElementType:         types.StringType,
			MarkdownDescription: "The group's restrictions, keyed by the name of the property.",
		},
		"users": schema.ListNestedAttribute{
			Computed: true,
			MarkdownDescription: "The users who have this group as their primary group, sorted by username. " +
				"It is null if the provider's account may not read users.",
			NestedObject: schema.NestedAttributeObject{Attributes: user.SummaryAttributes()},
		},
	}
}
