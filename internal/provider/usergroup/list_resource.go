package usergroup

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/list"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// NewListResource returns the list resource unifiedassurance_user_group.
func NewListResource() list.ListResource {
	return &base.ListResource[model, access.Group]{
		Kind: access.GroupKind,
		Find: func(ctx context.Context, client *base.Client, query access.Query, withDetails bool) ([]access.Group, error) {
			return client.Groups.List(ctx, query, withDetails)
		},
		Flatten: func(group access.Group) model { return flatten(group, base.Reference{}) },
	}
}
