package user

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

const listFailed = "Could not list the server's users"

var attributes = base.OnFields(access.FieldUsername, access.FieldGroupID, access.FieldFallbackID)

type model struct {
	ID         types.String `tfsdk:"id"`
	Username   types.String `tfsdk:"username"`
	GroupID    types.String `tfsdk:"user_group_id"`
	FallbackID types.String `tfsdk:"fallback_user_group_id"`
}

// idOf is zero for an ID that is null or unknown. The plan refuses any other bad value.
func idOf(value types.String) access.ID {
	id, _ := base.KnownID(access.GroupKind, value)
	return id
}

// homeKey is the private state that has the group which the last apply named. A refresh
// replaces user_group_id in state with wherever the user is, and a destroy must not follow.
const homeKey = "home"

func (m model) home(ctx context.Context, private base.Private) access.ID {
	return cmp.Or(base.GetPrivate[access.ID](ctx, private, homeKey), idOf(m.GroupID))
}

func (*memberResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = access.MemberResource
}

func (*memberResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "One user's primary group, which gives them their role. The user must exist, and is never written.",
		Attributes: map[string]schema.Attribute{
			"id": schema.StringAttribute{
				Computed: true, MarkdownDescription: base.IDDescription(access.UserKind),
				PlanModifiers: []planmodifier.String{stringplanmodifier.UseStateForUnknown()},
			},
			"username": schema.StringAttribute{
				Required:            true,
				MarkdownDescription: "The user. An exact match wins, and otherwise the only match in another letter case. A change forces replacement.",
			},
			"user_group_id": schema.StringAttribute{Required: true, MarkdownDescription: "The ID of the user's group. It changes in place."},
			"fallback_user_group_id": schema.StringAttribute{
				Required:            true,
				MarkdownDescription: "The ID of the group that a destroy moves the user to, since everyone needs one. Changing it sends nothing.",
			},
		},
	}
}

func (*memberResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = base.IdentitySchema(base.IDDescription(access.UserKind))
}
