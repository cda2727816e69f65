package permission_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestMain(m *testing.M) { providertest.Main(m) }

func TestPermissionsDataSource_Read(t *testing.T) {
	const config = `
		data "unifiedassurance_permissions" "device" { package = "device" }
		resource "unifiedassurance_role" "all" {
			name        = "All devices"
			permissions = { for key, p in data.unifiedassurance_permissions.device.permissions : key => p.available }
		}`

	providertest.Run(t, func(_ *testing.T, bed *testbed.Bed) resource.TestCase {
		return resource.TestCase{Steps: []resource.TestStep{{
			Config: config,
			ConfigStateChecks: providertest.StateHas("data.unifiedassurance_permissions.device", providertest.Attributes{
				"permissions": knownvalue.MapExact(providertest.Attributes{
					"device/Devices": knownvalue.ObjectPartial(providertest.Attributes{"available": providertest.Grant("crudx")}),
					"device/Zones":   knownvalue.ObjectPartial(providertest.Attributes{"id": knownvalue.StringExact("90005")}),
				}),
			}),
			Check: providertest.OnServer(func() {
				bed.RequireGrants("All devices", sandbox.Grants{"device/Devices": "crudx", "device/Zones": "crud"})
			}),
		}}}
	})
}
