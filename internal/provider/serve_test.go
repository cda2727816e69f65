package provider

import (
	"reflect"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
)

func TestTheWrappersHideNoMethodOfTheFramework(t *testing.T) {
	wrapped := reflect.TypeOf(NewServer())
	for method := range reflect.TypeOf(providerserver.NewProtocol6(unifiedAssurance{})()).Methods() {
		if _, exists := wrapped.MethodByName(method.Name); !exists {
			t.Errorf("%s is hidden", method.Name)
		}
	}
}
