package functions

import (
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

func permissionsParameter(name, description string) function.MapParameter {
	return function.MapParameter{Name: name, ElementType: base.FlagsType, AllowNullValue: true, MarkdownDescription: description}
}

// grantsOf converts a function's arguments, all of which are permission maps.
func grantsOf(arguments []types.Map) ([]access.Grants, *function.FuncError) {
	all := make([]access.Grants, len(arguments))
	for i, argument := range arguments {
		permissions, err := base.ExpandPermissions(argument)
		if err != nil {
			// Terraform adds a full stop of its own.
			return nil, function.NewArgumentFuncError(int64(i), fmt.Sprintf("in argument %d, %s", i+1, strings.TrimSuffix(err.Error(), ".")))
		}
		all[i] = permissions.Granted
	}
	return all, nil
}

func trueFlagsOf(grants access.Grants) types.Map {
	return base.FlattenPermissions(grants, types.MapNull(base.FlagsType))
}
