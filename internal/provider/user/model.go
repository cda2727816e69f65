package user

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type model struct {
	UsernameRegex types.String `tfsdk:"username_regex"`
	GroupID       types.String `tfsdk:"user_group_id"`
	Users         []result     `tfsdk:"users"`
}

// Summary is the part of a user that the data sources for groups show too.
type Summary struct {
	ID       string `tfsdk:"id"`
	Username string `tfsdk:"username"`
	FullName string `tfsdk:"full_name"`
	Enabled  *bool  `tfsdk:"enabled"`
}

// NewSummary converts a user.
func NewSummary(user access.User) Summary {
	return Summary{ID: user.ID.String(), Username: user.Username, FullName: user.FullName, Enabled: user.Enabled}
}

// SummaryAttributes returns the schema of a Summary.
func SummaryAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"id":        schema.StringAttribute{Computed: true, MarkdownDescription: base.IDDescription(access.UserKind)},
		"username":  schema.StringAttribute{Computed: true, MarkdownDescription: "The name that the user signs in with."},
		"full_name": schema.StringAttribute{Computed: true, MarkdownDescription: "The user's full name."},
		"enabled":   schema.BoolAttribute{Computed: true, MarkdownDescription: "Whether the account is enabled. It is null if the server's record does not say."},
	}
}

// result is one user in the data source.
type result struct {
	Summary
	GroupID     *string  `tfsdk:"user_group_id"`
	SubgroupIDs []string `tfsdk:"subgroup_ids"`
}

func newResult(user access.User) result {
	found := result{Summary: NewSummary(user)}
	if user.Group != 0 {
		found.GroupID = new(user.Group.String())
	}
	if user.Subgroups != nil {
		found.SubgroupIDs = []string{}
	}
	for _, id := range slices.Sorted(slices.Values(user.Subgroups)) {
		found.SubgroupIDs = append(found.SubgroupIDs, id.String())
	}
	return found
}
