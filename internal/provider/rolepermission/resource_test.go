package rolepermission_test

import (
	"fmt"
	"maps"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestMain(m *testing.M) { providertest.Main(m) }

func TestRolePermissionResource_Lifecycle(t *testing.T) {
	const address = "unifiedassurance_role_permission.tenant"
	config := func(flags string) string {
		return fmt.Sprintf(`resource "unifiedassurance_role_permission" "tenant" {
			role_name  = "Operator"
			permission = "AAA/Tenant"
			%s
		}`, flags)
	}

	providertest.Run(t, func(t *testing.T, bed *testbed.Bed) resource.TestCase {
		original := bed.Role("Operator")
		addsOnly := func(letters string) resource.TestCheckFunc {
			want := maps.Clone(original.Grants)
			want["AAA/Tenant"] = letters
			return providertest.OnServer(func() {
				bed.RequireGrants("Operator", want)
				testbed.Equal(t, "description", bed.Role("Operator").Description, original.Description)
			})
		}
		return resource.TestCase{
			Steps: []resource.TestStep{
				{
					Config: config("read = true"),
					ConfigStateChecks: providertest.StateHas(address, providertest.Attributes{
						"id":      knownvalue.StringExact("4/AAA/Tenant"),
						"role_id": knownvalue.StringExact("4"),
						"update":  knownvalue.Bool(false),
					}),
					Check: addsOnly("r"),
				},
				{
					// The apply also revokes a flag that was granted in the web interface.
					PreConfig:        func() { bed.EditRole("Operator", func(r *sandbox.Role) { r.Grants["AAA/Tenant"] = "rd" }) },
					Config:           config("update = true"),
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionUpdate),
					Check:            addsOnly("u"),
				},
				{ResourceName: address, ImportState: true, ImportStateVerify: true, ImportStateVerifyIgnore: []string{"role_name"}},
				{
					PreConfig:        func() { bed.SaveRole(original) },
					Config:           config("update = true"),
					ConfigPlanChecks: providertest.Plans(address, plancheck.ResourceActionCreate),
					Check:            addsOnly("u"),
				},
			},
			CheckDestroy: addsOnly(""),
		}
	})
}
