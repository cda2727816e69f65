// Command schema prints the provider's schema as "terraform providers schema -json"
// does, for tfplugindocs. An older CLI would leave out identities and list
// resources, and so make the docs depend on who generates them.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"

	tfjson "github.com/hashicorp/terraform-json"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/zclconf/go-cty/cty"
	ctyjson "github.com/zclconf/go-cty/cty/json"

	"terraform-provider-unifiedassurance/internal/provider"
)

func main() {
	server := provider.NewServer()
	schemas := must(server.GetProviderSchema(context.Background(), &tfprotov6.GetProviderSchemaRequest{}))
	identities := must(server.GetResourceIdentitySchemas(context.Background(), &tfprotov6.GetResourceIdentitySchemasRequest{}))
	for _, fault := range append(schemas.Diagnostics, identities.Diagnostics...) {
		log.Fatal(fault.Summary, ": ", fault.Detail)
	}
	must(os.Stdout.Write(must(json.Marshal(tfjson.ProviderSchemas{
		FormatVersion: "1.0",
		Schemas: map[string]*tfjson.ProviderSchema{"unifiedassurance": {
			ConfigSchema:            schemaOf(schemas.Provider),
			ResourceSchemas:         each(schemas.ResourceSchemas, schemaOf),
			DataSourceSchemas:       each(schemas.DataSourceSchemas, schemaOf),
			ListResourceSchemas:     each(schemas.ListResourceSchemas, schemaOf),
			Functions:               each(schemas.Functions, functionOf),
			ResourceIdentitySchemas: each(identities.IdentitySchemas, identityOf),
		}},
	}))))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func each[From, To any](all map[string]From, convert func(From) To) map[string]To {
	converted := map[string]To{}
	for name, one := range all {
		converted[name] = convert(one)
	}
	return converted
}

func typeOf(from tftypes.Type) (to cty.Type) {
	if from != nil {
		to = must(ctyjson.UnmarshalType(must(json.Marshal(from))))
	}
	return to
}

func schemaOf(from *tfprotov6.Schema) *tfjson.Schema {
	return &tfjson.Schema{Block: &tfjson.SchemaBlock{Description: from.Block.Description, Attributes: attributesOf(from.Block.Attributes)}}
}

var nestingModes = map[tfprotov6.SchemaObjectNestingMode]tfjson.SchemaNestingMode{
	tfprotov6.SchemaObjectNestingModeSingle: tfjson.SchemaNestingModeSingle,
	tfprotov6.SchemaObjectNestingModeList:   tfjson.SchemaNestingModeList,
	tfprotov6.SchemaObjectNestingModeSet:    tfjson.SchemaNestingModeSet,
	tfprotov6.SchemaObjectNestingModeMap:    tfjson.SchemaNestingModeMap,
}

func attributesOf(from []*tfprotov6.SchemaAttribute) map[string]*tfjson.SchemaAttribute {
	all := map[string]*tfjson.SchemaAttribute{}
	for _, a := range from {
		all[a.Name] = &tfjson.SchemaAttribute{
			AttributeType: typeOf(a.Type), Description: a.Description,
			Required: a.Required, Optional: a.Optional, Computed: a.Computed, Sensitive: a.Sensitive, Deprecated: a.Deprecated,
		}
		nested := a.NestedType
		if nested != nil {
			all[a.Name].AttributeNestedType = &tfjson.SchemaNestedAttributeType{NestingMode: nestingModes[nested.Nesting], Attributes: attributesOf(nested.Attributes)}
		}
	}
	return all
}

func identityOf(from *tfprotov6.ResourceIdentitySchema) *tfjson.IdentitySchema {
	identity := &tfjson.IdentitySchema{Attributes: map[string]*tfjson.IdentityAttribute{}}
	for _, a := range from.IdentityAttributes {
		identity.Attributes[a.Name] = &tfjson.IdentityAttribute{
			IdentityType: typeOf(a.Type), Description: a.Description, RequiredForImport: a.RequiredForImport, OptionalForImport: a.OptionalForImport,
		}
	}
	return identity
}

func functionOf(from *tfprotov6.Function) *tfjson.FunctionSignature {
	parameterOf := func(p *tfprotov6.FunctionParameter) *tfjson.FunctionParameter {
		return &tfjson.FunctionParameter{Name: p.Name, Description: p.Description, IsNullable: p.AllowNullValue, Type: typeOf(p.Type)}
	}
	function := &tfjson.FunctionSignature{Summary: from.Summary, Description: from.Description, ReturnType: typeOf(from.Return.Type)}
	for _, parameter := range from.Parameters {
		function.Parameters = append(function.Parameters, parameterOf(parameter))
	}
	if from.VariadicParameter != nil {
		function.VariadicParameter = parameterOf(from.VariadicParameter)
	}
	return function
}
