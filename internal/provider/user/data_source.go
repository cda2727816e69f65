// Package user has the resource for one user's primary group, and the data source of users.
package user

import (
	"cmp"
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// Summary is a user in a group's data source.
type Summary struct {
	ID       string `tfsdk:"id"`
	Username string `tfsdk:"username"`
	FullName string `tfsdk:"full_name"`
	Enabled  *bool  `tfsdk:"enabled"`
}

// SummaryOf converts.
func SummaryOf(user access.User) Summary {
	return Summary{user.ID.String(), user.Username, user.FullName, user.Enabled}
}

// SummaryAttributes describes a Summary.
func SummaryAttributes() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"id":        schema.StringAttribute{Computed: true, MarkdownDescription: base.IDDescription(access.UserKind)},
		"username":  schema.StringAttribute{Computed: true, MarkdownDescription: "The name that the user signs in under."},
		"full_name": schema.StringAttribute{Computed: true, MarkdownDescription: "The user's full name."},
		"enabled":   schema.BoolAttribute{Computed: true, MarkdownDescription: "Whether the account is enabled. Null if the server's record does not say."},
	}
}

type listed struct {
	Summary
	GroupID     *string  `tfsdk:"user_group_id"`
	SubgroupIDs []string `tfsdk:"subgroup_ids"`
}

func listedOf(user access.User) listed {
	shown := listed{Summary: SummaryOf(user)}
	if user.Group != 0 {
		shown.GroupID = new(user.Group.String())
	}
	if user.Subgroups != nil {
		shown.SubgroupIDs = []string{}
	}
	for _, id := range slices.Sorted(slices.Values(user.Subgroups)) {
		shown.SubgroupIDs = append(shown.SubgroupIDs, id.String())
	}
	return shown
}

type usersModel struct {
	UsernameRegex types.String `tfsdk:"username_regex"`
	GroupID       types.String `tfsdk:"user_group_id"`
	Users         []listed     `tfsdk:"users"`
}

type dataSource struct{ base.DataSource }

// NewDataSource is the data source unifiedassurance_users.
func NewDataSource() datasource.DataSource { return &dataSource{} }

func (*dataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = access.UserKind.Resource + "s"
}

func (*dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	user := SummaryAttributes()
	user["user_group_id"] = schema.StringAttribute{Computed: true, MarkdownDescription: "The ID of the primary group, which gives the role. Null if the server shows none."}
	user["subgroup_ids"] = schema.ListAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: "The IDs of the groups that add to what the user may see."}
	resp.Schema = schema.Schema{
		MarkdownDescription: "The server's users, or those that match a pattern or are in a group. It needs read on `AAA/Users`.",
		Attributes: map[string]schema.Attribute{
			"username_regex": base.NameRegexAttribute(access.UserKind),
			"user_group_id":  schema.StringAttribute{Optional: true, MarkdownDescription: "Only the users whose primary group has this ID."},
			"users": schema.ListNestedAttribute{
				Computed: true, MarkdownDescription: "The users, sorted by username.", NestedObject: schema.NestedAttributeObject{Attributes: user},
			},
		},
	}
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	var m usersModel
	diags.Append(req.Config.Get(ctx, &m)...)
	matches, group := base.NameMatcher(diags, m.UsernameRegex), base.PlannedID(diags, access.GroupKind, access.FieldGroupID, m.GroupID)
	if diags.HasError() || !d.Connected(diags) {
		return
	}
	directory, err := d.Server.Groups.Users(ctx)
	if base.Nowhere.Fail(diags, listFailed, cmp.Or(err, directory.Denial)) {
		return
	}
	base.Nowhere.Warn(diags, directory.Warning)
	m.Users = []listed{}
	for _, user := range directory.Users {
		if matches(user.Username) && (group == 0 || user.Group == group) {
			m.Users = append(m.Users, listedOf(user))
		}
	}
	diags.Append(resp.State.Set(ctx, m)...)
}
