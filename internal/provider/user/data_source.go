// Package user has the data source for users. The resource that puts a user in a group is in package member.
// It imports package base, and reaches the server through base.Client.
package user

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type dataSource struct{ base.DataSource }

// NewDataSource returns the data source unifiedassurance_users.
func NewDataSource() datasource.DataSource {
	return &dataSource{}
}

func (*dataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = access.UserKind.Resource + "s"
}

func (*dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	user := SummaryAttributes()
	user["user_group_id"] = schema.StringAttribute{
		Computed:            true,
		MarkdownDescription: "The ID of the user's primary group, which gives the user their role. It is null if the server shows none.",
	}
	user["subgroup_ids"] = schema.ListAttribute{
		Computed:            true,
		ElementType:         types.StringType,
		MarkdownDescription: "The IDs of the user's subgroups, which add to the data that the user can see.",
	}

	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the server's users. You can filter them by username or by primary group.",
		Attributes: map[string]schema.Attribute{
			"username_regex": base.NameRegexAttribute(access.UserKind),
			"user_group_id": schema.StringAttribute{
				Optional:            true,
				MarkdownDescription: "Return only the users whose primary group has this ID. If there is no such group, the result is empty and Terraform shows a warning.",
			},
			"users": schema.ListNestedAttribute{
				Computed:            true,
				MarkdownDescription: "The matching users, sorted by username.",
				NestedObject:        schema.NestedAttributeObject{Attributes: user},
			},
		},
	}
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	diags := &resp.Diagnostics
	var m model
	diags.Append(req.Config.Get(ctx, &m)...)
	matchesName := base.NameMatcher(diags, m.UsernameRegex)
	group := base.ParseIDArgument(diags, access.GroupKind, access.FieldGroupID, m.GroupID)
	if diags.HasError() || !d.RequireClient(diags) {
		return
	}

	directory, err := d.Client.Groups.Users(ctx)
	if base.AddError(diags, "Could not list the server's users", cmp.Or(err, directory.Denial)) {
		return
	}
	base.AddWarning(diags, directory.Warning)

	var candidates []access.User
	if group == 0 {
		candidates = directory.All()
	} else {
		candidates = directory.InGroup(group)
	}
	if group != 0 && len(candidates) == 0 {
		d.Client.WarnIfFilterMatchesNoRecord(ctx, diags, access.GroupKind, access.FieldGroupID, group)
	}

	m.Users = []result{}
	for _, user := range candidates {
		if matchesName(user.Username) {
			m.Users = append(m.Users, newResult(user))
		}
	}
	diags.Append(resp.State.Set(ctx, m)...)
}
