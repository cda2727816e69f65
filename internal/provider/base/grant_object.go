package base

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// GrantType is the type of a grant in a data source. It is an object with all five flags,
// so that an expression such as .delete never fails.
var GrantType = newGrantType()

func newGrantType() types.ObjectType {
	flags := map[string]attr.Type{}
	for _, op := range access.Operations {
		flags[op.String()] = types.BoolType
	}
	return types.ObjectType{AttrTypes: flags}
}

// GrantAttributes returns the schema of a GrantType. The description has a %s for the operation.
func GrantAttributes(description string) map[string]schema.Attribute {
	flags := map[string]schema.Attribute{}
	for _, op := range access.Operations {
		flags[op.String()] = schema.BoolAttribute{Computed: true, MarkdownDescription: fmt.Sprintf(description, op)}
	}
	return flags
}

// FlattenGrant converts a grant to a value of GrantType.
func FlattenGrant(grant access.Grant) types.Object {
	flags := make(map[string]attr.Value, len(grant))
	for _, op := range access.Operations {
		flags[op.String()] = types.BoolValue(grant[op])
	}
	return types.ObjectValueMust(GrantType.AttrTypes, flags)
}
