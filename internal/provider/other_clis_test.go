package provider_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestFunctions_NullArgumentAsOpenTofuSendsIt(t *testing.T) {
	s := newSession(t, testbed.New(t))
	resp, err := s.CallFunction(t.Context(), &tfprotov6.CallFunctionRequest{Name: "is_valid_role_name", Arguments: []*tfprotov6.DynamicValue{{}}})
	testbed.Must(t, err)
	testbed.Equal(t, "error", resp.Error, nil)
	s.same(tftypes.Bool, resp.Result, value("false"))
}

func TestConfigure_PointsAtABadHeaderOnlyIfItsValueIsHidden(t *testing.T) {
	for cli, isPointedAt := range map[string]bool{"1.11.4": true, "1.12.0-beta1": false, "1.15.9": false} {
		resp, err := newSession(t, testbed.New(t)).ConfigureProvider(t.Context(), &tfprotov6.ConfigureProviderRequest{
			TerraformVersion: cli, Config: value(`{"endpoint":"localhost","username":"a","password":"b","headers":{"X-Token":"a\nb"}}`),
		})
		testbed.Must(t, err)
		testbed.Equal(t, cli, resp.Diagnostics[0].Attribute != nil, isPointedAt)
	}
}
