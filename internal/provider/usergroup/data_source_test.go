package usergroup_test

import (
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestUserGroupDataSources_Read(t *testing.T) {
	const config = `
		data "unifiedassurance_user_group" "operators" { name = "Operators" }
		data "unifiedassurance_user_group" "night" { id = 4 }
		data "unifiedassurance_user_groups" "of_role" { role_id = 4 }
		data "unifiedassurance_user_groups" "by_name" { name_regex = "^Ad" }`

	providertest.Run(t, func(_ *testing.T, bed *testbed.Bed) resource.TestCase {
		bed.SaveGroup(sandbox.Group{Name: "Night", RoleID: 4, Properties: sandbox.Restricted(map[string]string{"RestrictiveDeviceGroupID": "4"})})
		bed.SaveUser(sandbox.User{Username: "bat", Group: sandbox.OperatorsGroup, Disabled: true, Subgroups: []int{4}})

		return resource.TestCase{Steps: []resource.TestStep{
			{
				Config: config,
				ConfigStateChecks: slices.Concat(
					providertest.StateHas("data.unifiedassurance_user_group.operators", providertest.Attributes{
						"users": providertest.ListWith("username", "bat", "operator"),
					}),
					providertest.StateHas("data.unifiedassurance_user_group.night", providertest.Attributes{
						"name":       knownvalue.StringExact("Night"),
						"role_name":  knownvalue.StringExact("Operator"),
						"properties": knownvalue.MapExact(providertest.Attributes{"RestrictiveDeviceGroupID": knownvalue.StringExact("4")}),
						"users":      knownvalue.ListSizeExact(0),
					}),
					providertest.StateHas("data.unifiedassurance_user_groups.of_role", providertest.Attributes{
						"user_groups": providertest.ListWith("name", "Night", "Operators"),
					}),
					providertest.StateHas("data.unifiedassurance_user_groups.by_name", providertest.Attributes{
						"user_groups": providertest.ListWith("name", "Administrators"),
					}),
				),
			},
			{
				// If the account may not read users, a group must not look empty.
				PreConfig: func() { bed.Break("status=403,path=" + sandbox.UsersPath) },
				Config:    config,
				ConfigStateChecks: slices.Concat(
					providertest.StateHas("data.unifiedassurance_user_group.operators", providertest.Attributes{"users": knownvalue.Null()}),
					providertest.StateHas("data.unifiedassurance_user_groups.by_name", providertest.Attributes{
						"user_groups": knownvalue.ListExact([]knownvalue.Check{knownvalue.ObjectPartial(providertest.Attributes{"users": knownvalue.Null()})}),
					}),
				),
			},
		}}
	})
}
