package role_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestMain(m *testing.M) { providertest.Main(m) }

// After each step, terraform-plugin-testing also checks that the next plan is empty.
func TestRoleResource_Lifecycle(t *testing.T) {
	const address = "unifiedassurance_role.noc"
	const created = `resource "unifiedassurance_role" "noc" {
		name        = "NOC"
		description = <<-TEXT
			Watches events
		TEXT
		permissions = {
			"device/Devices" = { read = true, update = true, delete = false, execute = null }
			"device/Zones"   = { read = true }
			"AAA/Tenant"     = { read = false }
		}
	}`
	const updated = `resource "unifiedassurance_role" "noc" {
		name        = "noc"
		permissions = { "device/Devices" = { read = true } }
	}`
	const emptied = `resource "unifiedassurance_role" "noc" {
		name        = "noc"
		permissions = {}
	}`

	providertest.Run(t, func(_ *testing.T, bed *testbed.Bed) resource.TestCase {
		grants := func(name string, want sandbox.Grants) resource.TestCheckFunc {
			return providertest.OnServer(func() { bed.RequireGrants(name, want) })
		}
		return resource.TestCase{
			Steps: []resource.TestStep{
				{
					Config:            created,
					ConfigStateChecks: providertest.StateHas(address, providertest.Attributes{"id": knownvalue.StringExact("6")}),
					Check:             grants("NOC", sandbox.Grants{"device/Devices": "ru", "device/Zones": "r"}),
				},
				{
					// An apply undoes a change in the web interface.
					PreConfig: func() {
						bed.SaveRole(sandbox.Role{ID: 6, Name: "Other", Grants: sandbox.Grants{"device/Devices": "rdx", "vision/Admin": "r"}})
					},
					Config:           created,
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionUpdate),
					Check:            grants("NOC", sandbox.Grants{"device/Devices": "ru", "device/Zones": "r"}),
				},
				{
					Config:           updated,
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionUpdate),
					ConfigStateChecks: providertest.StateHas(address, providertest.Attributes{
						"id":          knownvalue.StringExact("6"),
						"description": knownvalue.StringExact(""),
					}),
					Check: grants("noc", sandbox.Grants{"device/Devices": "r"}),
				},
				{ResourceName: address, ImportState: true, ImportStateVerify: true},
				{
					PreConfig:        func() { bed.RemoveRole(6) },
					Config:           updated,
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionCreate),
					Check:            grants("noc", sandbox.Grants{"device/Devices": "r"}),
				},
				{Config: emptied, Check: grants("noc", nil)},
			},
			CheckDestroy: providertest.OnServer(func() { bed.RequireNoRole("noc") }),
		}
	})
}
