package usergroup

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/list"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// NewListResource is the list resource unifiedassurance_user_group.
func NewListResource() list.ListResource {
	return &base.ListResource[model, access.Group]{Kind: kind, Find: find, Show: model{}.showing}
}

func find(ctx context.Context, run *base.Run, query access.Query, whole bool) ([]access.Group, error) {
	return run.Groups.List(ctx, query, whole)
}
