// Package functions has the provider's functions. They need no server, and import only access, base and team.
package functions

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

type mergePermissions struct{}

// NewMergePermissions returns the function merge_permissions.
func NewMergePermissions() function.Function { return mergePermissions{} }

func (mergePermissions) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "merge_permissions"
}

func (mergePermissions) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Combines permission maps, operation by operation",
		MarkdownDescription: "Returns a permission map that grants everything that any of the given maps grants. " +
			"Use it instead of Terraform's `merge`, which keeps only the last map's operations for each permission. " +
			"The result lists only the operations that are `true`, and you can assign it to a role's `permissions`.",
		VariadicParameter: permissionsParameter("maps",
			"The permission maps to combine. You can write them out, or take them from a resource or a data source. A null map counts as `{}`."),
		Return: function.MapReturn{ElementType: base.FlagsType},
	}
}

func (mergePermissions) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var arguments []types.Map
	resp.Error = req.Arguments.Get(ctx, &arguments)
	if resp.Error != nil {
		return
	}
	maps, err := grantsOf(arguments)
	if err != nil {
		resp.Error = err
		return
	}
	union := access.Grants{}
	for _, grants := range maps {
		union.Add(grants)
	}
	resp.Error = resp.Result.Set(ctx, trueFlagsOf(union))
}
