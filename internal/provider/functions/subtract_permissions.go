package functions

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/provider/base"
)

type subtractPermissions struct{}

// NewSubtractPermissions returns the function subtract_permissions.
func NewSubtractPermissions() function.Function { return subtractPermissions{} }

func (subtractPermissions) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "subtract_permissions"
}

func (subtractPermissions) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Removes operations from a permission map",
		MarkdownDescription: "Returns `base` without the operations that are `true` in any of the other maps. " +
			"The result lists only the operations that are `true`, and you can assign it to a role's `permissions`. " +
			"If a permission loses its last operation, the result leaves that permission out. " +
			"To remove a permission that has no operations, subtract an empty entry such as `\"global/SUPER\" = {}`.",
		Parameters:        []function.Parameter{permissionsParameter("base", "The permission map to start from. A null map counts as `{}`.")},
		VariadicParameter: permissionsParameter("maps", "The permission maps to subtract. The function ignores a permission that `base` does not have."),
		Return:            function.MapReturn{ElementType: base.FlagsType},
	}
}

func (subtractPermissions) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var first types.Map
	var others []types.Map
	resp.Error = req.Arguments.Get(ctx, &first, &others)
	if resp.Error != nil {
		return
	}
	maps, err := grantsOf(append([]types.Map{first}, others...))
	if err != nil {
		resp.Error = err
		return
	}
	rest := maps[0]
	for _, grants := range maps[1:] {
		rest = rest.Subtract(grants)
	}
	resp.Error = resp.Result.Set(ctx, trueFlagsOf(rest))
}
