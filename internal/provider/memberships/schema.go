package memberships

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/booldefault"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

func (*membershipsResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = access.MembershipsResource
}

func (*membershipsResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Sets the primary groups of many users, and keeps everyone else out of the groups that you declare exclusive.",
		Attributes: map[string]schema.Attribute{
			"members": schema.MapAttribute{
				Required:    true,
				ElementType: types.StringType,
				MarkdownDescription: "The exact name of each user's primary group, keyed by username. The users must exist already. " +
					"If no user has exactly that username, the provider takes the only user whose name differs in letter case. The map can be `{}`.",
			},
			"exclusive_user_group_names": schema.SetAttribute{
				Optional:    true,
				CustomType:  newNameSetType(),
				ElementType: types.StringType,
				MarkdownDescription: "The exact names of the groups that may have only the users in `members`. " +
					"A plan shows anyone else who is in one of them, and the apply moves that person to the fallback group.",
			},
			"fallback_user_group_name": schema.StringAttribute{
				Required: true,
				MarkdownDescription: "The exact name of the group that a user moves to when their entry is removed, or when they are in an exclusive group without one. " +
					"It cannot be an exclusive group. Changing it moves nobody.",
			},
			"unlisted_usernames": schema.SetAttribute{
				Computed:    true,
				ElementType: types.StringType,
				MarkdownDescription: "The entries of `members` that a refresh added, because it found those users in an exclusive group. " +
					"An apply empties it.",
			},
			"skip_missing_users": schema.BoolAttribute{
				Optional: true,
				Computed: true,
				Default:  booldefault.StaticBool(false),
				MarkdownDescription: "Whether a username that the server does not have is a warning instead of an error. " +
					"Once the account exists, the next plan moves it to its group. Defaults to `false`.",
			},
		},
	}
}

// ValidateConfig finds the mistakes that need no server.
func (*membershipsResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	diags := &resp.Diagnostics
	var config model
	diags.Append(req.Config.Get(ctx, &config)...)

	members := config.entries()
	for _, username := range members.usernames() {
		group := members[username]
		if !group.IsUnknown() && group.ValueString() == "" {
			diags.AddAttributeError(membersPath.AtMapKey(username), "Member without a group",
				fmt.Sprintf("The group of %q is null or empty. Every user needs a group, so name one. To send the user to the fallback group, leave the key out.", username))
		}
	}
	if slices.Contains(config.exclusiveNames(), "") {
		diags.AddAttributeError(exclusivePath, "Exclusive group without a name", "One of the names is null or empty. Leave it out of the set.")
	}
	refuseExclusiveFallback(diags, config)
}

func refuseExclusiveFallback(diags *diag.Diagnostics, m model) {
	fallback := m.Fallback.ValueString()
	if fallback != "" && slices.Contains(m.exclusiveNames(), fallback) {
		diags.AddAttributeError(fallbackPath, "The fallback group is exclusive",
			fmt.Sprintf("%q receives the users who are not listed, so it cannot be limited to those who are. Take it out of exclusive_user_group_names.", fallback))
	}
}
