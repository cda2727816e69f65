package user_test

import (
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestMain(m *testing.M) { providertest.Main(m) }

func TestUsersDataSource_Read(t *testing.T) {
	const config = `
		data "unifiedassurance_users" "operators" { user_group_id = 3 }
		data "unifiedassurance_users" "bat" { username_regex = "^b" }`

	providertest.Run(t, func(_ *testing.T, bed *testbed.Bed) resource.TestCase {
		bed.SaveUser(sandbox.User{Username: "bat", FullName: "On leave", Group: sandbox.OperatorsGroup, Disabled: true, Subgroups: []int{1}})
		bat := knownvalue.ObjectExact(providertest.Attributes{
			"id":            knownvalue.StringExact("4"),
			"username":      knownvalue.StringExact("bat"),
			"full_name":     knownvalue.StringExact("On leave"),
			"enabled":       knownvalue.Bool(false),
			"user_group_id": knownvalue.StringExact("3"),
			"subgroup_ids":  knownvalue.ListExact([]knownvalue.Check{knownvalue.StringExact("1")}),
		})

		return resource.TestCase{Steps: []resource.TestStep{{
			Config: config,
			ConfigStateChecks: slices.Concat(
				providertest.StateHas("data.unifiedassurance_users.operators", providertest.Attributes{"users": providertest.ListWith("username", "bat", "operator")}),
				providertest.StateHas("data.unifiedassurance_users.bat", providertest.Attributes{"users": knownvalue.ListExact([]knownvalue.Check{bat})}),
			),
		}}}
	})
}
