package provider

import (
	"reflect"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
)

func TestNewServer_HidesNoMethodOfTheFramework(t *testing.T) {
	wrapped := reflect.TypeOf(NewServer())
	for method := range reflect.TypeOf(providerserver.NewProtocol6(unifiedAssurance{})()).Methods() {
		_, exists := wrapped.MethodByName(method.Name)
		if !exists {
			t.Errorf("%s is hidden", method.Name)
		}
	}
}
