package functions

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

type isValidRoleName struct{}

// NewIsValidRoleName returns the function is_valid_role_name.
func NewIsValidRoleName() function.Function { return isValidRoleName{} }

func (isValidRoleName) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "is_valid_role_name"
}

func (isValidRoleName) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Checks whether a name is valid for a role",
		MarkdownDescription: "Returns `false` if the name is null, is blank, begins or ends with whitespace, or is an integer such as `1234` or `+1234`. " +
			"Use it in a module's `validation` blocks. The function does not ask the server whether the name is already taken.",
		Parameters: []function.Parameter{
			function.StringParameter{Name: "name", AllowNullValue: true, MarkdownDescription: "The name to check."},
		},
		Return: function.BoolReturn{},
	}
}

func (isValidRoleName) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var name types.String
	resp.Error = req.Arguments.Get(ctx, &name)
	if resp.Error != nil {
		return
	}
	isValid := access.RoleKind.ValidateName(name.ValueString()) == nil
	resp.Error = resp.Result.Set(ctx, isValid)
}
