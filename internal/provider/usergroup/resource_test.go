package usergroup_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestMain(m *testing.M) { providertest.Main(m) }

func TestUserGroupResource_Lifecycle(t *testing.T) {
	const address = "unifiedassurance_user_group.night"
	const property = "RestrictiveDeviceGroupID"
	config := func(name, role, deviceGroup string) string {
		return fmt.Sprintf(`resource "unifiedassurance_user_group" "night" {
			name       = %q
			role_name  = %q
			properties = { %s = %q }
		}`, name, role, property, deviceGroup)
	}

	providertest.Run(t, func(t *testing.T, bed *testbed.Bed) resource.TestCase {
		// Without a list of properties, the provider learns a property's ID from a group that has it.
		bed.SaveGroup(sandbox.Group{Name: "Restricted", RoleID: 2, Properties: sandbox.Restricted(map[string]string{property: "9"})})
		original := bed.Groups()
		has := func(name, role, deviceGroup string) resource.TestCheckFunc {
			return providertest.OnServer(func() {
				testbed.Equal(t, "role", bed.Group(name).RoleID, bed.Role(role).ID)
				testbed.Equal(t, "properties", bed.Group(name).Restrictions(), map[string]string{property: deviceGroup})
			})
		}
		return resource.TestCase{
			Steps: []resource.TestStep{
				{
					Config: config("Night", "Operator", "4"),
					Check:  has("Night", "Operator", "4"),
				},
				{
					Config:           config("Late", "Anonymous", "7"),
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionUpdate),
					ConfigStateChecks: providertest.StateHas(address, providertest.Attributes{
						"id":      knownvalue.StringExact("5"),
						"role_id": knownvalue.StringExact("2"),
					}),
					Check: has("Late", "Anonymous", "7"),
				},
				{ResourceName: address, ImportState: true, ImportStateId: "Late", ImportStateVerify: true, ImportStateVerifyIgnore: []string{"role_name"}},
				{
					PreConfig:        func() { bed.RemoveGroup(5) },
					Config:           config("Late", "Anonymous", "7"),
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionCreate),
					Check:            has("Late", "Anonymous", "7"),
				},
			},
			CheckDestroy: providertest.OnServer(func() { testbed.Equal(t, "groups", bed.Groups(), original) }),
		}
	})
}
