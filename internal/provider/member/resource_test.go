package member_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestMain(m *testing.M) { providertest.Main(m) }

func TestMemberResource_Lifecycle(t *testing.T) {
	const address = "unifiedassurance_user_group_member.owl"
	config := func(group string) string {
		return fmt.Sprintf(`resource "unifiedassurance_user_group_member" "owl" {
			username                 = "owl"
			user_group_name          = %q
			fallback_user_group_name = "Operators"
		}`, group)
	}

	providertest.Run(t, func(t *testing.T, bed *testbed.Bed) resource.TestCase {
		bed.AddGroup("Day", 4)
		bed.AddGroup("Night", 4)
		owl := bed.SaveUser(sandbox.User{Username: "owl", Group: 1})
		isIn := func(group string) resource.TestCheckFunc {
			return providertest.OnServer(func() {
				users := bed.Users()
				testbed.Equal(t, "the user's group", users[len(users)-1].Group, bed.Group(group).ID)
			})
		}

		return resource.TestCase{
			Steps: []resource.TestStep{
				{Config: config("Day"), Check: isIn("Day")},
				{
					Config:           config("Night"),
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionUpdate),
					ConfigStateChecks: providertest.StateHas(address, providertest.Attributes{
						"id":                     knownvalue.StringExact(fmt.Sprint(owl)),
						"user_group_id":          knownvalue.StringExact("5"),
						"assigned_user_group_id": knownvalue.StringExact("5"),
						"fallback_user_group_id": knownvalue.StringExact("3"),
					}),
					Check: isIn("Night"),
				},
				{
					ResourceName:            address,
					ImportState:             true,
					ImportStateId:           "owl",
					ImportStateVerify:       true,
					ImportStateVerifyIgnore: []string{"user_group_name", "assigned_user_group_id", "fallback_user_group"},
				},
				{
					// The provider never creates a user, so a deleted one is an error.
					PreConfig:   func() { bed.RemoveUser(owl) },
					Config:      config("Night"),
					ExpectError: regexp.MustCompile(`no user .*"owl"`),
				},
				{
					PreConfig:        func() { bed.SaveUser(sandbox.User{Username: "owl", Group: 1}) },
					Config:           config("Night"),
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionCreate),
					Check:            isIn("Night"),
				},
			},
			CheckDestroy: isIn("Operators"),
		}
	})
}
