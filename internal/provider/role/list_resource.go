package role

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/list"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// NewListResource returns the list resource unifiedassurance_role.
func NewListResource() list.ListResource {
	return &base.ListResource[model, access.Role]{
		Kind: access.RoleKind,
		Find: func(ctx context.Context, client *base.Client, query access.Query, withDetails bool) ([]access.Role, error) {
			return client.Roles.List(ctx, query, withDetails)
		},
		Flatten: func(role access.Role) model { return flatten(role, model{}) },
	}
}
