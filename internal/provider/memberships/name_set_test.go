package memberships

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

// A wrong yes would make the framework keep the planned groups in state after a failed apply.
func TestNameSet_EqualsOnlyASetOfTheSameNames(t *testing.T) {
	setOf := func(elements ...attr.Value) nameSet { return nameSet{types.SetValueMust(types.StringType, elements)} }
	day, night := types.StringValue("Day"), types.StringValue("Night")
	distinct := []nameSet{
		{types.SetNull(types.StringType)}, {types.SetUnknown(types.StringType)},
		setOf(), setOf(day), setOf(day, night), setOf(types.StringUnknown()), setOf(types.StringValue("<unknown>")),
	}

	for i, a := range distinct {
		for j, b := range distinct {
			isEqual, _ := a.SetSemanticEquals(t.Context(), b)
			testbed.Equal(t, a.String()+" equals "+b.String(), isEqual, i == j)
		}
	}
	testbed.Equal(t, "in another order", setOf(day, night).Equal(setOf(night, day)), true)
}
