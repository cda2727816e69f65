package report

import (
	"reflect"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/judge"
)

// hideIn reaches a text only through exported fields and slices, and cannot hide a plain string.
func TestFindings_HaveNoFieldThatCouldCarryASensitiveValuePastTheReport(t *testing.T) {
	isHarmless := map[string]bool{"Server": true, "Address": true, "Addresses": true, "RoleAddresses": true, "Sensitive": true}
	isLeaf := map[reflect.Type]bool{reflect.TypeFor[prose.Text](): true, reflect.TypeFor[access.Kind](): true, reflect.TypeFor[access.LastDay](): true}

	var unreachable []string
	var visit func(name string, typ reflect.Type)
	visit = func(name string, typ reflect.Type) {
		switch kind := typ.Kind(); {
		case isHarmless[name] || isLeaf[typ] || kind == reflect.Bool || kind == reflect.Int || kind == reflect.Int32:
		case kind == reflect.Slice || kind == reflect.Array && typ.Elem().Kind() == reflect.Bool:
			visit(name, typ.Elem())
		case kind == reflect.Struct:
			for field := range typ.Fields() {
				if !field.IsExported() {
					unreachable = append(unreachable, field.Name)
				}
				visit(field.Name, field.Type)
			}
		default:
			unreachable = append(unreachable, name)
		}
	}
	visit("Findings", reflect.TypeFor[judge.Findings]())

	testbed.Equal(t, "fields that must become a prose.Text", unreachable, nil)
}
