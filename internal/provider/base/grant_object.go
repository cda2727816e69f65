package base

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// GrantType is a grant in a data source: all five booleans, so that each can always be read.
var GrantType = func() types.ObjectType {
	flags := map[string]attr.Type{}
	for _, op := range access.Operations {
		flags[op.String()] = types.BoolType
	}
	return types.ObjectType{AttrTypes: flags}
}()

// GrantAttributes describes a GrantType, as in "Whether read is <state>."
func GrantAttributes(state string) map[string]schema.Attribute {
	flags := map[string]schema.Attribute{}
	for _, op := range access.Operations {
		flags[op.String()] = schema.BoolAttribute{Computed: true, MarkdownDescription: fmt.Sprintf("Whether %s is %s.", op, state)}
	}
	return flags
}

// GrantObject is a value of GrantType.
func GrantObject(grant access.Grant) types.Object {
	flags := make(map[string]attr.Value, len(grant))
	for _, op := range access.Operations {
		flags[op.String()] = types.BoolValue(grant[op])
	}
	return types.ObjectValueMust(GrantType.AttrTypes, flags)
}
