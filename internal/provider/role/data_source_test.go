package role_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestRoleDataSources_Read(t *testing.T) {
	const config = `
		data "unifiedassurance_role" "operator" { name = "Operator" }
		resource "unifiedassurance_role" "copy" {
			name        = "Copy"
			permissions = data.unifiedassurance_role.operator.permissions
		}
		data "unifiedassurance_role" "copy" { id = unifiedassurance_role.copy.id }
		data "unifiedassurance_roles" "zones" {
			permission = "device/Zones"
			name_regex = "^(A|C|P)"
			depends_on = [unifiedassurance_role.copy]
		}`

	providertest.Run(t, func(_ *testing.T, bed *testbed.Bed) resource.TestCase {
		return resource.TestCase{Steps: []resource.TestStep{
			{
				// A failed list of groups must not pass for a role that no group holds.
				PreConfig:   func() { bed.Break("effect=page,path=" + sandbox.UserGroupsPath) },
				Config:      config,
				ExpectError: regexp.MustCompile("Could not"),
			},
			{
				PreConfig: bed.ClearFaults,
				Config:    config,
				ConfigStateChecks: slices.Concat(
					providertest.StateHas("data.unifiedassurance_role.operator", providertest.Attributes{
						"id":          knownvalue.StringExact("4"),
						"user_groups": knownvalue.SetExact([]knownvalue.Check{knownvalue.StringExact("Operators")}),
					}),
					providertest.StateHas("data.unifiedassurance_role.copy", providertest.Attributes{
						"name":        knownvalue.StringExact("Copy"),
						"user_groups": knownvalue.SetSizeExact(0),
						"permissions": knownvalue.MapPartial(providertest.Attributes{"device/Zones": providertest.Grant("r")}),
					}),
					providertest.StateHas("data.unifiedassurance_roles.zones", providertest.Attributes{
						"roles": providertest.ListWith("name", "Administrator", "Copy"),
					}),
				),
				Check: providertest.OnServer(func() { bed.RequireGrants("Copy", bed.Role("Operator").Grants) }),
			},
		}}
	})
}
