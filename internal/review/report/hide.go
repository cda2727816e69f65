package report

import (
	"reflect"

	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/judge"
)

// hideSensitive returns a copy of the findings in which every text has its sensitive parts replaced.
// It finds the texts by reflection, so that a new field cannot leak by being forgotten.
func hideSensitive(findings judge.Findings) judge.Findings {
	if len(findings.Sensitive) > 0 {
		hideIn(reflect.ValueOf(&findings).Elem(), findings.Sensitive)
	}
	return findings
}

func hideIn(value reflect.Value, sensitive prose.Sources) {
	switch {
	case !value.CanSet():
		// Only types without any text have fields that are not exported.
	case value.Type() == reflect.TypeFor[prose.Text]():
		text, _ := reflect.TypeAssert[prose.Text](value)
		value.Set(reflect.ValueOf(text.Hide(sensitive)))
	case value.Kind() == reflect.Struct:
		for i := range value.NumField() {
			hideIn(value.Field(i), sensitive)
		}
	case value.Kind() == reflect.Slice && value.Len() > 0:
		elements := reflect.MakeSlice(value.Type(), value.Len(), value.Len())
		reflect.Copy(elements, value)
		for i := range elements.Len() {
			hideIn(elements.Index(i), sensitive)
		}
		value.Set(elements)
	}
}
